import type { Plan } from "../../generated/plan.js";
import { lunLabel } from "../../model/names/lun-ref.js";
import { devicesOf } from "../../model/observed.js";
import { RISKS } from "../../plan/safety/risks.js";
import { count, listSome, visible } from "../../util/text.js";
import { hostsText } from "../shared/fold.js";
import { planHeadline } from "../shared/headline.js";
import { joinLines, table, type TextOptions } from "../shared/style.js";
import { cutUnlessVerbose, findingsSection, headLines, mostNames, section } from "../shared/text-sections.js";
import { deviceRanges } from "../shared/wording.js";
import { entriesOf, type Entry, entryCommands, entryWords, foldRisks } from "./entries.js";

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

function riskLines({ hosts }: Plan, options: TextOptions): string[] {
  return foldRisks(hosts).flatMap(({ sample: { risk, luns }, hosts: names }) => {
    const [devices, labels] = [devicesOf(luns), luns.map(lunLabel)];
    const where = hosts.length > 1 ? ` on ${hostsText(names, mostNames(options))}` : "";
    const head = `  ${options.style.red(`! ${risk}`)}: ${count(devices.length, "LUN")} ${RISKS[risk]}: `;
    if (labels.length === 1) return head + visible(labels.join("") + where);
    const named = cutUnlessVerbose(labels.map(visible), options).map((label) => `      ${label}`);
    return [
      head + visible(listSome(deviceRanges(devices), options.verbose ? Infinity : 12) + where),
      ...named,
    ];
  });
}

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

export function planText(plan: Plan, options: TextOptions): string {
  const entries = entriesOf(plan.hosts).flatMap((entry) => entryLines(entry, plan.hosts.length > 1, options));
  return joinLines([
    ...headLines(planHeadline(plan), plan, options),
    ...section("Risks (apply refuses them unless --allow names them)", riskLines(plan, options), options),
    ...section("Changes", entries, options),
    ...findingsSection(plan, options),
  ]);
}
