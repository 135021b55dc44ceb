// The objects of a plan, which is plain data, and the levels of a host that they stand for.
import type { LunAtRisk, Operation, Subject } from "../generated/plan.js";
import { driverKey, GLOBAL_KEY, portLevelKey, type Level } from "../model/hierarchy.js";
import type { Lun, Observed, Path, TargetPort } from "../model/observed.js";
import type { AttributeValues } from "../model/values.js";
import { showValue } from "../util/text.js";

/** What tells a LUN from its replacement. */
export function identityOf({ device, wwid, vendor, product, attributes }: Lun): {
  device: string;
  wwid: string;
  inquiry?: string;
} {
  if (wwid !== "") return { device, wwid };
  return {
    device,
    wwid,
    inquiry: [vendor, product, attributes.get("serial_number")?.current].filter(Boolean).join(" "),
  };
}

export function lunSubject(lun: Lun): Subject {
  return { kind: "lun", ...identityOf(lun) };
}

export function pathSubject(lun: Lun, path: string): Subject {
  return { kind: "path", path, ...identityOf(lun) };
}

export function portSubject({ name, via }: TargetPort): Subject {
  return { kind: "port", port: name, path: via };
}

export function subjectOf(level: Level): Subject {
  if (level.lun) return lunSubject(level.lun);
  if (level.pathOf) return pathSubject(level.pathOf, level.key);
  if (level.port) return portSubject(level.port);
  if (level.kind === "scope") return { kind: "scope", scope: level.key };
  return level.kind === "driver" ? { kind: "driver", driver: level.driver ?? "" } : { kind: "global" };
}

/** Its level's key. */
export function keyOf(object: Subject): string {
  switch (object.kind) {
    case "global":
      return GLOBAL_KEY;
    case "driver":
      return driverKey(object.driver);
    case "scope":
      return object.scope;
    case "lun":
      return object.device;
    case "path":
      return object.path;
    case "port":
      return portLevelKey(object.port);
  }
}

/** Names one attribute of an object or, without one, the object's state. */
export function partKey(object: Subject, attribute = ""): string {
  return `${keyOf(object)}\n${attribute}`;
}

/** The object in a sentence. */
export function nameOf(object: Subject): string {
  if (object.kind === "scope") return `scope "${object.scope}"`;
  return object.kind === "path" ? `path ${object.path}` : keyOf(object);
}

/** Whether it enables or disables. */
export function isStateChange({ verb }: Operation): boolean {
  return verb === "enable" || verb === "disable";
}

export function emptiesIdentifier({ verb, changes }: Operation): boolean {
  return verb === "set_devid" && changes[0]?.value === "";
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

export function pathOf(observed: Observed, object: Subject): Path | undefined {
  return object.kind === "path"
    ? lunOf(observed, object)?.paths.find(({ address }) => address === object.path)
    : undefined;
}

export function shownValues(
  observed: Observed,
  object: Subject,
  attribute: string,
): AttributeValues | undefined {
  if (object.kind === "global") return observed.global.get(attribute);
  if (object.kind === "driver") return observed.drivers.get(object.driver)?.get(attribute);
  if (object.kind === "scope") return observed.scopes.get(object.scope)?.get(attribute);
  if (object.kind === "port") return observed.ports.get(object.port)?.attributes?.get(attribute);
  return (object.kind === "path" ? pathOf(observed, object) : lunOf(observed, object))?.attributes?.get(
    attribute,
  );
}

/** Nothing if the LUN or path is gone. */
export function stateOf(
  observed: Observed,
  object: Subject,
): "present" | "absent" | "enabled" | "disabled" | undefined {
  if (object.kind === "scope") return observed.scopes.has(object.scope) ? "present" : "absent";
  const switchable = object.kind === "path" ? pathOf(observed, object) : lunOf(observed, object);
  return switchable && (switchable.disabled ? "disabled" : "enabled");
}

/** A LUN by every name under which a person may know it. */
export function lunLabel({ device, wwid, alias }: LunAtRisk): string {
  const names = [alias === undefined ? "" : showValue(alias), wwid].filter(Boolean);
  return `${device}${names.length > 0 ? ` (${names.join(", ")})` : ""}`;
}

/** The same for one LUN on every host that shares it. */
export function lunIdentity(host: string, object: Subject | Pick<Lun, "device" | "wwid">): string {
  return "device" in object ? object.wwid || `${host} ${object.device}` : `${host} `;
}
