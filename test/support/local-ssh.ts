import { randomUUID } from "node:crypto";
import type { SimState } from "../../src/generated/sim-host.js";
import { ServedHost } from "./served-host.js";
import { Workspace } from "./workspace.js";

/** Locks are named after the node and shared by the whole machine, so each test's host needs a name of its own. */
export function withUniqueName(state: SimState): SimState {
  return { ...state, nodeName: `t${randomUUID().slice(0, 8)}` };
}

/** A workspace whose ssh:// target is a shell on this machine, in place of ssh, with the simulator on its PATH. */
export async function overLocalSsh(state: SimState, yaml: string) {
  const host = await ServedHost.start(withUniqueName(state));
  const space = new Workspace({ "scsicfg.yaml": yaml });
  const ssh = `#!/bin/sh
echo $$ > ssh.pid
printf '%s\\n' "$*" >> ssh.log
printf 'Welcome\\nname = banner\\nno line feed'
PATH='${host.bin}':$PATH exec dash
`;
  space.env.SCSICFG_SSH_COMMAND = `exec ${space.write("ssh", ssh, 0o755)}`;
  space.clock.waitsForReal = true;
  space.env.SCSICFG_TARGET = "ssh://root@db01";
  const dropConnection = (): void => void process.kill(-Number(space.read("ssh.pid")), "SIGKILL");
  return { host, space, dropConnection };
}

/** Its hosts are db0, db1 and so on. */
export function fleetWorkspace(size: number, yaml: string): Workspace {
  const entries = Array.from(
    { length: size },
    (_, index) => `  db${index}: { target: "ssh://db${index}" }\n`,
  );
  return new Workspace({ "scsicfg.yaml": `${yaml}\nhosts:\n${entries.join("")}` });
}

/** As `overLocalSsh`, for a fleet. */
export async function fleetOverLocalSsh(states: SimState[], yaml: string) {
  const hosts = await Promise.all(states.map((state) => ServedHost.start(withUniqueName(state))));
  const space = fleetWorkspace(hosts.length, yaml);
  space.clock.waitsForReal = true;
  const branches = hosts.map(({ bin }, index) => `*" db${index} "*) PATH='${bin}':$PATH ;;`);
  space.env.SCSICFG_SSH_COMMAND = `exec ${space.write("ssh", `#!/bin/sh\ncase " $* " in ${branches.join(" ")} esac\nexec dash\n`, 0o755)}`;
  return { hosts, space };
}
