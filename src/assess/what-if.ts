// What the loss of HBAs and array ports would do, by the same answer on I/O as apply's.
import type { Finding, LunDetail, Plan } from "../generated/plan.js";
import type { Warning } from "../model/diagnostics.js";
import { HostFabrics } from "../model/fabrics.js";
import {
  caveatsOfLosing,
  type Doubt,
  DOUBTS,
  fatalPaths,
  ioOf,
  ioOfPath,
  isOpenAndDisabled,
  isUnreachable,
  isUsable,
  usablePaths,
} from "../model/io.js";
import { cardOf, hbaKeysOf, leadsToPort } from "../model/names/addresses.js";
import type { LunRef } from "../model/names/lun-ref.js";
import { type LunView, type Observed, pathState, type PathView } from "../model/observed.js";
import { project } from "../plan/projection.js";
import { caveatWarnings } from "../plan/warnings.js";
import { getOrAdd, groupBy } from "../util/grouping.js";
import { lunDetail } from "./lun-table.js";
import { gather } from "./notes.js";
import { portOfPath } from "./ports.js";
import { hasOnlyStandbyPaths } from "./repairs.js";

export interface AffectedLun extends LunRef, LunDetail {
  class: string;
  open: boolean;
  /** Those that carry no I/O before anything fails. */
  deadPaths: { path: string; state: string }[];
}

/** One thing that is to fail: on one host, or on every host that has it. */
export interface OutagePart {
  kind: "hba" | "target_port" | "fabric";
  name: string;
  host?: string;
}

export type Outage = OutagePart[];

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
  /** The parts of the outage that a host does not have. */
  lacking: Required<OutagePart>[];
  warnings: Warning[];
}

function affected(host: string, observed: Observed, lun: LunView): AffectedLun {
  const deadPaths = lun.paths
    .filter((path) => ioOfPath(lun, path) === "no")
    .map((path) => ({ path: path.address, state: isUsable(path) ? "weight 0" : pathState(path) }));
  return { host, ...lunDetail(observed, lun), open: lun.open, class: lun.class, deadPaths };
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
    lacking: [],
    warnings: [],
  };
  for (const lun of project(observed).luns()) {
    const hidesState = lun.paths.some(({ condition, disabled }) => condition === "unknown" && !disabled);
    if (isUnreachable(lun) && !lun.gone && hidesState)
      losses.unknown.push({ ...affected(host, observed, lun), reason: DOUBTS["state-not-shown"] });
    else if (isUnreachable(lun) || isOpenAndDisabled(lun))
      losses.alreadyDead.push(affected(host, observed, lun));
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

function isHit({ kind, name }: OutagePart, path: PathView, fabrics: HostFabrics): boolean {
  if (kind === "fabric") return fabrics.of(path) === name;
  return kind === "hba" ? hbaKeysOf(path.address).includes(name) : leadsToPort(path.address, name);
}

export function lossesOfOutage(
  host: string,
  observed: Observed,
  outage: Outage,
  fabrics: HostFabrics,
): Losses {
  const parts = outage.filter((part) => (part.host ?? host) === host);
  const hasFabric = parts.some(({ kind }) => kind === "fabric");
  const caveats = new Map<string, string[]>();
  const losses = lossesOn(host, observed, (lun, { cutOff, unknown, onePathLeft, onlyStandbyLeft }) => {
    const usable = usablePaths(lun);
    const going = usable.filter((path) => parts.some((part) => isHit(part, path, fabrics)));
    const mayGo = usable.filter((path) => going.includes(path) || (hasFabric && fabrics.isUnknown(path)));
    if (mayGo.length === 0) return;
    const sureFate = going.length > 0 ? fateOf(lun, going) : "keeps";
    const fate =
      sureFate === "keeps" && mayGo.length > going.length && fateOf(lun, mayGo) !== "keeps"
        ? "fabric-not-known"
        : sureFate;
    if (fate === "keeps" && going.length === 0) return;
    if (fate === "cut-off") cutOff.push(affected(host, observed, lun));
    else if (fate !== "keeps") unknown.push({ ...affected(host, observed, lun), reason: DOUBTS[fate] });
    else if (usable.length - going.length === 1) onePathLeft.push(affected(host, observed, lun));
    if (fate === "keeps" && !hasOnlyStandbyPaths(lun) && hasOnlyStandbyPaths(without(lun, going)))
      onlyStandbyLeft.push(affected(host, observed, lun));
    for (const caveat of caveatsOfLosing(lun, going)) getOrAdd(caveats, caveat, () => []).push(lun.device);
  });
  const isLacking = (part: OutagePart): boolean =>
    ![...observed.luns.values()].some(({ paths }) =>
      paths.some((path) => isHit(part, path, fabrics) || (part.kind === "fabric" && fabrics.isUnknown(path))),
    );
  return {
    ...losses,
    lacking: parts.filter(isLacking).map((part) => ({ ...part, host })),
    warnings: [...(hasFabric ? fabrics.warnings() : []), ...caveatWarnings(caveats)],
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
    if (lun.paths.length === 1) return void singlePath.push(affected(host, observed, lun));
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
    if (fatal.length > 0) cutOff.push(affected(host, observed, lun));
    else if (doubt) unknown.push({ ...affected(host, observed, lun), reason: DOUBTS[doubt] });
    for (const { point } of fatal)
      getOrAdd(points, point.key, () => ({ ...point, cutOff: [] })).cutOff.push(
        affected(host, observed, lun),
      );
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
