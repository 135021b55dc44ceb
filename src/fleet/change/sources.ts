import type { PlannedChange } from "../../apply/apply-host.js";
import { requireFresh } from "../../apply/checks.js";
import type { Approval } from "../../apply/consent.js";
import { type JournalRun, touchedHosts } from "../../apply/journal/read.js";
import { notingUndone } from "../../apply/rollback/undone.js";
import { FleetChecks } from "../../assess/checks/fleet-checks.js";
import { healthFindings } from "../../assess/health.js";
import { warningsIn } from "../../assess/host-fields.js";
import { planHost, withFreshHealth } from "../../assess/plan-host.js";
import { configIfValid } from "../../config/if-valid.js";
import type { HostConfig } from "../../config/load.js";
import type { Audit, Plan } from "../../generated/plan.js";
import type { Context } from "../../host/context.js";
import { storedTarget } from "../../host/open.js";
import type { Warning } from "../../model/diagnostics.js";
import { type HostIdentity, recordedIdentity } from "../../model/names/host-identity.js";
import { joinNeeds, type ReadRequest } from "../../model/needs.js";
import type { Observed } from "../../model/observed.js";
import type { SentStep } from "../../operations/applied-changes.js";
import { lunsUnderMovingParents, needsOfFile, needsOfOperations, needsOfRevert } from "../../plan/needs.js";
import { withEarlyDisables } from "../../plan/order/early-disables.js";
import { planOperations } from "../../plan/order/operations.js";
import { claimsOf } from "../../plan/resolve/identifier-goals.js";
import { resolveGoals, resolveWhatFits } from "../../plan/resolve/resolve.js";
import { planRevert, requireNoConflict } from "../../plan/revert/revert.js";
import { stillDeclaredWarnings } from "../../plan/revert/still-declared.js";
import { recallFor } from "../history.js";
import type { Choice, HostEntry, Inventory } from "../inventory.js";
import { hostName } from "../survey.js";
import { storedEntries } from "./stored-hosts.js";

/** Where a change's operations come from: a file, a saved plan or a journal. */
export interface ChangeSource extends Pick<Inventory, "fleet" | "entries"> {
  command: "apply" | "revert";
  approval: Approval;
  /** The YAML files that were read. */
  files?: string[];
  /** A saved plan's own record. */
  plannedBy?: Audit;
  /** Is told of each host as it is planned. */
  checks?: FleetChecks;
  needsOf: (entry: HostEntry) => ReadRequest;
  plan: (observed: Observed, entry: HostEntry) => PlannedChange;
  /** Who the host must be. */
  identityOf?: (entry: HostEntry) => HostIdentity | undefined;
}

export function changeFromFile(
  { fs, clock }: Context,
  inventory: Inventory,
  approval: Approval,
): ChangeSource {
  const { fleet, entries, files } = inventory;
  const now = clock.now();
  const checks = new FleetChecks(inventory.allHosts, now);
  return {
    command: "apply",
    approval,
    fleet,
    entries,
    files,
    checks,
    needsOf: ({ desired }) => joinNeeds(needsOfFile(desired), checks.needs),
    plan(observed, entry) {
      const { desired } = entry;
      const name = hostName(entry, observed.identity);
      const goals = resolveGoals(desired, observed, recallFor(fs, observed.identity));
      const request = { desired, now, fleet: { checks, name } };
      const { operations, findings, warnings, mended, meantDisabled } = planHost(goals, {
        ...request,
        moment: "afterPlan",
      });
      return {
        operations,
        findings,
        warnings,
        mended,
        meantDisabled,
        assess: (later, toCome) => [
          ...planHost(resolveGoals(desired, later), { ...request, moment: toCome ? "afterPlan" : "now" })
            .findings,
          ...(checks.judge().get(name)?.findings ?? []),
        ],
        claims: claimsOf(name, goals),
        watched: lunsUnderMovingParents(goals, operations),
        replan: (readBack) => planOperations(resolveGoals(desired, readBack)).operations,
      };
    },
  };
}

export function changeFromSavedPlan({ hosts, fleet, audit }: Plan, choice: Choice): ChangeSource {
  const saved = storedEntries(hosts, fleet, choice, "the saved plan");
  return {
    command: "apply",
    approval: "saved-plan",
    plannedBy: audit,
    fleet,
    entries: [...saved.keys()],
    identityOf: (entry) => recordedIdentity(saved.get(entry) ?? {}),
    needsOf: (entry) => needsOfOperations(saved.get(entry)?.operations ?? []),
    plan(observed, entry) {
      const host = saved.get(entry);
      // An earlier release put the disable of a LUN after the steps that take its I/O.
      const operations = withEarlyDisables(observed, host?.operations ?? []);
      requireFresh(operations, observed);
      const assess: PlannedChange["assess"] = (later, toCome) =>
        withFreshHealth(host ?? { findings: [] }, choice.context.clock.now(), later, toCome);
      return {
        operations,
        findings: assess(observed, operations),
        mended: host?.mended,
        meantDisabled: host?.meantDisabled,
        warnings: host ? warningsIn(host) : [],
        assess,
      };
    },
  };
}

/** A journal that was copied with its folder still leads to the simulated hosts of the original. */
function otherTargetWarnings(choice: Choice, entry: HostEntry, { target }: HostConfig): Warning[] {
  if (!target || target.kind === "snapshot" || choice.target !== undefined) return [];
  const { fs } = choice.context;
  const [used, declared] = [storedTarget(fs, entry.target), storedTarget(fs, target)];
  if (used === declared) return [];
  const summary = `This revert goes to ${used}, and the file names ${declared}. --target chooses another target.`;
  return [{ code: "other-target", summary }];
}

export function changeFromJournal(
  file: string,
  run: JournalRun,
  choice: Choice,
  approval: Approval,
  skipChanged: boolean,
): ChangeSource {
  const journaled = storedEntries(touchedHosts(run), run.fleet, choice, "the journal");
  // A revert needs no file, so one that is missing or wrong says nothing.
  const yaml = configIfValid(choice.context.fs, choice.file);
  const stepsOf = (entry: HostEntry): SentStep[] => [...(journaled.get(entry)?.steps.values() ?? [])];
  return {
    command: "revert",
    approval,
    fleet: run.fleet,
    entries: [...journaled.keys()],
    identityOf: (entry) => journaled.get(entry),
    needsOf: (entry) => needsOfRevert(stepsOf(entry)),
    plan(observed, entry) {
      const revertPlan = planRevert(stepsOf(entry), observed);
      if (!skipChanged) requireNoConflict(revertPlan);
      const onUndone = notingUndone(choice.context, file, run, stepsOf(entry), revertPlan);
      const config = yaml?.hosts.find(({ name }) => !yaml.fleet || name === entry.name);
      const ofFile = config
        ? [
            ...otherTargetWarnings(choice, entry, config),
            ...stillDeclaredWarnings(resolveWhatFits(config.desired, observed), revertPlan.operations),
          ]
        : [];
      return {
        ...revertPlan,
        warnings: [...revertPlan.warnings, ...ofFile],
        findings: healthFindings(observed, revertPlan.operations),
        assess: healthFindings,
        onUndone,
      };
    },
  };
}
