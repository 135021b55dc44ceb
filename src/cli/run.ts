import { CommanderError } from "commander";
import { FileSystem } from "../files/file-system.js";
import { problemsOf } from "../model/diagnostics.js";
import { EXIT } from "./exit-status.js";
import type { Cli, Invocation } from "./invocation.js";
import type { Action } from "./program/action.js";
import { buildProgram } from "./program/program.js";
import { progressOn } from "./progress.js";
import { showProblems } from "./show-errors.js";
import { Terminal } from "./terminal.js";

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
  try {
    await buildProgram(terminal, args, action).parseAsync(args, { from: "user" });
  } catch (error) {
    // Commander has printed its own errors, and also ends so after --help.
    if (error instanceof CommanderError) status = error.exitCode;
    else {
      showProblems(cli, problemsOf(error));
      status = EXIT.error;
    }
  }
  return terminal.hasLostOutput ? EXIT.error : status;
}
