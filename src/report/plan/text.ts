import type { Plan, Risk } from "../../generated/plan.js";
import { visible } from "../../util/text.js";
import { hostsText } from "../shared/fold.js";
import { planHeadline } from "../shared/headline.js";
import { table, type TextOptions } from "../shared/style.js";
import {
  cutUnlessVerbose,
  findingsSection,
  mostNames,
  reportText,
  section,
  useLines,
} from "../shared/text-sections.js";
import { entriesOf, type Entry, entryCommands, entryWords, risksOf } from "./entries.js";
import { NEWS_TITLE, sortFindings } from "./news.js";

/** An entry with more commands than this shows only its first. */
const MOST_COMMANDS = 8;

const SIGNS = {
  enable: ["+", "green"],
  add: ["+", "green"],
  write: ["~", "yellow"],
  reset: ["~", "yellow"],
  delete: ["-", "red"],
  identify: ["~", "yellow"],
  disable: ["-", "red"],
} as const;

function entryLines(entry: Entry, fleet: boolean, options: TextOptions): string[] {
  const { style, verbose } = options;
  const most = mostNames(options);
  const { title, changes, rows, reasons, places } = entryWords(entry, fleet, most);
  const [sign, colour] = SIGNS[entry.sample.phase];
  const commands = entryCommands(entry, most);
  const shown = verbose || commands.length <= MOST_COMMANDS ? commands : commands.slice(0, 1);
  const risks = entry.sample.risks.map((risk) => style.red(`  [${risk}]`)).join("");
  const details = [
    ...changes,
    ...(fleet ? [`on ${hostsText(entry.hosts, most)}`] : []),
    ...reasons.map((reason) => `reason: ${reason}`),
  ];
  return [
    `  ${style[colour](`${sign} ${visible(title)}`)}${risks}${places.length > 0 ? style.dim(visible(`  (${places.join(", ")})`)) : ""}`,
    ...[...details.map(visible), ...cutUnlessVerbose(table(rows), options)].map((line) => `      ${line}`),
    ...shown.map((command) => `      ${style.cyan(`$ ${visible(command)}`)}`),
    ...(shown.length < commands.length
      ? [style.dim(`        and ${commands.length - 1} more like it; --verbose lists all`)]
      : []),
  ];
}

function riskAdvice(risks: Risk[], allowed: Risk[]): string {
  if (risks.length === 0) return "";
  const verb = risks.every((risk) => allowed.includes(risk)) ? "Its risks are accepted by" : "It needs";
  return `${verb} --allow ${risks.join(",")}.`;
}

export function planText(plan: Plan, options: TextOptions, allowed: Risk[] = []): string {
  const { style, verbose } = options;
  const { hosts, audit } = plan;
  const risks = risksOf(hosts);
  const riskLines = risks.flatMap(({ risk, sentence, luns }) => [
    `  ${style.red(`! ${risk}`)}: ${sentence}`,
    ...useLines(luns, options).map((line) => `      ${line}`),
  ]);
  const { news, others, old, oldLine } = sortFindings(plan, verbose);
  const sections = [
    ...(audit?.message ? [visible(`Message: ${audit.message}`)] : []),
    ...section("Risks (apply refuses them unless --allow names them)", riskLines, options),
    ...findingsSection(NEWS_TITLE, news, options),
    ...section(
      "Changes",
      entriesOf(hosts).flatMap((entry) => entryLines(entry, hosts.length > 1, options)),
      options,
    ),
    ...findingsSection("Findings", others, options),
    ...(verbose ? findingsSection("Existed before this plan", old, options) : []),
    ...(oldLine && !verbose ? ["", style.dim(visible(`${oldLine}. --verbose lists them.`))] : []),
  ];
  const advice = riskAdvice(
    risks.map(({ risk }) => risk),
    allowed,
  );
  return reportText(planHeadline(plan), plan, sections, options, advice);
}
