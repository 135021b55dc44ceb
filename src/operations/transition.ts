// What the operations share that take an object from one state to another.
import type { ObjectState, Operation, Subject } from "../generated/plan.js";
import type { Observed } from "../model/observed.js";
import type { SubjectOf } from "../objects/object-kind.js";
import { nameOf, stateOf } from "../objects/subjects.js";
import type { StepVerdict } from "./operation-type.js";

const TRANSITIONS = {
  enable: { phase: "enable", before: "disabled", after: "enabled" },
  disable: { phase: "disable", before: "enabled", after: "disabled" },
  ddr_add: { phase: "add", before: "absent", after: "present" },
  ddr_del: { phase: "delete", before: "present", after: "absent" },
} as const;

export type TransitionVerb = keyof typeof TRANSITIONS;

export type Transition<Own extends TransitionVerb, Kind extends Subject["kind"]> = Operation & {
  verb: Own;
  object: SubjectOf<Kind>;
  before: ObjectState;
  after: ObjectState;
};

/** The fields that follow from the verb. */
export const transitionOf = (verb: TransitionVerb): (typeof TRANSITIONS)[TransitionVerb] => TRANSITIONS[verb];

export function isTransition({ verb, phase, before, after, changes }: Operation): boolean {
  const [, own] = Object.entries(TRANSITIONS).find(([name]) => name === verb) ?? [];
  return changes.length === 0 && phase === own?.phase && before === own.before && after === own.after;
}

export function unexpectedState(
  host: Observed,
  { object, before }: Transition<TransitionVerb, Subject["kind"]>,
): string[] {
  const state = stateOf(host, object);
  return state === before ? [] : [`${nameOf(object)} is ${state ?? "gone"}; the plan saw it ${before}`];
}

export function verifyState(
  host: Observed,
  { object, before, after }: Transition<TransitionVerb, Subject["kind"]>,
): StepVerdict {
  const state = stateOf(host, object);
  return {
    misses: state === after ? [] : [`${nameOf(object)}: wanted ${after}, got ${state ?? "nothing"}`],
    effect: state === before ? "none" : "some",
  };
}
