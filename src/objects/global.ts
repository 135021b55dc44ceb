// The SCSI stack as a whole.
import type { ObjectKind, SubjectOf } from "./object-kind.js";

export const GLOBAL_KEY = "global";

export const globalKind: ObjectKind<SubjectOf<"global">> = {
  noun: "stack",
  section: "global",
  isOptIn: false,
  key: () => GLOBAL_KEY,
  name: () => GLOBAL_KEY,
  selector: () => [],
  driver: () => undefined,
  isWellFormed: () => true,
  placements: (host) => [{ object: { kind: "global" }, attributes: host.global, depth: 0 }],
  reads: () => [["settings"]],
  attributes: (host) => host.global,
  state: () => undefined,
  identityChange: () => undefined,
};
