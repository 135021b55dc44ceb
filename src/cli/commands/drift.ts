import { runDrift } from "../../api/drift.js";
import type { DriftSettings } from "../../api/settings.js";
import { Failure, problemsDuring, problemsOf } from "../../model/diagnostics.js";
import { NAGIOS_STATUS, nagiosLine } from "../../report/drift/nagios-line.js";
import { nagiosState } from "../../report/drift/nagios.js";
import { exitStatusOf } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import { showHostErrors, showProblems } from "../show-errors.js";

async function reportDrift(cli: Cli, options: DriftSettings): Promise<number> {
  const { document, renderers, prepareFiles } = await runDrift(cli, options);
  showHostErrors(cli, document.hosts, document.fleet);
  const printed = renderers[options.format](cli.terminal.textOptions(options));
  const writeFiles = prepareFiles();
  if (options.format !== "nagios") {
    cli.terminal.print(printed);
    writeFiles();
    return exitStatusOf(document, true);
  }
  // Nagios reads one line, so the files come first. One that fails must not hide a LUN without I/O.
  const [state, problems] = [nagiosState(document), await problemsDuring(writeFiles)];
  if (problems.length > 0 && state !== "CRITICAL") throw new Failure(problems);
  showProblems(cli, problems);
  cli.terminal.print(printed);
  return NAGIOS_STATUS[state];
}

function checkDrift(cli: Cli, options: DriftSettings): Promise<number> {
  return reportDrift(cli, options).catch((error: unknown) => {
    if (options.format !== "nagios") throw error;
    const problems = problemsOf(error);
    showProblems(cli, problems);
    cli.terminal.print(nagiosLine("UNKNOWN", problems[0]?.summary ?? ""));
    return NAGIOS_STATUS.UNKNOWN;
  });
}

export function drift(cli: Cli, options: DriftSettings & { quiet?: boolean }): Promise<number> {
  const check = (): Promise<number> => checkDrift(cli, options);
  return options.quiet ? cli.terminal.silentOnSuccess(check) : check();
}
