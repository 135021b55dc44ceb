// The commands' own definitions as plain data, for the man page and the completion scripts.
import type { Command } from "commander";
import { examplesOf } from "../program/help-texts.js";

/** What can be offered for a value. For a target or a report, `choices` are its beginnings. */
export interface Offer {
  kind: "nothing" | "choice" | "list" | "file" | "folder" | "target" | "report";
  choices: string[];
}

export interface OptionOutline {
  flags: string[];
  /** As the help shows it: `FILE`. Nothing if the option takes no value. */
  placeholder?: string;
  description: string;
  /** With the choices and the default. */
  help: string;
  offer: Offer;
}

export interface ArgumentOutline {
  placeholder: string;
  help: string;
  variadic: boolean;
  offer: Offer;
}

export interface Outline {
  /** From `scsicfg` on. */
  path: string[];
  usage: string;
  summary: string;
  description: string;
  examples: string[];
  options: OptionOutline[];
  operands: ArgumentOutline[];
  commands: Outline[];
}

/** By a value's placeholder. */
const KINDS: [RegExp, Offer["kind"]][] = [
  [/^FORMAT=FILE$/, "report"],
  [/^(FILE|YAML|OTHER|JOURNAL.*)$/, "file"],
  [/^DIR$/, "folder"],
  [/^(TARGET|SNAPSHOT)$/, "target"],
  [/^(CODES|RISKS)$/, "list"],
];

const TARGET_PREFIXES = ["ssh://", "sim:", "snapshot:"];

function offerFor(placeholder: string, choices: string[] = []): Offer {
  const kind = KINDS.find(([pattern]) => pattern.test(placeholder))?.[1];
  return {
    kind: kind ?? (choices.length > 0 ? "choice" : "nothing"),
    choices: kind === "target" ? TARGET_PREFIXES : choices,
  };
}

export function outlineOf(command: Command, above: string[] = []): Outline {
  const [help, path] = [command.createHelp(), [...above, command.name()]];
  return {
    path,
    usage: command.usage(),
    summary: command.summary() || command.description(),
    description: command.description(),
    examples: examplesOf(command),
    options: help.visibleOptions(command).map((option) => {
      const placeholder = /<(.*)>/.exec(option.flags)?.[1];
      return {
        flags: [option.short ?? [], option.long ?? []].flat(),
        placeholder,
        description: option.description,
        help: help.optionDescription(option),
        offer: offerFor(placeholder ?? "", option.argChoices),
      };
    }),
    operands: command.registeredArguments.map((argument) => ({
      placeholder: argument.name(),
      help: help.argumentDescription(argument),
      variadic: argument.variadic,
      offer: offerFor(argument.name(), argument.argChoices),
    })),
    commands: command.commands.map((each) => outlineOf(each, path)),
  };
}

/** The command and all below it. */
export function everyCommand(outline: Outline): Outline[] {
  return [outline, ...outline.commands.flatMap(everyCommand)];
}

export function commandName({ path }: Outline): string {
  return path.at(-1) ?? "";
}
