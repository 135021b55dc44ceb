import { settingLabel, type DriftReport } from "../../../assess/drift/drift.js";
import type { HostPlan } from "../../../generated/plan.js";
import { groupBy } from "../../../util/grouping.js";
import { count, listSome } from "../../../util/text.js";
import { markup, type Markup } from "../../shared/markup.js";

/** As many as fit a printed page. A larger fleet shows hosts that look alike in one column. */
const COLUMNS = 6;

interface Cell {
  tone: "good" | "warn" | "bad" | "plain";
  text: string;
}

function cellsOf(host: HostPlan, labels: string[], { details }: DriftReport): Cell[] {
  const settings = details.get(host.name)?.settings;
  const differences = groupBy(host.differences ?? [], ({ object, setting }) => settingLabel(object, setting));
  return labels.map((label): Cell => {
    const declared = settings?.get(label);
    const differing = differences.get(label);
    if (!settings) return { tone: "bad", text: "? not checked" };
    if (declared === undefined) return { tone: "plain", text: "not declared" };
    const missed = details.get(host.name)?.missed.get(label);
    if (!differing && missed) return { tone: "warn", text: `! not running on ${count(missed, "LUN")}` };
    if (!differing) return { tone: "good", text: "✓ in sync" };
    const kinds = new Set(differing.map(({ kind }) => kind));
    const word = kinds.size > 1 || kinds.has("state") ? "different" : differing[0].kind;
    const tone = kinds.has("wrong") || kinds.has("state") ? "bad" : "warn";
    return {
      tone,
      text: `${tone === "bad" ? "✗" : "!"} ${declared > 1 ? `${differing.length} of ${declared} ` : ""}${word}`,
    };
  });
}

/** The hosts-by-settings grid. */
export function grid(report: DriftReport): Markup {
  const labels = [
    ...new Set([...report.details.values()].flatMap(({ settings }) => [...settings.keys()])),
  ].sort();
  if (labels.length === 0) return markup`<p class="soft">No setting was compared.</p>`;
  const hosts = report.plan.hosts.map((host) => ({ name: host.name, cells: cellsOf(host, labels, report) }));
  const columns = [
    ...groupBy(hosts, ({ name, cells }) => (hosts.length > COLUMNS ? JSON.stringify(cells) : name)).values(),
  ];
  const tables = [...groupBy(columns.entries(), ([index]) => Math.floor(index / COLUMNS)).values()].map(
    (chunk) => {
      const heads = chunk.map(
        ([, alike]) =>
          markup`<th scope="col">${listSome(
            alike.map(({ name }) => name),
            12,
          )}</th>`,
      );
      const rows = labels.map((label, row) => {
        const cells = chunk.map(
          ([, [{ cells: column }]]) => markup`<td class="${column[row]?.tone}">${column[row]?.text}</td>`,
        );
        return markup`<tr><th scope="row">${label.replace(/ +(?=[/"])(?<!^scope )/g, "")}</th>${cells}</tr>\n`;
      });
      return markup`<div class="wide"><table class="grid"><thead><tr><th scope="col">Setting</th>${heads}</tr></thead><tbody>\n${rows}</tbody></table></div>`;
    },
  );
  return markup`${tables}`;
}
