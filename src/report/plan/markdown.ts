import type { HostPlan, Plan } from "../../generated/plan.js";
import { shortDeviceName } from "../../model/names/addresses.js";
import { lunIdentity, lunLabel, type LunRef } from "../../model/names/lun-ref.js";
import { devicesOf } from "../../model/observed.js";
import { RISKS } from "../../plan/safety/risks.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { groupBy } from "../../util/grouping.js";
import { count, shorten, visible } from "../../util/text.js";
import { foldAcrossHosts, hostsText } from "../shared/fold.js";
import { planHeadline } from "../shared/headline.js";
import {
  escapeMarkdown,
  findingsSection,
  fitComment,
  heading,
  item,
  LONGEST_COMMENT,
  troubleSections,
} from "../shared/markdown.js";
import { deviceRanges } from "../shared/wording.js";
import { entriesOf, type Entry, entryWords, foldRisks } from "./entries.js";

/** Risks may take all of a comment but this, which is enough for the other sections to say that they were cut. */
const KEPT_FROM_RISKS = 6000;

const MOST_ROWS = 100;

/** Ever shorter ways to name the LUNs at a risk. Even the last leaves none out of the count. */
const RISK_DETAILS: ((luns: LunRef[]) => string | undefined)[] = [
  (luns) => luns.map(lunLabel).join(", "),
  (luns) => devicesOf(luns).join(", "),
  (luns) => devicesOf(luns).map(shortDeviceName).join(", "),
  (luns) => deviceRanges(devicesOf(luns)).join(", "),
  (luns) => `${count(luns.length, "LUN")} (too many to name here)`,
  () => undefined,
];

function risksBlock(hosts: HostPlan[]): string {
  const folds = foldRisks(hosts);
  let block = "";
  for (const detail of folds.length > 0 ? RISK_DETAILS : []) {
    const lines = [...groupBy(folds, ({ sample }) => sample.risk)].flatMap(([risk, ofRisk]) => {
      const luns = new Set(ofRisk.flatMap(({ items }) => items.flatMap((each) => each.luns.map(lunIdentity))))
        .size;
      const where = count(ofRisk.flatMap((fold) => fold.hosts).length, "host");
      const details = ofRisk.flatMap(({ sample, hosts: names }) => {
        const text = detail(sample.luns);
        return text === undefined ? [] : `  - ${escapeMarkdown(`on ${names.join(", ")}: ${text}`)}`;
      });
      const unnamed = details.length === 0 ? " They are too many to name here; `--format json` has all." : "";
      return [
        `- **${risk}**: ${count(luns, "LUN")} on ${where} ${RISKS[risk]}. Apply needs \`--allow ${risk}\`.${unnamed}`,
        ...details,
      ];
    });
    block = `\n\n### Risks\n\n${lines.join("\n")}`;
    if (block.length <= LONGEST_COMMENT - KEPT_FROM_RISKS) break;
  }
  return block;
}

function tableLines([heads, ...rows]: string[][]): string[] {
  if (!heads) return [];
  const line = (cells: string[]): string => `  | ${cells.join(" | ")} |`;
  const rest =
    rows.length > MOST_ROWS ? [`  And ${rows.length - MOST_ROWS} more; \`--format json\` has all.`, ""] : [];
  const shown = rows
    .slice(0, MOST_ROWS)
    .map((row) => line(row.map((cell) => escapeMarkdown(shorten(cell, 200)))));
  return ["", line(heads), line(heads.map(() => "---")), ...shown, "", ...rest];
}

function entryBlock(entry: Entry, fleet: boolean): string {
  const { title, changes, rows, reasons, places } = entryWords(entry, fleet, 8);
  const risks = entry.sample.risks.map((risk) => ` \`${risk}\``).join("");
  const details = [
    ...changes,
    ...(fleet ? [`on ${hostsText(entry.hosts, 12)}`] : []),
    ...reasons.map((reason) => `Reason: ${reason}`),
  ];
  const head = `- **${item(title)}**${risks}${places.length > 0 ? ` (${item(places.join(", "))})` : ""}`;
  return [head, ...details.map((detail) => `  - ${item(detail)}`), ...tableLines(rows)].join("\n");
}

/** Hosts with the very same commands share one list. */
function commandBlocks(hosts: HostPlan[]): string[] {
  const lists = foldAcrossHosts(
    hosts,
    (host) => [host.operations.map(({ argv }) => visible(commandLine(argv)))],
    (commands) => commands,
  );
  return lists.flatMap(({ sample, hosts: names }) =>
    sample.map((command, index) =>
      index === 0 && hosts.length > 1 ? `# ${visible(hostsText(names, 12))}\n${command}` : command,
    ),
  );
}

/** One pull-request comment. */
export function planMarkdown(plan: Plan): string {
  const { hosts } = plan;
  const entries = entriesOf(hosts);
  // If the list is cut, the risky entries and their reasons must be among those that stay.
  const riskyFirst = [
    ...entries.filter(({ sample }) => sample.risks.length > 0),
    ...entries.filter(({ sample }) => sample.risks.length === 0),
  ];
  return fitComment(heading(planHeadline(plan), plan) + risksBlock(hosts), [
    ...troubleSections(plan),
    {
      title: "Changes",
      noun: "change",
      blocks: riskyFirst.map((entry) => entryBlock(entry, hosts.length > 1)),
    },
    findingsSection(plan),
    {
      title: "Commands, in the order in which they run",
      noun: "command",
      blocks: commandBlocks(hosts),
      code: true,
    },
  ]);
}
