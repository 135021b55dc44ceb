import type { Operation, Risk } from "../generated/plan.js";
import type { Problem } from "../model/failure.js";
import { count, listSome } from "../model/text.js";
import { lunsAtRisk, RISKS } from "./risks.js";

/** The reasons to refuse a host's plan, given what `--allow` names. */
export function refusedRisks(host: string, operations: Operation[], allowed: readonly Risk[]): Problem[] {
  return [...lunsAtRisk(operations)]
    .filter(([risk]) => !allowed.includes(risk))
    .map(([risk, devices]) => ({
      summary: `Refused (${risk}): on ${host}, ${count(devices.length, "LUN")} ${RISKS[risk]}: ${listSome(devices, 8)}`,
      hint: `If that is meant, pass --allow ${risk}.`,
    }));
}

/**
 * What `--allow` accepts of the risks that a fresh reading shows. Where the plan marks a risk, it accepts those
 * LUNs and no others. Where the plan marks none, it can only be meant for what turns up, unless `markedOnly`.
 */
export function acceptance(
  operations: Operation[],
  allowed: readonly Risk[],
  markedOnly: boolean,
): (risk: Risk, device: string) => boolean {
  const marked = new Map([...lunsAtRisk(operations)].map(([risk, devices]) => [risk, new Set(devices)]));
  return (risk, device) => allowed.includes(risk) && (marked.get(risk)?.has(device) ?? !markedOnly);
}
