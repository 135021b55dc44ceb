// What follows the error for a wrong command line.
import type { Command, CommanderError } from "commander";
import { JOURNAL_FOLDER } from "../../apply/journal/write.js";
import { FileSystem } from "../../files/file-system.js";
import { readHistory } from "../../fleet/history.js";
import { adviceToPaste, type Message } from "../../model/diagnostics.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { listSome, shorten } from "../../util/text.js";
import { argsMeant } from "./meant.js";
import { DRY_RUN_FLAGS } from "./spelling.js";

const MOST_JOURNALS = 5;

type Advice = Pick<Message, "hint" | "paste">;

export function didYouMeanCommand(fs: FileSystem, program: Command, args: string[]): Advice | undefined {
  const meant = argsMeant(fs, program, args);
  return meant && adviceToPaste("Did you mean this?", [commandLine([program.name(), ...meant])]);
}

function latestJournals(fs: FileSystem): Advice {
  const { runs } = readHistory(fs, [], {});
  if (runs.length === 0)
    return {
      hint: `Name the journal that the apply wrote. No journal under ${JOURNAL_FOLDER}/ records a change.`,
    };
  // A remark has a line of its own, since an interactive zsh would run a comment.
  const lines = runs
    .slice(-MOST_JOURNALS)
    .flatMap(({ journal, run, command, time = "", message, changes }) => {
      const sharesItsFile = runs.some((other) => other.journal === journal && other.run !== run);
      const hosts = listSome([...new Set(changes.map(({ host }) => host))], 3);
      const remark = `${time.slice(0, 16).replace("T", " ")} ${command} on ${hosts}${message ? `: ${shorten(message, 60)}` : ""}`;
      return [
        remark,
        `  ${commandLine(["scsicfg", "revert", journal, ...(sharesItsFile ? ["--run", String(run)] : [])])}`,
      ];
    });
  return adviceToPaste("Name a journal. These are the latest changes, with the newest last:", lines);
}

export function usageAdvice(
  fs: FileSystem,
  program: Command,
  args: string[],
  { code }: CommanderError,
): Advice {
  if (args[0] === "revert" && code === "commander.missingArgument") return latestJournals(fs);
  if (args[0] === "revert" && args.some((arg) => DRY_RUN_FLAGS.includes(arg)))
    return { hint: "Without --yes, revert shows its plan and asks before it changes anything." };
  const path = [program];
  for (const arg of args) {
    const next = path.at(-1)?.commands.find((command) => command.name() === arg);
    if (!next) break;
    path.push(next);
  }
  const help = `${path.map((command) => command.name()).join(" ")} --help`;
  return didYouMeanCommand(fs, program, args) ?? { hint: `\`${help}\` shows how to use it, with examples.` };
}
