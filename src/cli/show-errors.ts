import { relative } from "node:path";
import type { HostPlan } from "../generated/plan.js";
import type { Message } from "../model/diagnostics.js";
import { annotations, problemsText } from "../report/shared/problems.js";
import { groupBy } from "../util/grouping.js";
import { listSome } from "../util/text.js";
import type { Cli } from "./invocation.js";

export function showProblems(cli: Cli, problems: Message[], host?: string): void {
  const { terminal } = cli;
  terminal.print(problemsText(problems, terminal.textOptions({}, "stderr"), host), "stderr");
  if (cli.env.GITHUB_ACTIONS !== "true") return;
  const inRepository = (file: string): string =>
    relative(cli.fs.absolute(cli.env.GITHUB_WORKSPACE ?? "."), cli.fs.absolute(file));
  terminal.print(annotations(problems, inRepository), "stderr");
}

/** Errors that many hosts share are shown once. */
export function showHostErrors(cli: Cli, hosts: Pick<HostPlan, "name" | "errors">[], fleet: boolean): void {
  const failed = hosts.filter(({ errors }) => errors.length > 0);
  for (const alike of groupBy(failed, ({ errors }) => JSON.stringify(errors)).values()) {
    const names = alike.map(({ name }) => name);
    showProblems(cli, alike[0].errors, fleet ? listSome(names, 10) : undefined);
  }
}
