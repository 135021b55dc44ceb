// What can be asked of an object of any kind.
import type { ObjectState, Operation, Subject } from "../generated/plan.js";
import type { LunRef } from "../model/names/lun-ref.js";
import type { Lun, Observed } from "../model/observed.js";
import type { AttributeValues } from "../model/values.js";
import { kindOf } from "./kinds.js";

export const keyOf = (object: Subject): string => kindOf(object).key(object);
export const nameOf = (object: Subject): string => kindOf(object).name(object);
export const selectorOf = (object: Subject): string[] => kindOf(object).selector(object);
export const driverOf = (object: Subject): string | undefined => kindOf(object).driver(object);

export function stateOf(host: Observed, object: Subject): ObjectState | undefined {
  return kindOf(object).state(host, object);
}

export function identityChange(host: Observed, object: Subject): string | undefined {
  return kindOf(object).identityChange(host, object);
}

export function shownValues(host: Observed, object: Subject, attribute: string): AttributeValues | undefined {
  return kindOf(object).attributes(host, object)?.get(attribute);
}

/** Names one attribute of an object or, without one, the object's state. */
export function partKey(object: Subject, attribute = ""): string {
  return `${keyOf(object)}\n${attribute}`;
}

/** The keys of the objects on which a verb is used. */
export function keysOf(operations: Operation[], verb: Operation["verb"]): Set<string> {
  return new Set(operations.filter((step) => step.verb === verb).map(({ object }) => keyOf(object)));
}

/** The device of a LUN or of a path's LUN. Empty for other objects. */
export function deviceOf(object: Subject): string {
  return "device" in object ? object.device : "";
}

export function lunOf(observed: Observed, object: Subject): Lun | undefined {
  return observed.luns.get(deviceOf(object));
}

/** The LUN of a step or a difference. It has no names if that is about another kind of object. */
export function lunRefOf(host: string, object: Subject, alias = ""): LunRef {
  return { host, device: deviceOf(object), alias, wwid: "wwid" in object ? object.wwid : "" };
}
