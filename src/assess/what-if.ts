// What the loss of HBAs and array ports would do, by the same answer on I/O as apply's.
import type { Finding, Plan } from "../generated/plan.js";
import type { Warning } from "../model/diagnostics.js";
import {
  caveatsOfLosing,
  type Doubt,
  DOUBTS,
  fatalPaths,
  ioOf,
  isOpenAndDisabled,
  isUnreachable,
  usablePaths,
} from "../model/io.js";
import { cardOf, hbaKeysOf, leadsToPort } from "../model/names/addresses.js";
import { type LunRef, lunRef } from "../model/names/lun-ref.js";
import type { LunView, Observed, PathView } from "../model/observed.js";
import { project } from "../plan/projection.js";
import { caveatWarnings } from "../plan/warnings.js";
import { getOrAdd, groupBy } from "../util/grouping.js";
import { gather } from "./notes.js";
import { portOfPath } from "./ports.js";
import { hasOnlyStandbyPaths } from "./repairs.js";

export type AffectedLun = LunRef & { open: boolean };

export interface Outage {
  hbas: string[];
  ports: string[];
}

/** One HBA of one host, or one array port, whose loss alone cuts LUNs off. */
export interface SinglePoint {
  kind: "hba" | "target_port";
  name: string;
  /** Equal on every host that it concerns. */
  key: string;
  cutOff: AffectedLun[];
}

export interface Losses {
  cutOff: AffectedLun[];
  /** It cannot be told whether they keep their I/O, or have any. */
  unknown: (AffectedLun & { reason: string })[];
  /** They had an active path too. */
  onlyStandbyLeft: AffectedLun[];
  /** They had more. */
  onePathLeft: AffectedLun[];
  /** Without I/O before anything fails. */
  alreadyDead: AffectedLun[];
  /** Where each point is tried alone: those that have no second path, up or down. */
  singlePath: AffectedLun[];
  points: SinglePoint[];
  warnings: Warning[];
}

function affected(host: string, lun: LunView): AffectedLun {
  return { ...lunRef(host, lun), open: lun.open };
}

/** Calls `judge` for each LUN that may have I/O to lose. */
function lossesOn(host: string, observed: Observed, judge: (lun: LunView, losses: Losses) => void): Losses {
  const losses: Losses = {
    cutOff: [],
    unknown: [],
    onlyStandbyLeft: [],
    onePathLeft: [],
    alreadyDead: [],
    singlePath: [],
    points: [],
    warnings: [],
  };
  for (const lun of project(observed).luns()) {
    const hidesState = lun.paths.some(({ condition, disabled }) => condition === "unknown" && !disabled);
    if (isUnreachable(lun) && !lun.gone && hidesState)
      losses.unknown.push({ ...affected(host, lun), reason: DOUBTS["state-not-shown"] });
    else if (isUnreachable(lun) || isOpenAndDisabled(lun)) losses.alreadyDead.push(affected(host, lun));
    else if (!lun.disabled) judge(lun, losses);
  }
  return losses;
}

function without(lun: LunView, going: PathView[]): LunView {
  return {
    ...lun,
    paths: lun.paths.map((path) => (going.includes(path) ? { ...path, condition: "failed" } : path)),
  };
}

/** A lock or a weight that the host was asked for, and does not show, counts as the worst that it can be. */
function fateOf(lun: LunView, going: PathView[]): "keeps" | "cut-off" | Doubt {
  if (fatalPaths(lun, going).length === 0) return "keeps";
  const io = ioOf(without(lun, going));
  return typeof io === "string" || io.unknown === "lock-not-shown" || io.unknown === "weight-not-shown"
    ? "cut-off"
    : io.unknown;
}

/** Those of the outage's names that the path goes through. */
export function hitsOf({ hbas, ports }: Outage, { address }: PathView): string[] {
  return [
    ...hbas.filter((hba) => hbaKeysOf(address).includes(hba)),
    ...ports.filter((port) => leadsToPort(address, port)),
  ];
}

