import type { ProbePlan, ProbeReport } from "../../assess/probe-report.js";
import { WEIGHT } from "../../model/catalogue.js";
import { commandLine, shellWord } from "../../scsimgr/quoting.js";
import { visible } from "../../util/text.js";
import { joinLines, table, type TextOptions } from "../shared/style.js";
import { section } from "../shared/text-sections.js";

/** What a probe that is killed may leave on its disk, by the word of a command that changes it. */
const TRACES = {
  "alias=": "its alias",
  [`${WEIGHT}=`]: "its weight on one path",
  set_devid: "its device identifier, which other hosts see",
  disable: "the disk or one of its paths disabled",
};

export function probePlanText({ host, device, steps, reads }: ProbePlan, options: TextOptions): string {
  const command = (argv: string[], condition?: string): string =>
    `  ${options.style.cyan(`$ ${visible(commandLine(argv))}`)}${condition === undefined ? "" : options.style.dim(`  # if ${condition}`)}`;
  const runs = (start: string): boolean =>
    steps.some(({ argv }) => argv.some((word) => word.startsWith(start)));
  const traces = Object.entries(TRACES).flatMap(([start, trace]) => (runs(start) ? trace : []));
  return joinLines([
    options.style.bold(visible(`Probe of ${host}, on ${device} and on scopes that cover no LUN.`)),
    ...(runs("disable") ? [] : [visible(`${device} has no path to spare, so nothing will be disabled.`)]),
    ...section(
      "Besides the reads of a plan, it reads",
      reads.map((argv) => command(argv)),
      options,
    ),
    ...section(
      "It writes, and expects the host to refuse some of these",
      steps.map(({ argv, condition }) => command(argv, condition)),
      options,
    ),
    ...section(
      "What could be left behind",
      [
        "  A scope of the vendor SCSICFG, or its saved values, if this host cannot delete them. No LUN uses them.",
        visible(
          `  If the probe is killed or cut off: those scopes${traces.length > 0 ? `, and on ${device}` : "."}`,
        ),
        ...traces.map((trace) => `    - ${trace}`),
        "  `scsicfg revert` of its journal then puts that back. After any other failure, it does so by itself.",
      ],
      options,
    ),
  ]);
}

export function probeText(
  { answers, assumptions, features, samples, remains, errors, host, simulated, journal }: ProbeReport,
  options: TextOptions,
): string {
  const { style, verbose } = options;
  const rows = (cells: string[][]): string[] => table(cells).map((line) => `  ${line}`);
  const sampleLines = samples.flatMap(({ argv, status, lines }) => [
    visible(`  $ ${commandLine(argv)}${status === 0 ? "" : `  (exit status ${status})`}`),
    ...lines.slice(0, verbose ? undefined : 1).map((line) => `      ${visible(line.trim())}`),
  ]);
  const label = visible(simulated ? `${host} (simulated)` : host);
  return joinLines([
    ...section("Open questions", rows(Object.entries(answers)), options),
    ...section("Assumptions", rows(assumptions.map(({ verdict, text }) => [verdict, text])), options),
    ...section("Replies whose form is not published; --out keeps them whole", sampleLines, options),
    ...section(
      "What can be trusted on this host",
      rows(
        features.map(({ name, verdict, limits }) => [
          verdict.replace("-", " "),
          [name, limits.join("; ")].filter(Boolean).join(": "),
        ]),
      ),
      options,
    ),
    "",
    ...(errors.length > 0 ? [style.red("The probe did not finish, so some answers are missing.")] : []),
    ...(remains.length === 0
      ? [style.green(`${label} is as the probe found it.`), visible(`Journal: ${journal}`)]
      : [
          style.bold(style.red(`Left on ${label}:`)),
          ...remains.map((what) => `  ${visible(what)}`),
          visible(`To try again to undo it: scsicfg revert ${shellWord(journal)}`),
        ]),
  ]);
}
