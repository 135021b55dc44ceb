import { type Command, CommanderError, type OutputConfiguration } from "commander";
import { FileSystem } from "../files/file-system.js";
import { problemsOf } from "../model/diagnostics.js";
import { hintLines } from "../report/shared/problems.js";
import { joinLines } from "../report/shared/style.js";
import { visible } from "../util/text.js";
import { EXIT } from "./exit-status.js";
import type { Cli, Invocation } from "./invocation.js";
import type { Action } from "./program/action.js";
import { unknownToNagios } from "./program/nagios-usage.js";
import { buildProgram } from "./program/program.js";
import { progressOn } from "./progress.js";
import { showProblems } from "./show-errors.js";
import { Terminal } from "./terminal.js";

const HELP_WIDTH = 80;

function outputTo(terminal: Terminal): OutputConfiguration {
  return {
    writeOut: (text) => terminal.print(text),
    writeErr: (text) => terminal.print(text, "stderr"),
    getOutHelpWidth: () => terminal.streams.stdout.columns() ?? HELP_WIDTH,
    getErrHelpWidth: () => terminal.streams.stderr.columns() ?? HELP_WIDTH,
    getOutHasColors: () => false,
    getErrHasColors: () => false,
    outputError: (text, write) => write(text.split("\n").map(visible).join("\n")),
  };
}

/** Says what went wrong, and gives the exit status. */
async function showFailure(cli: Cli, program: Command, args: string[], error: unknown): Promise<number> {
  const { fs, terminal } = cli;
  if (error instanceof CommanderError) {
    // Commander has printed its own error, and also ends so after printing the help.
    if (error.exitCode !== 0 && error.code !== "commander.help") {
      const advice = (await import("./usage/hints.js")).usageAdvice(fs, program, args, error);
      terminal.print(joinLines(hintLines(advice, terminal.textOptions({}, "stderr"))), "stderr");
    }
    return error.exitCode;
  }
  const problems = problemsOf(error);
  const isUsage = problems[0]?.code === "invalid-option";
  const advice = isUsage
    ? (await import("./usage/hints.js")).didYouMeanCommand(fs, program, args)
    : undefined;
  showProblems(
    cli,
    problems.map((problem) => ({ ...problem, ...advice })),
  );
  return EXIT.error;
}

/** The one entry of the command line. It resolves to the exit status, and never rejects. */
export async function runCli({ args, cwd, streams, ...rest }: Invocation): Promise<number> {
  const terminal = new Terminal(streams, rest.env);
  const cli: Cli = {
    ...rest,
    fs: new FileSystem(cwd, streams.stdin),
    terminal,
    note: (sentence) => terminal.note(sentence),
    warn: (sentence) => terminal.note(`warning: ${sentence}`),
    track: progressOn(terminal),
  };
  let status: number = EXIT.done;
  const action: Action =
    (load, name) =>
    async (...values) => {
      status = await (await load())[name](cli, ...values);
    };
  const program = buildProgram(outputTo(terminal), action, (error) => unknownToNagios(terminal, args, error));
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    status = await showFailure(cli, program, args, error);
  }
  return terminal.hasLostOutput ? EXIT.error : status;
}
