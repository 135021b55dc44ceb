// What a read-back must read, and what it makes of the steps.
import type { Operation, StepResult } from "../../generated/plan.js";
import { IDENTIFIER } from "../../model/device-identifier.js";
import type { Problem } from "../../model/diagnostics.js";
import { locksDown } from "../../model/io.js";
import { readEach, type ReadList } from "../../model/needs.js";
import { wasRead, type Lun, type Observed } from "../../model/observed.js";
import { emptiesIdentifier } from "../../operations/identifier.js";
import { isStateChange } from "../../operations/state.js";
import { readsOf } from "../../operations/types.js";
import { mayTakeIo } from "../../plan/safety/weighing.js";
import { diagnose } from "../../scsimgr/diagnose.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { nonBlankLines } from "../../util/text.js";
import { StepLog, type Step } from "../journal/step-log.js";
import { verify } from "./verify.js";

const CANNOT_EMPTY =
  "This host cannot empty an identifier, so the old state cannot be restored: the device keeps its text. All steps but those that empty one are done.";

function whyIneffective(operation: Operation, { got }: Pick<StepResult, "got">): string {
  if (!emptiesIdentifier(operation))
    return "The host may limit this setting, or something else writes it too.";
  return got?.[IDENTIFIER]?.current === ""
    ? "The device is empty now, and answers otherwise than before, so it may have had a text. Revert again to restore that."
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

/** The LUNs whose paths the step is about, or whose I/O it may take. */
function lunsConcerned(observed: Observed, operation: Operation): Lun[] {
  const { object, luns } = operation;
  if (!isStateChange(operation) && object.kind !== "path" && !mayTakeIo(operation)) return [];
  return ("device" in object ? [object.device] : luns).flatMap((device) => observed.luns.get(device) ?? []);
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

/** What shows whether a step that was sent did its work. */
export function readsToVerify(observed: Observed, { operation }: Step): ReadList {
  const ofLun = (lun: Lun): ReadList => [
    ...pathReads(lun, operation),
    ...(operation.changes.length > 0 ? weightReads(lun) : []),
  ];
  return [...readsOf(operation), ...lunsConcerned(observed, operation).flatMap(ofLun)];
}

/** What shows whether a step that is yet to be sent would take I/O. */
export function readsToJudge(observed: Observed, { operation }: Step): ReadList {
  const ofLun = (lun: Lun): ReadList => [
    ...pathReads(lun, operation),
    ...weightReads(lun),
    // They say whether it is open, and which path it is locked to.
    ...readEach("lunValues", changesLunState(operation) || locksDown(lun) ? [lun.device] : []),
  ];
  return [
    ...readsOf(operation).filter(([topic]) => topic !== "identifier"),
    ...lunsConcerned(observed, operation).flatMap(ofLun),
  ];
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
