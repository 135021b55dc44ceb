// What is reported of a host and not acted on.
import type { Finding } from "../generated/plan.js";
import { catalogue } from "../model/catalogue.js";
import { positionOf } from "../model/diagnostics.js";
import { VALUE_CODES } from "../model/finding-codes.js";
import { Forecast } from "../model/forecast.js";
import { type Level, providerOf } from "../model/hierarchy.js";
import { parseScope } from "../model/scope.js";
import { type AttributeValues, isSetting, RESET, runsInherited, sameValue } from "../model/values.js";
import { nameOf } from "../objects/subjects.js";
import type { Goals } from "../plan/goals.js";
import type { Projection } from "../plan/projection.js";
import { showValue } from "../util/text.js";
import { healthOf } from "./health.js";
import { gather, type Note } from "./notes.js";
import { changeAtBoot } from "./reboot.js";

function noteValue(
  goals: Goals,
  forecast: Forecast,
  level: Level,
  name: string,
  values: AttributeValues,
  note: Note,
): void {
  const goal = goals.valueGoal(level, name);
  const running = showValue(values.current);
  if (values.saved !== "" && !goal?.saved) {
    const what =
      name === "alias"
        ? `The alias ${showValue(values.saved)}`
        : `${name}, saved as ${showValue(values.saved)},`;
    note(level.key, { code: "unmanaged", attribute: name, message: `${what} is not in the file` });
  }
  if (level.lun && values.saved === "" && values.default !== "" && !goal && !runsInherited(name, values)) {
    const message = `${name} runs as ${running} and inherits ${showValue(values.default)}`;
    note(level.key, {
      code: "pending",
      attribute: name,
      message,
      hint: `The LUN waits for its next first open, or has a run-time override. \`saved: { ${name}: default }\` on it settles both.`,
    });
  }
  // A file that was written before the catalogue had the attribute did not get this finding.
  if (catalogue.get(name)?.optIn && !goal && values.saved + values.default === "") return;
  const booted = changeAtBoot(forecast, level, name, values);
  if (booted !== undefined) {
    const message = `${name} runs as ${running}, and the next boot makes it ${showValue(booted)}`;
    note(level.key, {
      code: "lost-at-reboot",
      attribute: name,
      message,
      source: positionOf(goal?.runtime?.source),
    });
  }
}

/** The level whose value reaches the LUN. One that the LUN has not saved may only wait for an open: see `pending`. */
function sourceOfValue(forecast: Forecast, lun: Level, name: string): Level | undefined {
  const values = forecast.valuesOf(lun, name);
  if (values?.saved) return lun;
  const provider = values && providerOf(lun, name);
  return provider && forecast.ownerOf(provider, name);
}

function noteShadows(goals: Goals, forecast: Forecast, level: Level, note: Note): void {
  for (const [name, { saved, runtime }] of goals.values.get(level) ?? []) {
    const declared = runtime ?? saved;
    if (!declared || declared.value === RESET) continue;
    for (const lun of level.covers) {
      const owner = sourceOfValue(forecast, lun, name);
      if (!owner || owner.depth <= level.depth || goals.isDeclaredBelow(lun, level, name)) continue;
      if (goals.isDoomed(owner) || goals.valueGoal(owner, name)) continue;
      const value = forecast.valuesOf(owner, name)?.current ?? "";
      if (sameValue(name, value, declared.value)) continue;
      const where = owner.lun ? "the LUN itself" : nameOf(owner.object);
      note(lun.key, {
        code: "shadowed",
        attribute: name,
        message: `${name} ${showValue(declared.value)} of ${nameOf(level.object)} is hidden by an undeclared ${showValue(value)} on ${where}`,
        hint: `Declare that value, or reset it with \`${name}: default\`.`,
        source: positionOf(declared.source),
      });
    }
  }
}

function noteUndeclared(goals: Goals, level: Level, note: Note): void {
  if (level.lun?.disabled && !goals.states.has(level.key)) {
    note(level.key, {
      code: "unmanaged",
      message: "A disabled LUN is not in the file",
      hint: "The stack may have disabled it to protect its data.",
    });
  }
  if (level.object.kind !== "scope" || goals.scopes.has(level.key) || goals.isShipped(level)) return;
  const parts = parseScope(level.key);
  if (!parts)
    note(level.key, {
      code: "unmanaged",
      message: "A scope that lacks its padding, and so covers no LUN, is not in the file",
      hint: "Only `prune: true` removes it: a name in the file always means the padded scope.",
    });
  else if (parts.type !== undefined)
    note(level.key, { code: "unmanaged", message: "An added scope is not in the file" });
}

function noteLevel(goals: Goals, forecast: Forecast, level: Level, noteAny: Note): void {
  const note: Note = (object, finding) =>
    noteAny(object, finding, level.object.kind === "path" ? level.object.device : undefined);
  const { lun } = level;
  for (const code of lun?.unreadable && lun.isDisk && !lun.gone ? VALUE_CODES : [])
    note(level.key, { code, unjudged: true, message: "The attributes of a disk cannot be read" });
  noteUndeclared(goals, level, note);
  noteShadows(goals, forecast, level, note);
  level.attributes.forEach((read, name) => {
    const values = forecast.valuesOf(level, name, read) ?? read;
    const hasOwnValue =
      values.saved !== "" || (values.current !== values.default && !goals.mayBeBuiltIn(level, name));
    if (hasOwnValue && isSetting(name, values)) noteValue(goals, forecast, level, name, values, note);
  });
}

/** On the host as the projection shows it. */
export function findingsOf(goals: Goals, projection: Projection): Finding[] {
  const forecast = projection.values;
  const noted = gather((note) => {
    for (const level of goals.managedLevels())
      if (!goals.isDoomed(level)) noteLevel(goals, forecast, level, note);
    for (const { device, paths } of goals.observed.luns.values())
      for (const { address, disabled } of paths)
        if (disabled && !goals.states.has(address))
          note(address, { code: "unmanaged", message: "Disabled paths are not in the file" }, device);
  });
  return [...goals.findings, ...healthOf(projection, goals.isMeantDisabled), ...noted];
}
