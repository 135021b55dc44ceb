// Workspaces with ssh:// hosts that a test can watch. `npm test` reaches them in memory, and the `shell` project
// through a real shell.
import type { SimState } from "../../src/generated/sim-host.js";
import { connect } from "../../src/host/open.js";
import { fleetOverLocalSsh, fleetWorkspace, overLocalSsh, withUniqueName } from "./local-ssh.js";
import { MemoryHost } from "./memory-host.js";
import { USES_REAL_SHELL } from "./suite.js";
import type { WatchedHost } from "./watched-host.js";
import { Workspace } from "./workspace.js";

export function hostInMemory(state: SimState, yaml: string) {
  const host = new MemoryHost(withUniqueName(state));
  const space = new Workspace({ "scsicfg.yaml": yaml });
  space.env.SCSICFG_TARGET = "ssh://root@db01";
  space.connect = (target, ...rest) => (target.kind === "ssh" ? host.connect() : connect(target, ...rest));
  return { host, space, dropConnection: () => host.stop() };
}

export async function liveHost(state: SimState, yaml: string) {
  return (USES_REAL_SHELL ? overLocalSsh : hostInMemory)(state, yaml);
}

/** Its hosts are db0, db1 and so on. */
export async function liveFleet(states: SimState[], yaml: string) {
  if (USES_REAL_SHELL) return fleetOverLocalSsh(states, yaml);
  const hosts = states.map((state) => new MemoryHost(withUniqueName(state)));
  const space = fleetWorkspace(hosts.length, yaml);
  space.connect = ({ host }) => hosts[Number(host.slice("db".length))].connect();
  return { hosts, space };
}

/** Gives what moves the clocks of these workspaces and hosts on by some seconds. */
export function movableClock(...owners: (Workspace | WatchedHost)[]): (seconds: number) => void {
  const movers = owners.map((owner) => owner.movableClock());
  return (seconds) => movers.forEach((move) => move(seconds));
}
