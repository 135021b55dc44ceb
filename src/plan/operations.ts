import type { Change, Operation, Subject } from "../generated/plan.js";
import type { Wish } from "../model/desired.js";
import { positionOf } from "../model/failure.js";
import { Forecast } from "../model/forecast.js";
import type { Level } from "../model/hierarchy.js";
import { RESET, sameValue, type Reading } from "../model/values.js";
import { writeArgv } from "../scsimgr/writes.js";
import type { Goals } from "./goals.js";
import { assessRisks } from "./risks.js";
import { lunSubject, subjectOf } from "./subjects.js";
import { decideValueWrites, type ValueWrite } from "./value-writes.js";

/** Make before break. */
export const PHASES: Operation["phase"][] = ["enable", "add", "write", "reset", "delete", "disable"];

const STATE_STEPS = {
  enable: { phase: "enable", before: "disabled", after: "enabled" },
  disable: { phase: "disable", before: "enabled", after: "disabled" },
  ddr_add: { phase: "add", before: "absent", after: "present" },
  ddr_del: { phase: "delete", before: "present", after: "absent" },
} as const;

const NO_READING: Reading = { current: "", default: "", saved: "" };

export function stateStep(verb: keyof typeof STATE_STEPS): Pick<Operation, "phase" | "before" | "after"> {
  return STATE_STEPS[verb];
}

function stateOperation(
  verb: keyof typeof STATE_STEPS,
  object: Subject,
  { source, reason }: Wish<unknown>,
): Operation {
  const luns = "device" in object ? [object.device] : [];
  const argv = writeArgv({ verb, object, changes: [] });
  return {
    argv,
    verb,
    ...stateStep(verb),
    object,
    changes: [],
    risks: [],
    luns,
    lunsAtNextOpen: [],
    source: positionOf(source),
    reason,
  };
}

/** Paths first, then LUNs. */
function switchOperations({ observed, states }: Goals, verb: "enable" | "disable"): Operation[] {
  const paths: Operation[] = [];
  const luns: Operation[] = [];
  const wanted = (key: string, disabled: boolean): Wish | undefined => {
    const wish = states.get(key);
    return wish?.value === `${verb}d` && disabled !== (verb === "disable") ? wish : undefined;
  };
  for (const lun of states.size > 0 ? observed.luns.values() : []) {
    for (const { address, disabled } of lun.paths) {
      const wish = wanted(address, disabled);
      if (wish)
        paths.push(
          stateOperation(verb, { kind: "path", path: address, device: lun.device, wwid: lun.wwid }, wish),
        );
    }
    const wish = wanted(lun.device, lun.disabled);
    if (wish) luns.push(stateOperation(verb, lunSubject(lun), wish));
  }
  return [...paths, ...luns];
}

function scopeOperations({ scopes, observed }: Goals, verb: "ddr_add" | "ddr_del"): Operation[] {
  const adding = verb === "ddr_add";
  const parentsFirst = [...scopes]
    .filter(([name, { value }]) => value === adding && observed.scopes.has(name) !== adding)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([scope, wish]) => stateOperation(verb, { kind: "scope", scope }, wish));
  return adding ? parentsFirst : parentsFirst.reverse();
}

/** Runs value writes on a forecast, in the order given, to learn what each does. */
class Rehearsal {
  readonly forecast = new Forecast();

  constructor(private readonly writes: Map<Level, ValueWrite[]>) {}

  /** One `save_attr` and one `set_attr` at most. */
  operations(level: Level, writes: ValueWrite[], phase: "write" | "reset"): Operation[] {
    return (["save", "set"] as const).flatMap((slot) => {
      const wishes = writes.flatMap((write) => (write[slot] ? [{ write, wish: write[slot] }] : []));
      if (wishes.length === 0) return [];
      const verb = slot === "save" ? "save_attr" : "set_attr";
      const object = subjectOf(level);
      const reached = { now: new Set<string>(), atNextOpen: new Set<string>() };
      const changes = wishes.map(({ write, wish }): Change => {
        const afterOwnSave = slot === "set" && write.save !== undefined;
        const before =
          (afterOwnSave ? this.forecast.reading(level, write.name) : level.attributes.get(write.name)) ??
          NO_READING;
        const reach = this.write(level, write.name, wish.value, slot === "save", reached);
        const after = this.forecast.reading(level, write.name) ?? NO_READING;
        return {
          attribute: write.name,
          value: wish.value,
          before,
          after,
          reach,
          source: positionOf(wish.source),
          reason: wish.reason,
        };
      });
      const { source, reason } = changes[0] ?? {};
      const argv = writeArgv({ verb, object, changes });
      return [
        {
          argv,
          verb,
          phase,
          object,
          changes,
          risks: [],
          luns: [...reached.now],
          lunsAtNextOpen: [...reached.atNextOpen],
          source,
          reason,
        },
      ];
    });
  }

  private write(
    level: Level,
    name: string,
    value: string,
    save: boolean,
    reached: Record<"now" | "atNextOpen", Set<string>>,
  ): Change["reach"] {
    const { forecast } = this;
    const luns = (level.lun ? [level] : level.covers).map((lun) => ({
      lun,
      before: forecast.reading(lun, name),
    }));
    forecast.write(level, name, value, save);
    const written = forecast.reading(level, name)?.current ?? "";
    const reach = { now: 0, atNextOpen: 0, keepOwn: 0 };
    for (const { lun, before } of luns) {
      const after = forecast.reading(lun, name);
      if (!before || !after) continue;
      const waits =
        after.default !== before.default && forecast.inherits(lun, name) && after.current !== after.default;
      const when = !sameValue(name, before.current, after.current) ? "now" : waits ? "atNextOpen" : undefined;
      if (when) reached[when].add(lun.key);
      if (when) reach[when]++;
      else if (!sameValue(name, after.current, written) && !this.willReset(lun, name)) reach.keepOwn++;
    }
    return reach;
  }

  /** Whether a later step takes away the value that a LUN has for now. */
  private willReset(lun: Level, name: string): boolean {
    const owner = this.forecast.ownerOf(lun, name);
    const write = owner && this.writes.get(owner)?.find((candidate) => candidate.name === name);
    return write?.save?.value === RESET && !write.set;
  }
}

export interface Steps {
  operations: Operation[];
  /** The host's values once they have run. */
  forecast: Forecast;
}

/** The operations that take a host to its goals, in the order that is safe. */
export function planOperations(goals: Goals): Steps {
  const writes = decideValueWrites(goals);
  const rehearsal = new Rehearsal(writes);
  const valueOperations = (phase: "write" | "reset", direction: 1 | -1): Operation[] =>
    [...writes]
      .sort(([a], [b]) => direction * (a.depth - b.depth))
      .flatMap(([level, all]) =>
        rehearsal.operations(
          level,
          all.filter(({ save }) => (save?.value === RESET) === (phase === "reset")),
          phase,
        ),
      );

  const operations = [
    ...switchOperations(goals, "enable"),
    ...scopeOperations(goals, "ddr_add"),
    ...valueOperations("write", -1),
    ...valueOperations("reset", 1),
    ...scopeOperations(goals, "ddr_del"),
    ...switchOperations(goals, "disable"),
  ];
  for (const [operation, risk] of assessRisks(goals.observed, operations)) operation.risks.push(risk);
  return { operations, forecast: rehearsal.forecast };
}
