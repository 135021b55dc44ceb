import type { FileSystem } from "../files/file-system.js";
import type { Target } from "../model/names/target.js";
import type { Clock } from "../util/clock.js";
import type { Connection, LiveHost } from "./host.js";

/** The surroundings of a command, which a caller can replace. Only the two entries, cli/process.ts and library/call.ts, take them from the process. */
export interface Context {
  fs: FileSystem;
  env: NodeJS.ProcessEnv;
  clock: Clock;
  /** Opens a host that is no snapshot. */
  connect: (target: Target, connection: Connection, context: Context) => LiveHost;
}
