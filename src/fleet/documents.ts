// The JSON documents that plan, drift, apply and revert make of their hosts.
import type { Planned } from "../assess/planned.js";
import { FORMAT_VERSION } from "../files/stored-json.js";
import type { HostPlan, Plan } from "../generated/plan.js";
import type { Context } from "../host/context.js";
import { storedTarget } from "../host/open.js";
import { formatTarget } from "../model/target.js";
import { timestamp } from "../util/clock.js";
import type { Visited } from "./survey.js";

export function hostPlanOf(
  { fs }: Context,
  { name, member, identity, simulated, takenAt, errors, warnings: ofVisit }: Visited<unknown>,
  planned: Planned | undefined,
): HostPlan {
  const { operations = [], findings = [], warnings = [] } = planned ?? {};
  return {
    name,
    status: errors.length > 0 ? "error" : operations.length > 0 ? "changes" : "in-sync",
    operations,
    findings,
    warnings: [...new Set([...ofVisit, ...warnings])],
    errors,
    ...identity,
    readFrom: formatTarget(member.target),
    target: member.liveTarget && storedTarget(fs, member.liveTarget),
    sudo: member.sudo,
    groups: member.groups.length > 0 ? member.groups : undefined,
    simulated,
    snapshotTakenAt: takenAt,
  };
}

export function planDocument(
  { clock }: Context,
  kind: Plan["kind"],
  hosts: HostPlan[],
  fleet: boolean,
): Plan {
  return { formatVersion: FORMAT_VERSION, hosts, kind, createdAt: timestamp(clock), fleet };
}
