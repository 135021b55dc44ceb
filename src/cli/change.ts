// The terminal's side of apply and revert.
import { setMaxListeners } from "node:events";
import { hostname } from "node:os";
import type { Approval } from "../apply/consent.js";
import type { LockRequest } from "../apply/session.js";
import { changeHosts } from "../fleet/change/change.js";
import type { ChangeSource } from "../fleet/change/sources.js";
import type { HostPlan, Plan } from "../generated/plan.js";
import { resultText } from "../report/apply/text.js";
import { planText } from "../report/plan/text.js";
import { planJson } from "../report/shared/json.js";
import { accountName, auditOf } from "./audit.js";
import { EXIT } from "./exit-status.js";
import { accessOf } from "./hosts.js";
import type { Cli } from "./invocation.js";
import type { ChangeOptions } from "./program/options.js";
import { showHostErrors, showProblems } from "./show-errors.js";

function whoAmI({ env }: Cli): string {
  const user = accountName(env) ?? "someone";
  return `${user}@${hostname()} (scsicfg, pid ${process.pid})`.replace(/[^ -~]/g, "?");
}

export function stopOnSignals(cli: Cli): AbortSignal {
  const interrupt = new AbortController();
  setMaxListeners(0, interrupt.signal);
  cli.onInterrupt(() => {
    if (!interrupt.signal.aborted)
      cli.terminal.note("Stopping: a running step will finish, and no more will be sent.");
    interrupt.abort();
  });
  return interrupt.signal;
}

export function lockRequestOf(
  cli: Cli,
  { lockTimeout: timeout }: Pick<ChangeOptions, "lockTimeout">,
): LockRequest {
  return {
    by: whoAmI(cli),
    timeout,
    onWait: (holder, nodeName) =>
      cli.terminal.note(`${nodeName} is locked by ${holder}. Waiting up to ${timeout} s.`),
  };
}

export function approvalOf({ yes }: ChangeOptions): Approval {
  return yes ? "yes" : "question";
}

export async function runChange(cli: Cli, source: ChangeSource, options: ChangeOptions): Promise<number> {
  const { terminal } = cli;
  const { format, verbose = false } = options;
  const stop = stopOnSignals(cli);
  const show = (plan: Plan): void => {
    const stream = format === "json" ? "stderr" : "stdout";
    const isOnlyAnError = plan.hosts.length === 1 && plan.hosts[0]?.status === "error";
    if (!isOnlyAnError) terminal.print(planText(plan, terminal.textOptions({ verbose }, stream)), stream);
  };
  const document = await changeHosts(source, {
    ...options,
    ...accessOf(cli, options),
    stop,
    lock: lockRequestOf(cli, options),
    audit: () => auditOf(cli, source.files ?? [], options.message),
    show,
    ask: (question) =>
      terminal.confirm(
        question,
        stop,
        "Pass --yes, or apply a plan that was saved with `scsicfg plan --out FILE`.",
      ),
  });

  terminal.print(
    format === "json" ? planJson(document) : resultText(document, terminal.textOptions({ verbose })),
  );
  // The reason comes last, where it is seen.
  showHostErrors(cli, document.hosts, document.fleet);
  showProblems(cli, document.errors ?? []);
  const isSettled = ({ result }: HostPlan): boolean =>
    result?.outcome === "changed" || result?.outcome === "in-sync";
  return !document.errors && document.hosts.every(isSettled) ? EXIT.done : EXIT.error;
}
