// The JSON documents that plan, drift, apply and revert make of their hosts.
import { findingFields, warningFields } from "../assess/host-fields.js";
import type { Planned } from "../assess/plan-host.js";
import { FORMAT_VERSION } from "../files/stored-json.js";
import type { HostPlan, Plan } from "../generated/plan.js";
import type { Context } from "../host/context.js";
import { storedTarget } from "../host/open.js";
import { formatTarget } from "../model/names/target.js";
import { timestamp } from "../util/clock.js";
import type { FinishedRun } from "./survey.js";

export function hostPlanOf(
  { fs }: Context,
  { name, entry, identity, simulated, takenAt, aliases, luns, errors, warnings: ofRun }: FinishedRun<unknown>,
  planned: Planned | undefined,
): HostPlan {
  const { operations = [], findings = [], warnings = [], mended, meantDisabled } = planned ?? {};
  return {
    name,
    status: errors.length > 0 ? "error" : operations.length > 0 ? "changes" : "in-sync",
    operations,
    ...findingFields(findings),
    mended,
    meantDisabled,
    ...warningFields([...ofRun, ...warnings]),
    errors,
    ...identity,
    readFrom: formatTarget(entry.target),
    target: entry.liveTarget && storedTarget(fs, entry.liveTarget),
    sudo: entry.sudo,
    groups: entry.groups.length > 0 ? entry.groups : undefined,
    simulated,
    snapshotTakenAt: takenAt,
    endpointAliases: aliases,
    luns,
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
