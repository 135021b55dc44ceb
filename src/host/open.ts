import { Failure } from "../model/failure.js";
import { formatTarget, type Target } from "../model/target.js";
import type { Connection, Host, LiveHost } from "./host.js";

export async function openLiveHost(target: Target, connection: Connection): Promise<LiveHost> {
  if (target.kind === "ssh") return new (await import("./ssh-host.js")).SshHost(target, connection);
  if (target.kind === "sim") return new (await import("./sim-host.js")).SimHost(target.file);
  throw new Failure({
    summary: `${formatTarget(target)} is a snapshot, which is read-only`,
    hint: "Save a plan with `scsicfg plan --out FILE`, then run `scsicfg apply --plan FILE --target ssh://HOST`.",
  });
}

export async function openHost(target: Target, connection: Connection): Promise<Host> {
  if (target.kind === "snapshot") return (await import("./snapshot-host.js")).openSnapshot(target.file);
  return openLiveHost(target, connection);
}
