import type { HostPlan, Plan, PortQueue } from "../../generated/plan.js";
import { shortDeviceName } from "../../model/names/addresses.js";
import { lunLabel, type LunRef } from "../../model/names/lun-ref.js";
import { devicesOf } from "../../model/observed.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { groupBy } from "../../util/grouping.js";
import { count, grouped, listSome, shorten, visible } from "../../util/text.js";
import { foldAcrossHosts, hostsText } from "../shared/fold.js";
import { planHeadline } from "../shared/headline.js";
import { useGroups } from "../shared/lun-groups.js";
import {
  escapeMarkdown,
  findingsSection,
  fitComment,
  fixesSection,
  foldedBlock,
  item,
  LONGEST_COMMENT,
  troubleSections,
} from "../shared/markdown.js";
import { firstScreen, ticketHead, type TicketSection } from "../shared/ticket.js";
import { deviceRanges } from "../shared/wording.js";
import { entriesOf, type Entry, entryWords, risksOf } from "./entries.js";
import { NEWS_TITLE, sortFindings } from "./news.js";

/** Risks may take all of a comment but this, which is enough for the other sections to say that they were cut. */
const KEPT_FROM_RISKS = 6000;

const MOST_ROWS = 100;

const MOST_PORT_LINES = 8;

/** Ever shorter ways to name one host's LUNs at a risk. */
const RISK_DETAILS: ((luns: LunRef[]) => string)[] = [
  (luns) => luns.map(lunLabel).join(", "),
  (luns) => devicesOf(luns).join(", "),
  (luns) => devicesOf(luns).map(shortDeviceName).join(", "),
  (luns) => deviceRanges(devicesOf(luns)).join(", "),
  (luns) => `${count(luns.length, "LUN")} (too many to name here)`,
];

type Risks = ReturnType<typeof risksOf>;

function riskSections(risks: Risks): TicketSection[] {
  return risks.map(({ risk, sentence, luns }, index) => ({
    title: `The LUNs with the risk ${risk}`,
    noun: "group",
    lead: [
      ...(index === 0 ? ["", "### Risks"] : []),
      `- **${risk}**: ${sentence}. Apply needs \`--allow ${risk}\`.`,
    ],
    blocks: useGroups(luns, 12).map(({ text }) => `  - ${item(text)}`),
  }));
}

/** Every LUN at a risk, in as much detail as fits. */
function lunsAtRiskBlock(risks: Risks, room: number): string {
  if (risks.length === 0) return "";
  for (const detail of RISK_DETAILS) {
    const lines = risks.flatMap(({ risk, luns }) => {
      const byHost = [...groupBy(luns, ({ host }) => host)];
      return [...groupBy(byHost, ([, own]) => detail(own))].map(
        ([text, alike]) =>
          `- ${risk} ${escapeMarkdown(`on ${alike.map(([host]) => host).join(", ")}: ${text}`)}`,
      );
    });
    const block = foldedBlock("Every LUN that is at risk", lines);
    if (block.length <= room) return block;
  }
  return "\n\nThe LUNs at a risk are too many to name here; `--format json` has all.";
}

/** Ports that fare alike share an entry, and many entries share a line, so that each port is on the first screen. */
function portSection({ portQueues = [] }: Plan): TicketSection {
  const queueText = ({ before, after, limit, lowerBound }: PortQueue): string =>
    `${lowerBound ? "at least " : ""}${grouped(before)} -> ${grouped(after)}${limit === undefined ? "" : `, ${after > limit ? "**over** its" : "within its"} limit of ${grouped(limit)}`}`;
  const entries = [...groupBy(portQueues, queueText)].map(
    ([queue, ports]) => `${item([...new Set(ports.map(({ port }) => port))].join(", "))}: ${queue}`,
  );
  const perLine = Math.ceil(entries.length / MOST_PORT_LINES);
  return {
    title: "The queue of each array port, before and after",
    noun: "line",
    blocks: [...groupBy(entries.entries(), ([index]) => Math.floor(index / perLine)).values()].map(
      (some) => `- ${some.map(([, entry]) => entry).join("; ")}`,
    ),
  };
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

function entryLine(entry: Entry, fleet: boolean): string {
  const { title, changes, reasons, places } = entryWords(entry, fleet, 8);
  const risks = entry.sample.risks.map((risk) => ` \`${risk}\``).join("");
  const details = [...changes, ...(fleet ? [`on ${hostsText(entry.hosts, 12)}`] : [])].join("; ");
  const why = reasons.map((reason) => `. Reason: ${reason}`).join("");
  return `- **${item(title)}**${risks}${item(`${details && `: ${details}`}${why}${places.length > 0 ? ` (${places.join(", ")})` : ""}`)}`;
}

function tableBlock(entry: Entry, fleet: boolean): string {
  const { title, rows } = entryWords(entry, fleet, 8);
  return [`- **${item(title)}**`, ...tableLines(rows)].join("\n");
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

function factsOf({ hosts, audit }: Plan): Record<string, string | undefined> {
  const changing = hosts.filter(({ operations }) => operations.length > 0).map(({ name }) => name);
  const others = hosts.length - changing.length;
  return {
    Message: audit?.message && item(audit.message),
    Hosts:
      changing.length > 0
        ? item(listSome(changing, 40) + (others > 0 ? ` (of ${hosts.length})` : ""))
        : undefined,
    "To revert":
      changing.length > 0 ? "`scsicfg revert JOURNAL`. Apply names its journal when it ends." : undefined,
  };
}

/** One pull-request comment, whose first screen is the change ticket. */
export function planMarkdown(plan: Plan): string {
  const { hosts } = plan;
  const [fleet, risks] = [hosts.length > 1, risksOf(hosts)];
  // If the list is cut, the risky entries and their reasons must be among those that stay.
  const entries = entriesOf(hosts).sort(
    (a, b) => Number(b.sample.risks.length > 0) - Number(a.sample.risks.length > 0),
  );
  const { news, others, old, oldLine } = sortFindings(plan);
  const [errors, warnings] = troubleSections(plan);
  const { text, rest } = firstScreen(ticketHead(planHeadline(plan), plan, factsOf(plan)), [
    ...riskSections(risks),
    errors,
    findingsSection(NEWS_TITLE, news),
    { title: "Changes", noun: "change", blocks: entries.map((entry) => entryLine(entry, fleet)) },
    portSection(plan),
    warnings,
    findingsSection("Findings", others),
  ]);
  return fitComment(text + lunsAtRiskBlock(risks, LONGEST_COMMENT - KEPT_FROM_RISKS - text.length), [
    { ...findingsSection(oldLine, old), folded: true },
    fixesSection(plan),
    ...rest,
    {
      title: "The new value of each LUN",
      noun: "table",
      blocks: entries.filter(({ isTable }) => isTable).map((entry) => tableBlock(entry, fleet)),
      folded: true,
    },
    {
      title: "Commands, in the order in which they run",
      noun: "command",
      blocks: commandBlocks(hosts),
      code: true,
    },
  ]);
}
