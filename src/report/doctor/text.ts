import type { AssumptionChecks } from "../../assess/assumption-checks.js";
import type { HostIdentity } from "../../model/names/host-identity.js";
import type { ReadReport } from "../../model/observed.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { SUPPORTED_RELEASE } from "../../scsimgr/reads.js";
import { groupBy } from "../../util/grouping.js";
import { count, shorten, visible } from "../../util/text.js";
import { joinLines, table, type Style } from "../shared/style.js";

/** How far the checks of one host got. */
export interface Checkup {
  title: string;
  overSsh: boolean;
  notes: string[];
  sudo: boolean;
  reads: ReadReport[];
  /** Set once the release is known to be right. */
  identity?: HostIdentity;
  /** Set once every reply is understood. */
  found?: AssumptionChecks & { luns: number; paths: number; scopes: number };
}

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

export function doctorText(
  { title, overSsh, notes, sudo, reads, identity, found }: Checkup,
  style: Style,
): string {
  const check = (passed: boolean, text: string): string =>
    `  ${passed ? style.green("ok    ") : style.red("FAILED")}  ${visible(text)}`;
  const list = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? [`  ${heading}`, ...lines] : [];
  const indented = (texts: string[] = []): string[] => texts.map((text) => `    ${visible(text)}`);
  const connected = reads.length > 0;
  const mayRead = reads.some(
    ({ argv, status, understood }) => argv[0] === "scsimgr" && status === 0 && understood > 1,
  );
  const checks = [
    check(connected, overSsh || connected ? "connection" : "the target's file"),
    ...(connected
      ? [
          check(
            identity !== undefined,
            `release ${SUPPORTED_RELEASE}${identity ? `, node name ${identity.nodeName}, hostname ${identity.hostname ?? "not given"}` : ""}`,
          ),
        ]
      : []),
    ...(identity === undefined
      ? []
      : [
          check(
            mayRead,
            `privileges to read${sudo ? " through sudo" : ""}; those to write show only in a write`,
          ),
        ]),
    ...(mayRead
      ? [
          check(
            found !== undefined,
            found
              ? `replies: ${count(found.luns, "LUN")}, ${count(found.paths, "path")}, ${count(found.scopes, "scope")}`
              : "replies",
          ),
        ]
      : []),
  ];
  const isOptional = ({ status, understood }: ReadReport): boolean =>
    found !== undefined && (status !== 0 || understood === 0);
  return joinLines([
    style.bold(visible(title)),
    ...notes.map((note) => style.dim(visible(note))),
    ...checks,
    ...list("Reads", table(readRows(reads))),
    ...list(
      "Lines that were not understood, and are passed over",
      strayLines(reads.filter((read) => !isOptional(read))),
    ),
    ...list("Refused reads that a plan can do without", strayLines(reads.filter(isOptional))),
    ...list("Attributes that the catalogue lacks; set them under `unchecked`", indented(found?.uncatalogued)),
    ...list(style.yellow("Warnings"), indented(found?.doubts)),
  ]);
}
