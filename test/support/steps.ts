import { disk } from "./in-memory.js";

// Operations with only the fields that the rules of order and safety look at.

export const lunObject = (instance) => ({ kind: "lun", device: disk(instance), wwid: `0x${instance}` });
export const pathObject = (instance) => ({
  ...lunObject(instance),
  kind: "path",
  path: `0/2/1/0.0x5.0x${instance}`,
});
export const PORT_OBJECT = { kind: "port", port: "0x50060e8006d7f900", path: "0/2/1/0.0x50060e8006d7f900" };
export const scopeObject = (scope = "/escsi/esdisk/0x0") => ({ kind: "scope", scope });
export const shown = (current, saved = "") => ({ current, saved, default: "8" });

/** A `save_attr` of these values, over a running 8. */
export function writeOf(object, values, facts = {}) {
  const changes = Object.entries(values).map(([attribute, value]) => ({
    attribute,
    value,
    before: shown("8"),
    after: shown(value, value),
  }));
  return { verb: "save_attr", phase: "write", object, changes, risks: [], ...facts };
}
