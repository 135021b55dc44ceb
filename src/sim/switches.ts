import { definitions } from "../../schema/sim-host.schema.json";
import type { SimState } from "../generated/sim-host.js";
import { Failure } from "../model/diagnostics.js";
import { didYouMean } from "../util/nearest.js";

/** Each open question's switch. Its first value is the default. */
export const SWITCHES = new Map(Object.entries(definitions.Switches.properties));

/** Takes `name=value` pairs. */
export function assignSwitches(state: SimState, assignments: string[]): void {
  for (const assignment of assignments) {
    const [name = "", value = ""] = assignment.split("=");
    const values = SWITCHES.get(name)?.enum;
    if (!values) {
      throw new Failure({
        code: "invalid-option",
        summary: `There is no switch ${name}`,
        hint: didYouMean(name, SWITCHES.keys()) ?? `They are ${[...SWITCHES.keys()].join(", ")}.`,
      });
    }
    if (!values.includes(value))
      throw new Failure({
        code: "invalid-option",
        summary: `${name} cannot be "${value}"`,
        hint: `Its values are ${values.join(", ")}.`,
      });
    Object.assign(state.switches, { [name]: value });
  }
}

export function describeSwitches({ switches }: SimState): string[] {
  const chosen = new Map(Object.entries(switches) as [string, string][]);
  return [...SWITCHES].flatMap(([name, { description, enum: values }]) => [
    `${name}=${chosen.get(name) ?? values[0] ?? ""}`,
    `    ${description}: ${values.join(", ")}`,
  ]);
}