export function lossesOfOutage(host: string, observed: Observed, outage: Outage): Losses {
  const caveats = new Map<string, string[]>();
  const losses = lossesOn(host, observed, (lun, { cutOff, unknown, onePathLeft, onlyStandbyLeft }) => {
    const usable = usablePaths(lun);
    const going = usable.filter((path) => hitsOf(outage, path).length > 0);
    if (going.length === 0) return;
    const fate = fateOf(lun, going);
    if (fate === "cut-off") cutOff.push(affected(host, lun));
    else if (fate !== "keeps") unknown.push({ ...affected(host, lun), reason: DOUBTS[fate] });
    else if (usable.length - going.length === 1) onePathLeft.push(affected(host, lun));
    if (fate === "keeps" && !hasOnlyStandbyPaths(lun) && hasOnlyStandbyPaths(without(lun, going)))
      onlyStandbyLeft.push(affected(host, lun));
    for (const caveat of caveatsOfLosing(lun, going)) getOrAdd(caveats, caveat, () => []).push(lun.device);
  });
  return {
    ...losses,
    warnings: caveatWarnings(caveats),
  };
}

/** Tries each HBA and each port alone. */
export function singlePointsOf(host: string, observed: Observed): Losses {
  const points = new Map<string, SinglePoint>();
  const pointsOnPath = (path: PathView): Omit<SinglePoint, "cutOff">[] => [
    { kind: "hba", name: cardOf(path.address), key: `${host} ${cardOf(path.address)}` },
    { kind: "target_port", ...portOfPath(host, path) },
  ];
  const losses = lossesOn(host, observed, (lun, { cutOff, unknown, singlePath }) => {
    if (lun.paths.length === 1) return void singlePath.push(affected(host, lun));
    const crossings = usablePaths(lun).flatMap((path) =>
      pointsOnPath(path).map((point) => ({ point, path })),
    );
    const fates = [...groupBy(crossings, ({ point }) => point.key).values()].map((through) => ({
      point: through[0].point,
      fate: fateOf(
        lun,
        through.map(({ path }) => path),
      ),
    }));
    const fatal = fates.filter(({ fate }) => fate === "cut-off");
    const [doubt] = fates.flatMap(({ fate }) => (fate === "keeps" || fate === "cut-off" ? [] : fate));
    if (fatal.length > 0) cutOff.push(affected(host, lun));
    else if (doubt) unknown.push({ ...affected(host, lun), reason: DOUBTS[doubt] });
    for (const { point } of fatal)
      getOrAdd(points, point.key, () => ({ ...point, cutOff: [] })).cutOff.push(affected(host, lun));
  });
  return { ...losses, points: [...points.values()] };
}

/** The fleet's points, each once: the one that cuts off most open LUNs first. */
export function worstPointsFirst(points: SinglePoint[]): SinglePoint[] {
  const open = ({ cutOff }: SinglePoint): number => cutOff.filter((lun) => lun.open).length;
  return [...groupBy(points, ({ key }) => key).values()]
    .map((alike) => ({ ...alike[0], cutOff: alike.flatMap(({ cutOff }) => cutOff) }))
    .sort((a, b) => open(b) - open(a) || b.cutOff.length - a.cutOff.length);
}

export interface WhatIf {
  /** Its hosts' findings are the LUNs that would be cut off. */
  plan: Plan;
  /** Nothing if each point was tried alone. */
  outage?: Outage;
  losses: Omit<Losses, "warnings">;
}

export function cutOffFindings({ cutOff }: Losses): Finding[] {
  return gather((note) => {
    for (const { device, open } of cutOff)
      note(device, {
        code: "lun-unreachable",
        message: `${open ? "An open" : "A closed"} LUN would be left without I/O`,
        open,
      });
  });
}
