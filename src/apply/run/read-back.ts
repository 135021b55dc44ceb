// What a read-back must read, and what it makes of the steps.
import type { Operation, StepResult } from "../../generated/plan.js";
import { IDENTIFIER } from "../../model/device-identifier.js";
import type { Problem } from "../../model/diagnostics.js";
import type { ReadList } from "../../model/needs.js";
import { type Lun, type Observed, wasRead } from "../../model/observed.js";
import { buildHierarchy } from "../../objects/hierarchy.js";
import { lunOf } from "../../objects/subjects.js";
import { emptiesIdentifier } from "../../operations/identifier.js";
import { isStateChange } from "../../operations/state.js";
import { readsOf } from "../../operations/types.js";
import { Projection } from "../../plan/projection.js";
import { mayTakeIo, writesPolicy } from "../../plan/safety/io-steps.js";
import { diagnose } from "../../scsimgr/diagnose.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { nonBlankLines } from "../../util/text.js";
import { type Step, StepLog } from "../journal/step-log.js";
import { verify } from "./verify.js";

const CANNOT_EMPTY =
  "This host cannot empty an identifier, so the old state cannot be restored: the device keeps its text. All steps but those that empty one are done.";

function whyIneffective(operation: Operation, { got }: Pick<StepResult, "got">): string {
  if (!emptiesIdentifier(operation))
    return "The host may limit this setting, or something else writes it too.";
  return got?.[IDENTIFIER]?.current === ""
    ? "The identifier is empty now, and the reply differs from the one before the apply. So that earlier reply may have held an identifier. Revert again to restore it."
    : CANNOT_EMPTY;
}

function stepFailure({ number, operation, result }: Step, what: string, hint?: string): Problem {
  return {
    code: "step-failed",
    summary: `Step ${number}, \`${commandLine(operation.argv)}\`, ${what}`,
    quote: result.outcome === "ineffective" ? undefined : nonBlankLines(result.reply || "(no output)"),
    hint,
    source: operation.source,
  };
}

/** Each step with the LUNs whose paths it is about, or whose I/O it bears on. */
function withLunsConcerned(observed: Observed, steps: Step[]): [Operation, Lun[]][] {
  const operations = steps.map(({ operation }) => operation);
  // The reading may be from before a scope was added, or after it was deleted.
  const scopes = operations.flatMap(({ object }) => (object.kind === "scope" ? object.scope : []));
  const projection = new Projection(observed, () => buildHierarchy(observed, scopes));
  const lunsOf = (operation: Operation): Lun[] => {
    const { object } = operation;
    if (isStateChange(operation) || object.kind === "path") return [lunOf(observed, object) ?? []].flat();
    // A LUN whose weights were not read has no I/O that a policy could give, and none that it may take.
    if (writesPolicy(operation))
      return projection.lunsUnder(object).filter(({ paths }) => paths.some(wasRead));
    return mayTakeIo(operation) ? projection.lunsUnder(object) : [];
  };
  return operations.map((operation) => [operation, lunsOf(operation)]);
}

const changesLunState = (operation: Operation): boolean =>
  isStateChange(operation) && operation.object.kind === "lun";

/** What shows a LUN's paths, its state, and that it is still the same LUN. */
function pathReads({ device, disabled, wwid }: Lun, operation: Operation): ReadList {
  const list: ReadList = [["paths", device]];
  if (disabled || changesLunState(operation)) list.push(["lunStates"]);
  // Without a WWID, only its attributes tell a LUN from its replacement.
  if (wwid === "") list.push(["lunValues", device]);
  return list;
}

/** Weights count only under one policy, so the two are read together. */
function weightReads({ device, paths }: Lun): ReadList {
  return paths.some(wasRead)
    ? [
        ["lunValues", device],
        ["pathValues", device],
      ]
    : [];
}

/** What shows whether steps that were sent did their work. */
export function readsToVerify(observed: Observed, steps: Step[]): ReadList {
  return withLunsConcerned(observed, steps).flatMap(([operation, luns]) => [
    ...readsOf(operation),
    ...luns.flatMap((lun) => [
      ...pathReads(lun, operation),
      ...(isStateChange(operation) ? [] : weightReads(lun)),
    ]),
  ]);
}

/** What shows whether steps that are yet to be sent would take I/O. */
export function readsToJudge(observed: Observed, steps: Step[]): ReadList {
  return withLunsConcerned(observed, steps).flatMap(([operation, luns]): ReadList => [
    ...readsOf(operation).filter(([topic]) => topic !== "identifier"),
    // A LUN's values say whether it is open, which policy it has, and which path it is locked to.
    ...luns.flatMap((lun) => [
      ...pathReads(lun, operation),
      ...weightReads(lun),
      ["lunValues", lun.device] as const,
    ]),
  ]);
}

/** Records what the reading shows of each step, and gives the steps that did not stick. `found` is the host before any. */
export function settle(log: StepLog, steps: Step[], observed: Observed, found: Observed): Problem[] {
  const verdicts = verify(
    observed,
    steps.map(({ operation }) => operation),
    found,
  );
  return steps.flatMap((step, index): Problem | [] => {
    const { misses = [], mayBeHidden, ...seen } = verdicts[index] ?? {};
    const { result } = step;
    step.readBack = misses.length === 0;
    if (result.outcome === "failed") log.record(step, { ...result, ...seen });
    else if (misses.length > 0) {
      log.record(step, {
        ...result,
        ...(mayBeHidden ? {} : seen),
        outcome: result.outcome === "unconfirmed" ? "failed" : "ineffective",
      });
      const problem = stepFailure(
        step,
        `did not stick. ${misses.join("; ")}`,
        whyIneffective(step.operation, seen),
      );
      return { ...problem, code: "step-ineffective" };
    } else if (result.outcome === "unconfirmed") log.record(step, { ...result, outcome: "done" });
    return [];
  });
}

export function refusalOf(failed: Step): Problem {
  const { status = 0, reply = "" } = failed.result;
  const what = status === 0 ? "failed: the host did not confirm it" : `failed with exit status ${status}`;
  const cause = diagnose(failed.operation.argv, status, reply);
  if (!cause)
    return stepFailure(
      failed,
      what,
      emptiesIdentifier(failed.operation)
        ? CANNOT_EMPTY
        : "Fix the cause and apply again: finished steps are not repeated.",
    );
  return { ...cause, ...stepFailure(failed, `${what}. ${cause.summary}`, cause.hint), code: cause.code };
}
