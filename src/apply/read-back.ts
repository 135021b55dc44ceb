// What a read-back must read, and what it makes of the steps.
import type { Problem } from "../model/failure.js";
import { ioDependsOnValues } from "../model/io.js";
import type { Focus, Observed } from "../model/observed.js";
import { nonBlankLines } from "../model/text.js";
import { isSwitch, lunOf } from "../plan/subjects.js";
import { diagnose } from "../scsimgr/diagnose.js";
import { commandLine } from "../scsimgr/quoting.js";
import { StepLog, type Step } from "./journal/step-log.js";
import { verify } from "./verify.js";

function stepFailure({ number, operation, result }: Step, what: string, hint?: string): Problem {
  const quote = result.outcome === "ineffective" ? undefined : nonBlankLines(result.reply || "(no output)");
  return {
    summary: `Step ${number}, \`${commandLine(operation.argv)}\`, ${what}`,
    quote,
    hint,
    source: operation.source,
  };
}

/** What shows whether `sent` did their work, and what `upcoming` would do. */
export function focusOf(observed: Observed, sent: Step[], upcoming: Step[]): Focus {
  const focus: Focus = {
    settings: false,
    values: new Set(),
    paths: new Set(),
    pathValues: new Set(),
    ports: false,
    health: false,
    lunStates: false,
  };
  for (const [steps, areUpcoming] of [
    [sent, false],
    [upcoming, true],
  ] as const) {
    for (const { operation } of steps) {
      const lun = lunOf(observed, operation.object);
      const { kind } = operation.object;
      if (kind === "port") focus.ports = true;
      else if (!lun) focus.settings ||= !("device" in operation.object);
      else if (!isSwitch(operation) && kind === "lun") focus.values.add(lun.device);
      else {
        if (!isSwitch(operation)) focus.pathValues.add(lun.device);
        const isOwn = kind === "lun";
        focus.paths.add(lun.device);
        focus.lunStates ||= isOwn || lun.disabled;
        // Without a WWID, only its attributes tell a LUN from its replacement.
        if (lun.wwid === "" || (areUpcoming && (isOwn || ioDependsOnValues(lun))))
          focus.values.add(lun.device);
      }
    }
  }
  return focus;
}

/** Records what the reading shows of each step, and gives the steps that did not stick. `found` is the host before any. */
export function settle(log: StepLog, steps: Step[], observed: Observed, found: Observed): Problem[] {
  const verdicts = verify(
    observed,
    steps.map(({ operation }) => operation),
    found,
  );
  return steps.flatMap((step, index) => {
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
      return stepFailure(
        step,
        `did not stick. ${misses.join("; ")}`,
        "The host may limit this setting, or something else writes it too.",
      );
    } else if (result.outcome === "unconfirmed") log.record(step, { ...result, outcome: "done" });
    return [];
  });
}

export function refusalOf(failed: Step): Problem {
  const { status = 0, reply = "" } = failed.result;
  const what = status === 0 ? "failed: the host did not confirm it" : `failed with exit status ${status}`;
  const cause = diagnose(failed.operation.argv, status, reply);
  if (!cause)
    return stepFailure(failed, what, "Mend the cause and apply again: finished steps are not repeated.");
  return { ...cause, ...stepFailure(failed, `${what}. ${cause.summary}`, cause.hint) };
}
