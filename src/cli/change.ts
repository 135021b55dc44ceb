// The terminal's side of the commands that write to hosts.
import { setMaxListeners } from "node:events";
import type { ChangeCaller } from "../api/caller.js";
import type { ChangeSettings } from "../api/settings.js";
import type { HostPlan, Plan } from "../generated/plan.js";
import { resultText } from "../report/apply/text.js";
import { planText } from "../report/plan/text.js";
import { planJson } from "../report/shared/json.js";
import { EXIT } from "./exit-status.js";
import type { Cli } from "./invocation.js";
import type { TextOrJson } from "./program/options.js";
import { showHostErrors, showProblems } from "./show-errors.js";

export function stopOnSignals(cli: Cli): AbortSignal {
  const interrupt = new AbortController();
  setMaxListeners(0, interrupt.signal);
  cli.onInterrupt(() => {
    if (!interrupt.signal.aborted)
      cli.note("Stopping: a running step will finish, and no more will be sent.");
    interrupt.abort();
  });
  return interrupt.signal;
}

/** `withoutTerminal` is the hint for a run that has no terminal to ask on. */
export function changeCallerOf(
  cli: Cli,
  { format, verbose, allow }: TextOrJson & ChangeSettings,
  withoutTerminal: string,
): ChangeCaller {
  const { terminal } = cli;
  return {
    ...cli,
    watchInterrupts: () => stopOnSignals(cli),
    show(plan) {
      const stream = format === "json" ? "stderr" : "stdout";
      const isOnlyAnError = plan.hosts.length === 1 && plan.hosts[0]?.status === "error";
      if (!isOnlyAnError)
        terminal.print(planText(plan, terminal.textOptions({ verbose }, stream), allow), stream);
    },
    ask: (question, signal) => terminal.confirm(question, signal, withoutTerminal),
  };
}

/** Gives the exit status. */
export function showResult(cli: Cli, document: Plan, options: TextOrJson): number {
  const { terminal } = cli;
  terminal.print(
    options.format === "json" ? planJson(document) : resultText(document, terminal.textOptions(options)),
  );
  // The reason comes last, where it is seen.
  showHostErrors(cli, document.hosts, document.fleet);
  showProblems(cli, document.errors ?? []);
  const isSettled = ({ result }: HostPlan): boolean =>
    result?.outcome === "changed" || result?.outcome === "in-sync";
  return !document.errors && document.hosts.every(isSettled) ? EXIT.done : EXIT.error;
}
