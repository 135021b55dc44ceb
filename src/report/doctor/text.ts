import { checksOf, type Checkup, checkupWarnings, hasPassed, oddReads } from "../../assess/checkup.js";
import type { ReadReport } from "../../model/observed.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { groupBy } from "../../util/grouping.js";
import { listSome, shorten, visible } from "../../util/text.js";
import { joinWrapped, table, type TextOptions } from "../shared/style.js";

/** Reads of single LUNs can be thousands, so more than a few of one form share a line. */
const MOST_OF_A_FORM = 3;

function readRows(reads: ReadReport[]): string[][] {
  const forms = groupBy(reads, ({ argv }) =>
    commandLine(argv)
      .replace(/-D \S+/, "-D LUN")
      .replace(/-H \S+/, "-H PATH"),
  );
  return [...forms].flatMap(([form, alike]) => {
    const row = (label: string, some: ReadReport[]): string[] => {
      const refused = some.filter(({ status }) => status !== 0).map(({ status }) => status);
      const time = `${some.reduce((sum, { milliseconds }) => sum + milliseconds, 0)} ms`.padStart(9);
      return [
        `    ${label}`,
        time,
        refused.length > 0 ? `exit status ${[...new Set(refused)].join(", ")}` : "",
      ];
    };
    return alike.length > MOST_OF_A_FORM
      ? [row(`${form} (${alike.length} times)`, alike)]
      : alike.map((read) => row(commandLine(read.argv), [read]));
  });
}

function strayLines(reads: ReadReport[]): string[] {
  return reads.flatMap(({ argv, strays }) =>
    [...new Set(strays)].map(
      (line) => `    ${visible(`${commandLine(argv)}: ${shorten(line.trim(), 200)}`)}`,
    ),
  );
}

function hostLines(checkup: Checkup, { style, verbose }: TextOptions): string[] {
  const { name, target, notes, reads, found } = checkup;
  const list = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? [`  ${heading}`, ...lines] : [];
  const indented = (texts: string[] = []): string[] => texts.map((text) => `    ${visible(text)}`);
  const { needed, optional } = oddReads(checkup);
  return [
    style.bold(visible(name === target ? name : `${name} (${target})`)),
    ...notes.map((note) => style.dim(visible(note))),
    ...checksOf(checkup).map(
      ({ passed, text }) => `  ${passed ? style.green("ok    ") : style.red("FAILED")}  ${visible(text)}`,
    ),
    ...list("Reads", verbose ? table(readRows(reads)) : []),
    ...list("Lines that were not understood, and are ignored", strayLines(needed)),
    ...list("Refused reads that a plan can do without", verbose ? strayLines(optional) : []),
    ...list("Attributes that the catalogue lacks; set them under `unchecked`", indented(found?.uncatalogued)),
    ...list(style.yellow("Warnings"), indented(found?.doubts)),
    "",
  ];
}

function oneLine(checkup: Checkup, nameWidth: number, { style }: TextOptions): string {
  const [warning] = checkupWarnings(checkup);
  const [word, text] = !hasPassed(checkup)
    ? [style.red("FAILED "), checkup.errors[0]?.summary]
    : warning === undefined
      ? [
          style.green("ok     "),
          `${checksOf(checkup).at(-1)?.text ?? ""}${checkup.simulated ? " (simulated)" : ""}`,
        ]
      : [style.yellow("warning"), warning];
  return `  ${word}  ${visible(checkup.name.padEnd(nameWidth))}  ${visible(shorten(text ?? "", 200))}`;
}

function doctorVerdict(checkups: Checkup[]): string {
  const namesOf = (some: Checkup[]): string =>
    listSome(
      some.map(({ name }) => name),
      6,
    );
  const failed = checkups.filter((checkup) => !hasPassed(checkup));
  const warned = checkups.filter((checkup) => hasPassed(checkup) && checkupWarnings(checkup).length > 0);
  const isFleet = checkups.length > 1;
  const warnings = warned.length > 0 ? `, with warnings${isFleet ? ` on ${namesOf(warned)}` : ""}` : "";
  if (failed.length === 0)
    return `${isFleet ? `All ${checkups.length} hosts` : namesOf(checkups)} passed every check${warnings}`;
  if (!isFleet) return `${namesOf(failed)} failed a check`;
  return `${failed.length} of ${checkups.length} hosts failed a check: ${namesOf(failed)}. The other ${checkups.length - failed.length} passed${warnings}`;
}

/** A fleet gets a line for each host, unless all is asked for. */
export function doctorText(checkups: Checkup[], options: TextOptions): string {
  const { style, verbose } = options;
  const nameWidth = Math.max(...checkups.map(({ name }) => name.length));
  const lines =
    checkups.length === 1 || verbose
      ? checkups.flatMap((checkup) => hostLines(checkup, options))
      : [...checkups.map((checkup) => oneLine(checkup, nameWidth, options)), ""];
  return joinWrapped(
    [
      ...lines,
      style.bold(visible(`${doctorVerdict(checkups)}.`)) + (verbose ? "" : " --verbose shows each read."),
    ],
    options,
  );
}
