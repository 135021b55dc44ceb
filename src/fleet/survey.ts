// Reads hosts side by side. One host's failure never hides the others' results.
import { setImmediate as nextTurn } from "node:timers/promises";
import pLimit from "p-limit";
import type { Context } from "../host/context.js";
import type { Host } from "../host/host.js";
import { openHost } from "../host/open.js";
import { clashesOf, type Claim } from "../model/device-identifier.js";
import { Failure, problemsOf, type Problem } from "../model/failure.js";
import { mayBeOneHost, namesOfHost, type HostIdentity } from "../model/host-identity.js";
import type { Needs } from "../model/needs.js";
import type { Observed } from "../model/observed.js";
import { formatTarget } from "../model/target.js";
import { observe } from "../observe/observe.js";
import { groupBy } from "../util/grouping.js";
import type { Member } from "./inventory.js";

/** How old a snapshot may be. */
export interface MaxAge {
  milliseconds: number;
  text: string;
}

export interface Reach {
  context: Context;
  parallel: number;
  /** Seconds for which a command on a host may stay silent. */
  timeout: number;
  maxAge?: MaxAge;
  /** Runs work that has `total` units, and is told of each that is done. */
  track: <Result>(
    label: string,
    total: number,
    work: (advance: () => void) => Promise<Result>,
  ) => Promise<Result>;
}

/** What is known of a host so far. Whoever visits it fills this in. */
export interface Visit {
  member: Member;
  identity?: HostIdentity;
  simulated: boolean;
  takenAt?: string;
  /** The identifiers that its file gives LUNs. */
  claims?: Claim[];
  errors: Problem[];
  warnings: string[];
}

export type Visited<Result> = Visit & { name: string; result?: Result };

export function hostName({ name, target }: Member, identity: HostIdentity | undefined): string {
  return name ?? identity?.nodeName ?? formatTarget(target);
}

function refuseTwins(visits: Visited<unknown>[]): void {
  const known = visits.flatMap((visit) => (visit.identity ? [{ visit, identity: visit.identity }] : []));
  for (const [nodeName, namesakes] of groupBy(known, ({ identity }) => identity.nodeName)) {
    for (const { visit, identity } of namesakes) {
      const twins = namesakes.filter((other) => mayBeOneHost(identity, other.identity));
      if (twins.length < 2) continue;
      const proven = twins.every((twin) => twin.identity.hostname !== undefined);
      visit.result = undefined;
      visit.errors.push({
        summary: `${twins.map((twin) => twin.visit.name).join(" and ")} are the same host: each has the node name ${nodeName}`,
        hint: `Keep one entry for each host, or correct a target.${proven ? "" : " Two hosts may share a node name only if `hostname` answers on both, and a snapshot must record that."}`,
      });
    }
  }
}

function refuseStranger(visit: Visited<unknown>): void {
  const { name, identity, member } = visit;
  const listedAs =
    identity && namesOfHost(identity).find((each) => each === name || member.strangers?.includes(each));
  if (listedAs === undefined || listedAs === name) return;
  visit.result = undefined;
  visit.errors.push({
    summary: `${formatTarget(member.target)} is ${listedAs}, another host of the fleet, and not ${name}`,
    hint: "Correct --target or --limit.",
  });
}

function refuseClashes(visits: Visited<unknown>[]): void {
  const byName = new Map(visits.map((visit) => [visit.name, visit]));
  for (const [{ host }, problem] of clashesOf(visits.flatMap(({ claims = [] }) => claims)))
    byName.get(host)?.errors.push(problem);
}

export async function visitAll<Result>(
  members: Member[],
  { parallel, track }: Reach,
  work: (visit: Visit) => Promise<Result>,
): Promise<Visited<Result>[]> {
  const visits = await track("Reading hosts", members.length, (advance) =>
    pLimit(parallel).map(members, async (member): Promise<Visited<Result>> => {
      const visit: Visit = {
        member,
        simulated: member.target.kind === "sim",
        errors: [],
        warnings: [...(member.warnings ?? [])],
      };
      const result = await work(visit).catch(
        (error: unknown) => void visit.errors.push(...problemsOf(error)),
      );
      advance();
      return {
        ...visit,
        result,
        name: hostName(member, visit.identity),
      };
    }),
  );
  refuseTwins(visits);
  visits.forEach(refuseStranger);
  refuseClashes(visits);
  return visits;
}

/** A time far ahead comes from a wrong clock, and says nothing of the age. */
function requireRecent(
  { target }: Member,
  takenAt: string,
  { milliseconds, text }: MaxAge,
  now: number,
): void {
  const age = now - Date.parse(takenAt);
  if (Math.abs(age) <= milliseconds) return;
  throw new Failure({
    summary: `${formatTarget(target)} was taken at ${takenAt}, which is ${age > 0 ? "older" : "further ahead"} than --max-age ${text}`,
    hint:
      age > 0
        ? "Take a new snapshot. If a job does that, see why it fails for this host."
        : "Correct the clock where it was taken.",
  });
}

/** Lends `use` the host, for reading only. */
export async function withHost<Result>(
  visit: Visit,
  { context, timeout, maxAge }: Reach,
  use: (host: Host) => Promise<Result>,
): Promise<Result> {
  const { target, sudo } = visit.member;
  const host = openHost(context, target, { sudo, timeout, disableTimeout: timeout, shielded: false });
  visit.simulated = host.simulated;
  visit.takenAt = host.takenAt;
  try {
    if (maxAge && host.takenAt !== undefined)
      requireRecent(visit.member, host.takenAt, maxAge, context.clock.now());
    return await use(host);
  } finally {
    await host.close();
  }
}

/** Reads each host, and keeps only what `digest` makes of it. */
export function survey<Result>(
  members: Member[],
  reach: Reach,
  needsOf: (member: Member) => Needs,
  digest: (observed: Observed, member: Member, visit: Visit) => Result | Promise<Result>,
): Promise<Visited<Result>[]> {
  return visitAll(members, reach, (visit) =>
    withHost(visit, reach, async (host) => {
      const observed = await observe(host, needsOf(visit.member));
      visit.identity = observed.identity;
      // ssh can log out while the plan is worked out.
      void host.close();
      await nextTurn();
      return digest(observed, visit.member, visit);
    }),
  );
}
