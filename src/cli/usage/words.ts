// The words of a command line, sorted by what a command makes of them.
import type { Command, Option } from "commander";

export type Word =
  | { kind: "option"; option: Option; flag: string; value?: string }
  | { kind: "unknown"; flag: string; value?: string }
  | { kind: "operand"; value: string };

export function optionOf({ options }: Command, flag: string): Option | undefined {
  return options.find(({ short, long }) => flag === short || flag === long);
}

/** `correct` may turn a flag that the command lacks into one that it has. */
export function sortWords(
  command: Command,
  args: string[],
  correct: (flag: string) => string | undefined,
): Word[] {
  const [words, rest]: [Word[], string[]] = [[], [...args]];
  const takesOperands = command.registeredArguments.length > 0;
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const [, typed, attached] = /^(--?\w[\w-]*)(?:=(.*))?$/s.exec(arg) ?? [];
    const last = words.at(-1);
    // The words of a message that lacks its quotes.
    if (
      !arg.startsWith("-") &&
      last?.kind === "option" &&
      last.option.long === "--message" &&
      !takesOperands
    ) {
      last.value = `${last.value ?? ""} ${arg}`;
      continue;
    }
    if (typed === undefined) {
      words.push(/^-./.test(arg) ? { kind: "unknown", flag: arg } : { kind: "operand", value: arg });
      continue;
    }
    const flag = optionOf(command, typed) ? typed : (correct(typed) ?? typed);
    const option = optionOf(command, flag);
    // A value on a flag that takes none may say the opposite, as in --yes=false.
    if (option && (option.required || attached === undefined))
      words.push({
        kind: "option",
        option,
        flag,
        value: attached ?? (option.required ? rest.shift() : undefined),
      });
    else words.push({ kind: "unknown", flag, value: attached });
  }
  return words;
}

export function argsOf(word: Word): string[] {
  return [word.kind === "operand" ? [] : word.flag, word.value ?? []].flat();
}
