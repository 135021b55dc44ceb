import type { FileSystem } from "../files/file-system.js";
import { Failure } from "../model/diagnostics.js";
import { formatTarget, type Target } from "../model/names/target.js";
import type { Context } from "./context.js";
import type { Connection, Host, LiveHost } from "./host.js";
import { SimHost } from "./sim.js";
import { openSnapshot } from "./snapshot/host.js";
import { SshHost } from "./ssh/host.js";

export function refuseSnapshot(target: Target): void {
  if (target.kind !== "snapshot") return;
  throw new Failure({
    code: "invalid-option",
    summary: `${formatTarget(target)} is a snapshot, which is read-only`,
    hint: "Save a plan from it with `scsicfg plan --out FILE`, and run that on the live host with `scsicfg apply --plan FILE`.",
  });
}

/** The usual way of opening a live host: ssh, or the simulator's file. */
export const connect: Context["connect"] = (target, connection, context) =>
  target.kind === "ssh"
    ? new SshHost({ target, context, detached: connection.shielded }, connection)
    : new SimHost(context.fs, target.file);

export function openLiveHost(context: Context, target: Target, connection: Connection): LiveHost {
  refuseSnapshot(target);
  return context.connect(target, connection, context);
}

/** For reading. If an optional read costs the connection, the next read opens another. */
export function openHost(context: Context, target: Target, connection: Connection): Host {
  if (target.kind === "snapshot") return openSnapshot(context.fs, target.file);
  let [host, wasOptional] = [openLiveHost(context, target, connection), false];
  return {
    simulated: host.simulated,
    read(argv, onText, timeout) {
      if (wasOptional && !host.connected) host = openLiveHost(context, target, connection);
      wasOptional = timeout !== undefined;
      return host.read(argv, onText, timeout);
    },
    close: () => host.close(),
  };
}

/** A target that still leads to the same place from another working directory. */
export function storedTarget(fs: FileSystem, target: Target): string {
  return formatTarget(target.kind === "ssh" ? target : { ...target, file: fs.absolute(target.file) });
}
