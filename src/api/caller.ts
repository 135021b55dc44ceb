import type { ChangeRequest } from "../fleet/change/change.js";
import type { Choice } from "../fleet/inventory.js";
import type { ConnectionOptions } from "../fleet/survey.js";
import type { Context } from "../host/context.js";
import type { HostSettings } from "./settings.js";

/** Whoever runs a command: a terminal, or a program. Commands print nothing, and tell it instead. */
export interface Caller extends Context, Pick<ConnectionOptions, "track"> {
  note: (sentence: string) => void;
  warn: (sentence: string) => void;
}

/** The caller of a command that writes to hosts. */
export interface ChangeCaller extends Caller, Pick<ChangeRequest, "show" | "ask" | "onStep"> {
  /** Is called once the files are read. No signal handler could run while the process waits for standard input. */
  watchInterrupts: () => AbortSignal;
}

/** What src/fleet/ needs to choose hosts and reach them. */
export function accessOf(
  caller: Caller,
  { file, target, sudo, limit, parallel, timeout, maxAge }: HostSettings,
): Choice & ConnectionOptions {
  const { env, warn, track } = caller;
  const defaultTarget = env.SCSICFG_TARGET || undefined;
  return {
    context: caller,
    file,
    target,
    defaultTarget,
    sudo,
    limit,
    warn,
    parallel,
    timeout,
    maxAge,
    track,
  };
}
