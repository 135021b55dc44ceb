import type { AffectedLun, OutagePart, WhatIf } from "../../assess/what-if.js";
import type { Plan } from "../../generated/plan.js";
import { targetPathOf } from "../../model/names/addresses.js";
import { aliasNote } from "../../objects/endpoint-aliases.js";
import { groupBy } from "../../util/grouping.js";
import { count, listSome } from "../../util/text.js";
import { withStatus } from "../shared/headline.js";
import { isController, lossText, pointName } from "../shared/points.js";

const MOST_POINTS = 20;
const MOST_DEAD_PATHS = 4;
const NOUNS = { hba: "HBA", target_port: "target port", fabric: "fabric" };

function partName({ kind, name, host }: OutagePart, { hosts }: Plan): string {
  const aliases = hosts
    .filter((each) => (host ?? each.name) === each.name)
    .map((each) => each.endpointAliases);
  return `${NOUNS[kind]} ${name}${aliasNote(name, ...aliases)}${host === undefined ? "" : ` of ${host}`}`;
}

export function whatIfHeadline({
  plan,
  outage,
  losses: { cutOff, unknown, points, alreadyDead },
}: WhatIf): string {
  const failed = withStatus(plan.hosts, "error").length;
  if (failed === plan.hosts.length) return "No host could be read";
  const besides =
    (alreadyDead.length > 0 ? `; ${lossText(alreadyDead)} already without I/O` : "") +
    (unknown.length > 0 ? `; it cannot be told for ${lossText(unknown)}` : "") +
    (failed > 0 ? `; ${count(failed, "host")} could not be read` : "");
  if (!outage)
    return (
      (points.length > 0
        ? `${count(points.length, "single point")} of failure for ${lossText(cutOff)}`
        : "No single HBA or port cuts off a LUN that has several paths") + besides
    );
  const losers =
    cutOff.length === 0 ? "no LUN" : `${cutOff.every(isController) ? "only " : ""}${lossText(cutOff)}`;
  return `Without ${outage.map((part) => partName(part, plan)).join(", ")}, ${losers} would lose I/O${besides}`;
}

/** The hosts that the question passes by, since their card may sit in another slot. */
export function lackingTexts({ losses: { lacking } }: WhatIf, most: number): string[] {
  return [...groupBy(lacking, ({ kind, name }) => `${NOUNS[kind]} ${name}`)].map(
    ([part, some]) =>
      `${listSome(
        some.map(({ host }) => host),
        most,
      )} ${some.length === 1 ? "has" : "have"} no ${part}`,
  );
}

export interface LossList {
  title: string;
  /** The open ones first. */
  luns: AffectedLun[];
  /** They have no I/O afterwards, or may have none. */
  isGrave: boolean;
}

/** The gravest first. `morePoints` counts those that were left out. */
export function lossLists(
  { plan, outage, losses }: WhatIf,
  verbose: boolean,
): { lists: LossList[]; morePoints: number } {
  const list = (title: string, luns: AffectedLun[], isGrave = false): LossList[] =>
    luns.length > 0
      ? [
          {
            title: `${title}: ${lossText(luns)}`,
            luns: luns.toSorted((a, b) => Number(b.open) - Number(a.open)),
            isGrave,
          },
        ]
      : [];
  const points = verbose ? losses.points : losses.points.slice(0, MOST_POINTS);
  const lists = [
    ...list("Left without I/O", outage ? losses.cutOff : [], true),
    ...points.flatMap((point) => list(pointName(point, plan), point.cutOff, true)),
    ...[...groupBy(losses.unknown, ({ reason }) => reason)].flatMap(([reason, luns]) =>
      list(`Cannot be told, since ${reason}`, luns, true),
    ),
    ...list("Already without I/O", losses.alreadyDead, true),
    ...list("Left with only standby paths, which the array may have to make active", losses.onlyStandbyLeft),
    ...list("Left with one path", losses.onePathLeft),
    ...list("With only one path, up or down", losses.singlePath),
  ];
  return { lists, morePoints: losses.points.length - points.length };
}

/** "already failed: PATH, PATH", for each state. Many paths go by their HBA and port. */
export function deadPathTexts(luns: AffectedLun[]): string[] {
  const dead = luns.flatMap(({ deadPaths }) => deadPaths);
  const nameOf = (path: string): string => (dead.length > MOST_DEAD_PATHS ? targetPathOf(path) : path);
  return [...groupBy(dead, ({ state }) => state)].map(
    ([state, some]) => `already ${state}: ${[...new Set(some.map(({ path }) => nameOf(path)))].join(", ")}`,
  );
}
