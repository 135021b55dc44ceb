import type { Difference, Finding, HostChange, HostPlan, RebootChange } from "../../../generated/plan.js";
import { lineOf } from "../../../model/diagnostics.js";
import { keyOf } from "../../../objects/subjects.js";
import { groupBy } from "../../../util/grouping.js";
import { showValue } from "../../../util/text.js";
import {
  findingAdvice,
  findingLabel,
  findingMessage,
  findingObjects,
  foldFindings,
} from "../../shared/findings.js";
import { type Fold, hostsText, withTheirHosts } from "../../shared/fold.js";
import { markup, type Markup } from "../../shared/markup.js";
import { deviceRanges } from "../../shared/wording.js";
import {
  bootNote,
  DIFFERENCE_TITLES,
  foldDifferences,
  foldHostChanges,
  foldObjects,
  foldReboot,
  hostChangeText,
} from "../wording.js";

const MOST_ROWS = 40;
const MOST_NAMES = 5;

const value = (text: string): Markup => markup`<td class="value">${showValue(text)}</td>`;

/** The short form, and all the names one click away. */
function names(short: string, all: string[]): Markup {
  const ranges = deviceRanges(all);
  return markup`<td class="names">${short}${ranges.length > MOST_NAMES && markup`<details><summary>all</summary>${ranges.join(", ")}</details>`}</td>`;
}

function objects(fold: Fold<Difference | RebootChange>): Markup {
  return names(
    foldObjects(fold, MOST_NAMES),
    fold.items.map(({ object }) => keyOf(object)),
  );
}

/** Past its first rows it is folded away. */
export function foldingTable(heads: string[], rows: Markup[], most: number): Markup {
  const headCells = heads.map((head) => markup`<th scope="col">${head}</th>`);
  const part = (some: Markup[]): Markup =>
    markup`<div class="wide"><table><thead><tr>${headCells}</tr></thead><tbody>\n${some}</tbody></table></div>`;
  const rest = rows.slice(most);
  return markup`${part(rows.slice(0, most))}${rest.length > 0 && markup`<div><details><summary>${rest.length} more rows</summary>${part(rest)}</details></div>`}`;
}

/** A table of folds. In a fleet it gains a column of hosts. */
function table<Item>(
  heads: string[],
  folds: Fold<Item>[],
  fleet: boolean,
  cellsOf: (fold: Fold<Item>) => Markup,
): Markup {
  const rows = folds.map(
    (fold) =>
      markup`<tr>${cellsOf(fold)}${fleet && names(hostsText(fold.hosts, MOST_NAMES), fold.hosts)}</tr>\n`,
  );
  return foldingTable([...heads, ...(fleet ? ["Hosts"] : [])], rows, MOST_ROWS);
}

export function differenceTables(hosts: HostPlan[]): Markup[] {
  const hasCauses = hosts.some(({ since }) => since);
  return foldDifferences(hosts).map(([kind, folds]) => {
    const heads = ["Setting", "Of", "Wanted", "Running", "Saved", ...(hasCauses ? ["Cause"] : [])];
    const body = table(heads, folds, hosts.length > 1, (fold) => {
      const { setting, wanted, running, saved, source, cause, whyNoCause } = fold.sample;
      const savedCell =
        saved === undefined
          ? markup`<td></td>`
          : markup`<td class="value">${showValue(saved)}${bootNote(fold.sample)}</td>`;
      return markup`<td>${setting}${source && markup`<br><small class="soft">${lineOf(source)}</small>`}</td>${objects(fold)}${value(wanted)}${value(running)}${savedCell}${hasCauses && markup`<td>${cause ?? whyNoCause}</td>`}`;
    });
    return markup`<h3>${DIFFERENCE_TITLES[kind]}</h3>${body}`;
  });
}

export function hostChangeTables(hosts: HostPlan[]): Markup[] {
  const folds = foldHostChanges(hosts);
  const cellsOf = (fold: Fold<HostChange>): Markup =>
    markup`<td>${hostChangeText(fold, false, MOST_NAMES)}</td>`;
  return folds.length === 0 ? [] : [table(["Change"], folds, hosts.length > 1, cellsOf)];
}

export function rebootTables(hosts: HostPlan[]): Markup[] {
  const folds = foldReboot(hosts);
  const cellsOf = (fold: Fold<RebootChange>): Markup =>
    markup`<td>${fold.sample.attribute}</td>${objects(fold)}${value(fold.sample.running)}${value(fold.sample.afterBoot)}`;
  return folds.length === 0
    ? []
    : [table(["Setting", "Of", "Running", "After a boot"], folds, hosts.length > 1, cellsOf)];
}

export function findingTables(hosts: HostPlan[], isWanted: (finding: Finding) => boolean): Markup[] {
  const wanted = foldFindings(hosts).filter(({ sample }) => isWanted(sample));
  return [...groupBy(wanted, ({ sample }) => findingLabel(sample))].map(([code, folds]) => {
    const body = table(["Finding", "Holds for"], folds, hosts.length > 1, (fold) => {
      const { sample } = fold;
      const { source } = sample;
      const all = withTheirHosts(fold).flatMap(({ item, host }) =>
        item.objects.map((object) => (hosts.length > 1 ? `${host} ${object}` : object)),
      );
      const advice = [findingAdvice(sample), source && `(${lineOf(source)})`].filter(Boolean).join(" ");
      return markup`<td>${findingMessage(fold, MOST_NAMES)}${advice && markup`<br><span class="soft">${advice}</span>`}</td>${names(findingObjects(fold, MOST_NAMES), all)}`;
    });
    return markup`<h3>${code}</h3>${body}`;
  });
}
