import { joinLines } from "../../report/shared/style.js";
import { groupBy } from "../../util/grouping.js";
import { capitalized } from "../../util/text.js";
import { EXIT_MEANINGS } from "../program/help-texts.js";
import { commandName, everyCommand, type OptionOutline, type Outline } from "./outline.js";

type Item = readonly [term: string, meaning: string];

const INTRODUCTION = [
  "You declare a host's scsimgr settings in a YAML file. scsicfg plan shows the exact commands that would make the host match the file, and scsicfg apply runs them in a safe order and reads them back. scsicfg runs off the host, through your own ssh, and installs nothing there.",
  "apply refuses a plan that could cut off a LUN, unless --allow names that risk. --yes only skips the question.",
  "scsicfg has been checked against published scsimgr output and a simulator, and not on an HP-UX host.",
];

const ENVIRONMENT: Item[] = [
  [
    "SCSICFG_TARGET",
    "The target, if there is no --target. It overrides the file's own target. A file with hosts ignores it.",
  ],
  ["SCSICFG_SSH_COMMAND", "A shell command to run in place of ssh."],
  ["NO_COLOR", "If set, output has no colour."],
  ["COLUMNS", "The width at which long lines are broken."],
];

const FILES: Item[] = [
  ["scsicfg.yaml", "The settings, unless -f names another file."],
  [".scsicfg/", "The journals, which revert and history read."],
  ["/var/tmp/scsicfg.NODE.lock", "On the host: the lock that an apply holds."],
];

/** Dashes and quotes must come out as they are typed, so that commands can be copied. */
function roff(text: string): string {
  const escapes: Record<string, string> = {
    "\\": "\\e",
    "-": "\\-",
    "'": "\\(aq",
    '"': "\\(dq",
    "`": "\\(ga",
    "~": "\\(ti",
  };
  return text.replace(/[\\\-'"`~]/g, (character) => escapes[character] ?? "").replace(/^\./, "\\&.");
}

const bold = (text: string): string => `\\fB${roff(text)}\\fR`;
const italic = (text: string): string => `\\fI${roff(text)}\\fR`;
const sentence = (text: string): string => roff(capitalized(text).replace(/(?<!\.)$/, "."));

/** The help puts a list of choices in quotes. */
const optionText = (help: string): string => sentence(help.replaceAll('"', ""));

const tagged = (tag: string, text: string): string[] => [".TP", tag, text];
const items = (list: readonly Item[]): string[] =>
  list.flatMap(([term, meaning]) => tagged(bold(term), roff(meaning)));

function exampleLines({ examples }: Outline): string[] {
  return examples.length > 0 ? [".nf", ...examples.map(roff), ".fi"] : [];
}

function optionLines(options: OptionOutline[]): string[] {
  return options.flatMap(({ flags, placeholder, help }) =>
    tagged(flags.map(bold).join(", ") + (placeholder ? ` ${italic(placeholder)}` : ""), optionText(help)),
  );
}

const FEWEST_SHARERS = 4;
const likeness = ({ flags, help }: OptionOutline): string => `${flags.join()} ${help}`;

/** The options that many commands have alike. The page explains them once. */
function sharedOptions({ commands }: Outline): OptionOutline[] {
  return [
    ...groupBy(
      commands.flatMap(({ options }) => options),
      likeness,
    ).values(),
  ]
    .filter((alike) => alike.length >= FEWEST_SHARERS)
    .map(([first]) => first);
}

function commandLines(command: Outline, shared: OptionOutline[]): string[] {
  const { path, usage, description, operands, options, examples } = command;
  const isShared = (option: OptionOutline): boolean => shared.map(likeness).includes(likeness(option));
  const alsoTakes = options
    .filter(isShared)
    .flatMap(({ flags }) => flags.slice(-1))
    .filter((flag) => flag !== "--help");
  return [
    `.SS "${roff(`${path.join(" ")} ${usage}`)}"`,
    sentence(description),
    ...operands.flatMap(({ placeholder, help }) =>
      help ? tagged(italic(placeholder), optionText(help)) : [],
    ),
    ...optionLines(options.filter((option) => !isShared(option))),
    ...(alsoTakes.length > 0 ? [".PP", `Shared options: ${alsoTakes.map(bold).join(", ")}.`] : []),
    ...(examples.length > 0 ? [".PP", "Examples:", ".RS 2", ...exampleLines(command), ".RE"] : []),
  ];
}

/** scsicfg(1). `day` is written as 2027-01-31. */
export function manPage(program: Outline, version: string, day: string): string {
  const shared = sharedOptions(program);
  return joinLines([
    `.TH SCSICFG 1 ${day} "scsicfg ${version}" "User Commands"`,
    // A name that is hyphenated or spread out cannot be searched for.
    ".nh",
    ".ad l",
    ".SH NAME",
    `scsicfg \\- ${roff(program.description.replace(/^./, (first) => first.toLowerCase()).replace(/\.$/, ""))}`,
    ".SH SYNOPSIS",
    `${bold("scsicfg")} ${italic("COMMAND")} [${italic("OPTIONS")}]`,
    ".SH DESCRIPTION",
    INTRODUCTION.map(roff).join("\n.PP\n"),
    ...items(program.commands.map((command) => [commandName(command), `${capitalized(command.summary)}.`])),
    ".SH OPTIONS",
    roff(
      "Options follow the command, and every command has --help. scsicfg --version prints the version. The options below are shared: each command lists those that it takes.",
    ),
    ...optionLines(shared.filter(({ flags }) => !flags.includes("--help"))),
    ".SH COMMANDS",
    ...everyCommand(program)
      .slice(1)
      .flatMap((command) => commandLines(command, shared)),
    ".SH EXIT STATUS",
    ...items(EXIT_MEANINGS),
    ".PP",
    roff("drift --format nagios has the statuses of a Nagios plug-in instead."),
    ".SH ENVIRONMENT",
    ...items(ENVIRONMENT),
    ".SH FILES",
    ...items(FILES),
    ".SH EXAMPLES",
    roff(
      "In an empty folder, the first three try scsicfg on a simulated host. The last one reads a real host, and changes nothing.",
    ),
    ".PP",
    ...exampleLines(program),
    ".SH SEE ALSO",
    `${bold("ssh")}(1), ${bold("scsimgr")}(1M)`,
    ".PP",
    roff(
      "The manual is README.md and the folder docs/, which are installed with scsicfg. docs/file.md describes the YAML file.",
    ),
  ]);
}
