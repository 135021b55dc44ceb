import type { PlannedChange } from "../../apply/apply-host.js";
import { requireFresh } from "../../apply/checks.js";
import type { Approval } from "../../apply/consent.js";
import { touchedHosts, type JournalRun } from "../../apply/journal/read.js";
import { notingUndone } from "../../apply/rollback/undone.js";
import { FleetChecks } from "../../assess/checks/fleet-checks.js";
import { healthFindings } from "../../assess/health.js";
import { assessHost, planGoals, withFreshHealth } from "../../assess/planned.js";
import type { Audit, Plan } from "../../generated/plan.js";
import type { Context } from "../../host/context.js";
import { recordedIdentity, type HostIdentity } from "../../model/host-identity.js";
import { joinNeeds, type Needs } from "../../model/needs.js";
import type { Observed } from "../../model/observed.js";
import { claimsOf } from "../../plan/identifiers.js";
import { lunsUnderMovingParents, needsOfFile, needsOfOperations } from "../../plan/needs.js";
import { planOperations } from "../../plan/order/operations.js";
import { resolveGoals } from "../../plan/resolve/resolve.js";
import type { SentStep } from "../../plan/revert/applied-changes.js";
import { planRevert, requireNoConflict } from "../../plan/revert/revert.js";
import { checksFor } from "../compare.js";
import { recallFor } from "../history.js";
import type { Choice, Inventory, Member } from "../inventory.js";
import { hostName } from "../survey.js";
import { storedMembers } from "./stored-hosts.js";

/** Where a change's operations come from: a file, a saved plan or a journal. */
export interface ChangeSource extends Pick<Inventory, "fleet" | "members"> {
  command: "apply" | "revert";
  approval: Approval;
  /** The YAML files that were read. */
  files?: string[];
  /** A saved plan's own record. */
  plannedBy?: Audit;
  /** Is told of each host as it is planned. */
  checks?: FleetChecks;
  needsOf: (member: Member) => Needs;
  plan: (observed: Observed, member: Member) => PlannedChange;
  /** Who the host must be. */
  identityOf?: (member: Member) => HostIdentity | undefined;
}

export function changeFromFile(
  { fs, clock }: Context,
  inventory: Inventory,
  approval: Approval,
): ChangeSource {
  const { fleet, members, files } = inventory;
  const now = clock.now();
  const checks = checksFor(inventory, now);
  return {
    command: "apply",
    approval,
    fleet,
    members,
    files,
    checks,
    needsOf: ({ desired }) => joinNeeds(needsOfFile(desired), checks.needs),
    plan(observed, member) {
      const { desired } = member;
      const name = hostName(member, observed.identity);
      const goals = resolveGoals(desired, observed, recallFor(fs, observed.identity));
      const steps = planOperations(goals);
      checks.note(name, desired, goals, steps);
      return {
        ...planGoals(desired, goals, now, steps),
        assess(later, toCome) {
          const laterGoals = resolveGoals(desired, later);
          const laterSteps = toCome && planOperations(laterGoals);
          checks.note(name, desired, laterGoals, laterSteps);
          return [
            ...assessHost(desired, laterGoals, now, laterSteps),
            ...(checks.judge().get(name)?.findings ?? []),
          ];
        },
        claims: claimsOf(name, goals),
        watched: lunsUnderMovingParents(goals, steps.operations),
        replan: (readBack) => planOperations(resolveGoals(desired, readBack)).operations,
      };
    },
  };
}

export function changeFromSavedPlan({ hosts, fleet, audit }: Plan, choice: Choice): ChangeSource {
  const saved = storedMembers(hosts, fleet, choice);
  return {
    command: "apply",
    approval: "saved-plan",
    plannedBy: audit,
    fleet,
    members: [...saved.keys()],
    identityOf: (member) => recordedIdentity(saved.get(member) ?? {}),
    needsOf: (member) => needsOfOperations(saved.get(member)?.operations ?? []),
    plan(observed, member) {
      const { operations = [], findings = [], warnings = [] } = saved.get(member) ?? {};
      requireFresh(operations, observed);
      const assess: PlannedChange["assess"] = (later, toCome) =>
        withFreshHealth(findings, choice.context.clock.now(), later, toCome);
      return { operations, findings: assess(observed, operations), warnings, assess };
    },
  };
}

export function changeFromJournal(
  file: string,
  run: JournalRun,
  choice: Choice,
  approval: Approval,
  skipChanged: boolean,
): ChangeSource {
  const journaled = storedMembers(touchedHosts(run), run.fleet, choice);
  const stepsOf = (member: Member): SentStep[] => [...(journaled.get(member)?.steps.values() ?? [])];
  return {
    command: "revert",
    approval,
    fleet: run.fleet,
    members: [...journaled.keys()],
    identityOf: (member) => journaled.get(member),
    needsOf: (member) => needsOfOperations(stepsOf(member).map(({ operation }) => operation)),
    plan(observed, member) {
      const wayBack = planRevert(stepsOf(member), observed);
      if (!skipChanged) requireNoConflict(wayBack);
      const onUndone = notingUndone(choice.context, file, run, stepsOf(member), wayBack);
      return {
        ...wayBack,
        findings: healthFindings(observed, wayBack.operations),
        assess: healthFindings,
        onUndone,
      };
    },
  };
}
