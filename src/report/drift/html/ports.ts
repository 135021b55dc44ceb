// The fleet's array ports: each one's queue against its limit, and the single points of failure.
import type { DriftReport } from "../../../assess/drift/drift.js";
import { coverageText, isArrayPort, isLowerBound, type Port } from "../../../assess/ports.js";
import { type SinglePoint, worstPointsFirst } from "../../../assess/what-if.js";
import type { Plan } from "../../../generated/plan.js";
import { aliasNote } from "../../../objects/endpoint-aliases.js";
import { grouped } from "../../../util/text.js";
import { usedLun, useGroups } from "../../shared/lun-groups.js";
import { markup, type Markup } from "../../shared/markup.js";
import { lossText, pointName } from "../../shared/points.js";
import { foldingTable } from "./tables.js";

const MOST_ROWS = 24;
/** The other hosts share one part of the bar. */
const MOST_HOSTS = 4;
const MOST_LUNS = 6;

type Load = DriftReport["ports"][number];

function partsOf({ shares }: Port): { label: string; queue: number }[] {
  const named = shares.length > MOST_HOSTS + 1 ? shares.slice(0, MOST_HOSTS) : shares;
  const rest = shares.slice(named.length);
  const others = {
    label: `${rest.length} other hosts`,
    queue: rest.reduce((sum, { queue }) => sum + queue, 0),
  };
  return [...named.map(({ host, queue }) => ({ label: host, queue })), ...(rest.length > 0 ? [others] : [])];
}

function portRow({ port, limit }: Load, scale: number, { coverage, plan }: DriftReport): Markup {
  const percent = (amount: number): string => ((100 * amount) / scale).toFixed(2);
  const parts = partsOf(port);
  const bar = parts.map(
    ({ queue }, index) => markup`<i class="share${index}" style="width:${percent(queue)}%"></i>`,
  );
  const legend = parts.map(
    ({ label, queue }, index) =>
      markup`<span><i class="share${index}"></i>${label} ${grouped(queue)}</span> `,
  );
  const mark = limit !== undefined && markup`<b style="left:${percent(limit)}%"></b>`;
  const sum = `${isLowerBound(port, coverage) ? "at least " : ""}${grouped(port.queue)}`;
  const isOver = port.queue > (limit ?? Infinity);
  const verdict =
    limit === undefined ? `${sum}, no limit declared` : `${isOver ? "✗ " : ""}${sum} of ${grouped(limit)}`;
  return markup`<tr><td class="port">${port.name}${aliasNote(port.name, ...plan.hosts.map((host) => host.endpointAliases))}</td><td class="load"><div class="bar">${bar}${mark}</div><small class="soft">${legend}</small></td><td class="${isOver ? "bad" : "plain"}">${verdict}</td></tr>\n`;
}

function pointRow(point: SinglePoint, plan: Plan): Markup {
  const names = useGroups(
    point.cutOff.map(({ host, device }) =>
      usedLun(host, device, plan.hosts.find(({ name }) => name === host)?.luns),
    ),
    MOST_LUNS,
  ).map(({ text }) => text);
  return markup`<tr><td>${pointName(point, plan)}</td><td>${lossText(point.cutOff)}</td><td>${names.slice(0, MOST_LUNS).map((name) => markup`${name}<br>`)}${names.length > MOST_LUNS && `and ${names.length - MOST_LUNS} more groups`}</td></tr>\n`;
}

export function portSection(report: DriftReport): Markup[] {
  const { plan, ports, details, coverage } = report;
  const loads = ports
    .filter(({ port, limit }) => limit !== undefined || (port.queue > 0 && isArrayPort(port)))
    .sort(
      (a, b) =>
        b.port.queue / (b.limit ?? Infinity) - a.port.queue / (a.limit ?? Infinity) ||
        b.port.queue - a.port.queue,
    );
  const scale = loads.reduce((most, { port, limit = 0 }) => Math.max(most, port.queue, limit), 1);
  const points = worstPointsFirst([...details.values()].flatMap((detail) => detail.points));
  if (loads.length + points.length === 0) return [];
  return [
    markup`<p class="soft">The most I/Os that the hosts can send each port, with ${coverageText(coverage)}. The upright line is its limit.</p>`,
    foldingTable(
      ["Target port", "By host", "Queue"],
      loads.map((load) => portRow(load, scale, report)),
      MOST_ROWS,
    ),
    markup`<h3>Single points of failure</h3>`,
    points.length > 0
      ? foldingTable(
          ["If this fails", "I/O stops for", "Which"],
          points.map((point) => pointRow(point, plan)),
          MOST_ROWS,
        )
      : markup`<p class="soft">No single HBA or port cuts off a LUN that has several paths.</p>`,
  ];
}
