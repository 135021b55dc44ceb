// One call of the library. It shares nothing with other calls, and leaves nothing behind in the process.
import { setMaxListeners } from "node:events";
import { resolve } from "node:path";
import type { Caller, ChangeCaller } from "../api/caller.js";
import type { Outcome } from "../api/reports.js";
import { interrupted } from "../apply/session.js";
import { FileSystem } from "../files/file-system.js";
import type { Plan } from "../generated/plan.js";
import { connect } from "../host/open.js";
import { systemClock } from "../host/system-clock.js";
import { Failure, problemsDuring, problemsOf } from "../model/diagnostics.js";
import { planJson, withPositions } from "../report/shared/json.js";
import { piecesOf } from "../util/text.js";
import { ScsicfgError } from "./error.js";
import { invalidOption } from "./options.js";
import type { CommonOptions, ScsicfgEvent } from "./types.js";

/** As `--format json` prints it. */
function asPrinted(document: Plan): Plan {
  return JSON.parse([...piecesOf(planJson(document))].join("")) as Plan;
}

function callerOf({ cwd = ".", env = process.env, onEvent }: CommonOptions, stop: AbortSignal): ChangeCaller {
  const fs = new FileSystem(resolve(cwd));
  if (!fs.isFolder(".")) throw invalidOption(`cwd: there is no folder ${cwd}`, "Name one that exists.");
  const emit = (event: ScsicfgEvent): void => void problemsDuring(() => onEvent?.(event));
  return {
    fs,
    env: { ...env },
    clock: systemClock,
    connect,
    note: (message) => emit({ type: "note", message }),
    warn: (message) => emit({ type: "warning", message }),
    track(task, total, work) {
      let done = 0;
      return work(() => emit({ type: "progress", task, done: ++done, total }));
    },
    watchInterrupts: () => stop,
    show: (plan) => onEvent && emit({ type: "plan", plan: asPrinted(plan) }),
    ask: () => Promise.reject(new Error("The library cannot ask")),
    onStep: (host, { number, operation, result }) =>
      emit({ type: "step", host, number, argv: [...operation.argv], reply: result.reply ?? "" }),
  };
}

/** Reads the options, and runs `work` with them. It rejects only with a ScsicfgError. */
export async function call<Settings extends Pick<CommonOptions, "cwd" | "env" | "signal" | "onEvent">>(
  read: () => Settings,
  work: (caller: ChangeCaller, settings: Settings) => Promise<Plan>,
): Promise<Plan> {
  // Each host listens to this signal. On the program's own, Node.js would warn of so many listeners.
  const interrupt = new AbortController();
  setMaxListeners(0, interrupt.signal);
  const abort = (): void => interrupt.abort();
  let signal: AbortSignal | undefined;
  try {
    const settings = read();
    signal = settings.signal;
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    return asPrinted(await work(callerOf(settings, interrupt.signal), settings));
  } catch (error) {
    throw new ScsicfgError(
      withPositions(problemsOf(error)),
      error instanceof Failure ? undefined : { cause: error },
    );
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}

/** Ctrl-C ends a command that only reads at once, with no document and no file. */
export async function untilInterrupted<Format extends string>(
  caller: ChangeCaller,
  run: (caller: Caller) => Promise<Outcome<Format>>,
): Promise<Plan> {
  const stop = caller.watchInterrupts();
  const connectUntilStopped: Caller["connect"] = (...args) => {
    if (stop.aborted) throw interrupted();
    const host = caller.connect(...args);
    stop.addEventListener("abort", () => host.abandon());
    return host;
  };
  const { document, prepareFiles } = await run({ ...caller, connect: connectUntilStopped });
  if (stop.aborted) throw interrupted();
  const writeFiles = prepareFiles();
  writeFiles();
  return document;
}
