import type { FindingCode } from "../generated/plan.js";

/** Those that follow from the host alone, whatever a file says. */
export const HEALTH_CODES: readonly FindingCode[] = ["lun-unreachable", "path-unhealthy"];

/** Those that can be ruled out only if every host was read. */
export const FLEET_CODES: readonly FindingCode[] = ["port-overcommitted", "hosts-disagree"];

/** Those that follow from the values of a LUN. */
export const VALUE_CODES: readonly FindingCode[] = ["shadowed", "pending", "lost-at-reboot", "unmanaged"];

/** The worst first. */
export const FINDING_CODES: readonly FindingCode[] = [
  ...HEALTH_CODES,
  "port-overcommitted",
  "low-redundancy",
  "hosts-disagree",
  "undeclared-product",
  "expired",
  "no-match",
  ...VALUE_CODES,
];
