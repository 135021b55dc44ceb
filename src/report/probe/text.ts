import type { ProbePlan, ProbeReport } from "../../assess/probe-report.js";
import { WEIGHT } from "../../model/catalogue.js";
import { commandLine, shellWord } from "../../scsimgr/quoting.js";
import { listSome, showValue, visible } from "../../util/text.js";
import { joinLines, table, type TextOptions } from "../shared/style.js";
import { section } from "../shared/text-sections.js";

/** What a probe that is killed may leave on its disk, by the word of a command that changes it. */
const TRACES = {
  "alias=": "its alias",
  [`${WEIGHT}=`]: "its weight on one path",
  set_devid: "its device identifier, which other hosts see",
  disable: "the disk or one of its paths disabled",
};

/** db01 /dev/rdisk/disk6 (HP OPEN-V, WWID 0x6000..., alias spare) */
export function diskText({ host, device, disk: { product, wwid, alias } }: ProbePlan): string {
  return `${host} ${device} (${product}, ${wwid ? `WWID ${wwid}` : "no WWID"}, ${alias ? `alias ${showValue(alias)}` : "no alias"})`;
}

function sharingText({ otherHosts }: ProbePlan): string {
  const names = otherHosts.map(({ name }) => name);
  const seen =
    otherHosts.length > 0
      ? `It is closed on this host, and open on no other host of the file (${listSome(names, 8)}).`
      : "It is closed on this host. scsicfg cannot see other hosts, since no file names them.";
  return `${seen} A closed disk need not be a spare one: a cluster's standby node has its production disks closed, and Oracle ASM's are in no volume group.`;
}

export function probePlanText(plan: ProbePlan, options: TextOptions): string {
  const { device, steps, reads } = plan;
  const command = (argv: string[], condition?: string): string =>
    `  ${options.style.cyan(`$ ${visible(commandLine(argv))}`)}${condition === undefined ? "" : options.style.dim(`  # if ${condition}`)}`;
  const runs = (start: string): boolean =>
    steps.some(({ argv }) => argv.some((word) => word.startsWith(start)));
  const traces = Object.entries(TRACES).flatMap(([start, trace]) => (runs(start) ? trace : []));
  return joinLines([
    options.style.bold(visible(`Probe of ${diskText(plan)}, and of scopes that cover no LUN.`)),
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
        "  `scsicfg revert` of its journal then puts that back. After any other failure, the probe does so itself.",
      ],
      options,
    ),
    "",
    ...[{ name: plan.host, warnings: plan.warnings }, ...plan.otherHosts].flatMap(({ name, warnings }) =>
      warnings.map(({ summary }) => options.style.yellow(visible(`Warning: ${name}: ${summary}`))),
    ),
    options.style.yellow(visible(sharingText(plan))),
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
    ...lines.map((line) => `      ${visible(line.trim())}`),
  ]);
  const label = visible(simulated ? `${host} (simulated)` : host);
  return joinLines([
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
    ...(verbose
      ? [
          ...section("Open questions", rows(Object.entries(answers)), options),
          ...section("Assumptions", rows(assumptions.map(({ verdict, text }) => [verdict, text])), options),
          ...section("Replies whose form is not published; --out keeps them whole", sampleLines, options),
        ]
      : ["", "--verbose adds the answer to each open question, and the assumptions that were tried."]),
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
