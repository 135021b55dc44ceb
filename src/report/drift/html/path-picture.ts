import { LINK_HEALTHS, type LinkHealth, type LunGroup, type Route } from "../../../assess/drift/topology.js";
import { isWorldWideName } from "../../../model/names/addresses.js";
import { aliasNote, type EndpointAliases } from "../../../objects/endpoint-aliases.js";
import { groupBy } from "../../../util/grouping.js";
import { count, shorten } from "../../../util/text.js";
import { markup, type Markup } from "../../shared/markup.js";
import { objectsText } from "../../shared/wording.js";

/** More boxes than this cannot be followed by eye. The groups in the worst health are drawn. */
const MOST_GROUPS = 14;
const WIDTH = 1000;
const TOP = 24;
const COLUMNS = {
  hba: { x: 1, width: 170, height: 40, title: "HBA" },
  port: { x: 270, width: 270, height: 24, title: "Target port" },
  luns: { x: 650, width: 349, height: 40, title: "LUNs" },
};
type Column = (typeof COLUMNS)[keyof typeof COLUMNS];

const rank = (routes: Route[]): number =>
  Math.min(LINK_HEALTHS.length, ...routes.map(({ health }) => LINK_HEALTHS.indexOf(health)));
const isUsable = ({ health }: Route): boolean => health === "active" || health === "standby";

function toneOf(routes: Route[]): string {
  if (routes.every(isUsable)) return "";
  return routes.some(isUsable) || routes.every(({ health }) => health === "disabled") ? "warn" : "bad";
}

function healthText(routes: Route[]): string {
  const amounts = LINK_HEALTHS.map(
    (health) => [routes.filter((route) => route.health === health).length, health] as const,
  );
  return (
    amounts
      .filter(([amount]) => amount > 0)
      .map(([amount, health]) => `${amount} ${health}`)
      .join(", ") || "no path"
  );
}

function box({ x, width, height }: Column, y: number, tone: string, title: string, detail?: string): Markup {
  const fit = (text: string): string => shorten(text, Math.floor(width / 6.9));
  return markup`<g><title>${title} ${detail}</title><rect class="${tone}" x="${x}" y="${y - height / 2}" width="${width}" height="${height}" rx="5"/><text x="${x + 8}" y="${y + (detail ? -3 : 4)}">${fit(title)}</text>${detail && markup`<text class="soft" x="${x + 8}" y="${y + 13}">${fit(detail)}</text>`}</g>\n`;
}

function link(from: Column, fromY: number, to: Column, toY: number, health: LinkHealth): Markup {
  const [start, end] = [from.x + from.width, to.x];
  const middle = (start + end) / 2;
  return markup`<path class="${health}" d="M${start} ${fromY}C${middle} ${fromY} ${middle} ${toY} ${end} ${toY}"/>\n`;
}

export const LEGEND = markup`<div class="wide"><svg viewBox="0 0 ${WIDTH} 20" role="img" aria-label="Legend">${LINK_HEALTHS.toReversed().map(
  (health, index) =>
    markup`<path class="${health}" d="M${index * 130} 10h40"/><text x="${index * 130 + 48}" y="14">${health}</text>`,
)}</svg></div>`;

export function allPathsUsable(groups: LunGroup[]): boolean {
  return groups.every(({ routes }) => routes.every(isUsable));
}

/** HBA -> target port -> LUN, with LUNs that are connected alike in one box. */
export function pathPicture(all: LunGroup[], aliases?: EndpointAliases): Markup {
  const worstFirst = all.toSorted(
    (a, b) =>
      Math.min(rank(a.routes), 3) - Math.min(rank(b.routes), 3) || b.devices.length - a.devices.length,
  );
  const drawn = worstFirst.slice(0, MOST_GROUPS);
  const routes = drawn
    .flatMap((group) => group.routes)
    .sort((a, b) => a.hba.localeCompare(b.hba) || a.port.localeCompare(b.port));
  const portOf = ({ hba, port }: Route): string => (isWorldWideName(port) ? port : `${hba}.${port}`);
  const [hbas, ports] = [[...groupBy(routes, ({ hba }) => hba)], [...groupBy(routes, portOf)]];
  const height = Math.max(hbas.length * 48, ports.length * 30, drawn.length * 48);
  const spread = (index: number, total: number): number => Math.round(TOP + ((index + 0.5) * height) / total);
  const hbaY = new Map(hbas.map(([hba], index) => [hba, spread(index, hbas.length)]));
  const portY = new Map(ports.map(([port], index) => [port, spread(index, ports.length)]));
  const centre = ({ routes: own }: LunGroup): number =>
    own.reduce((sum, route) => sum + (portY.get(portOf(route)) ?? 0), 0) / (own.length || 1);
  const groups = drawn.toSorted((a, b) => centre(a) - centre(b));

  // A link from an HBA works if any LUN is reached over it; what fails beyond shows on the port's other side.
  const hbaLinks = [...groupBy(routes, (route) => `${route.hba} ${portOf(route)}`).values()].map((over) => {
    const best =
      LINK_HEALTHS.findLast((health) => over.some((route) => route.health === health)) ?? "unknown";
    return link(COLUMNS.hba, hbaY.get(over[0].hba) ?? 0, COLUMNS.port, portY.get(portOf(over[0])) ?? 0, best);
  });
  const lunLinks = groups.flatMap((group, index) =>
    [...groupBy(group.routes, portOf)].map(([port, over]) =>
      link(
        COLUMNS.port,
        portY.get(port) ?? 0,
        COLUMNS.luns,
        spread(index, groups.length),
        LINK_HEALTHS[rank(over)] ?? "unknown",
      ),
    ),
  );
  const pathsThrough = (hba: string): number =>
    all.reduce(
      (sum, group) => sum + group.devices.length * group.routes.filter((route) => route.hba === hba).length,
      0,
    );
  const boxes = [
    ...hbas.map(([hba, over]) =>
      box(
        COLUMNS.hba,
        hbaY.get(hba) ?? 0,
        over.some(isUsable) ? "" : toneOf(over),
        hba + aliasNote(hba, aliases),
        count(pathsThrough(hba), "path"),
      ),
    ),
    ...ports.map(([port, over]) =>
      box(
        COLUMNS.port,
        portY.get(port) ?? 0,
        over.some(isUsable) ? "" : toneOf(over),
        port + aliasNote(port, aliases),
      ),
    ),
    ...groups.map(({ product, devices, routes: own }, index) => {
      const names = objectsText(devices, 2).replace(/\/dev\/\w+\//g, "");
      return box(
        COLUMNS.luns,
        spread(index, groups.length),
        toneOf(own),
        `${devices.length} × ${product}: ${names}`,
        healthText(own),
      );
    }),
  ];
  const rest = worstFirst.slice(MOST_GROUPS);
  const restText = `Not drawn: ${count(
    rest.reduce((sum, group) => sum + group.devices.length, 0),
    "LUN",
  )} in no worse health. The findings list every failed path.`;
  const titles = Object.values(COLUMNS).map(
    ({ x, title }) => markup`<text class="soft" x="${x}" y="14">${title}</text>`,
  );
  return markup`<div class="wide"><svg class="paths" viewBox="0 0 ${WIDTH} ${height + TOP}" role="img" aria-label="Path health">${titles}\n${hbaLinks}${lunLinks}${boxes}</svg></div>${rest.length > 0 && markup`<p class="soft">${restText}</p>`}`;
}
