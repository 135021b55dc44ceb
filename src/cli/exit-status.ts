import type { HostPlan } from "../generated/plan.js";

export const EXIT = { done: 0, error: 1, differences: 2 } as const;

/** An error outranks a difference. */
export function exitStatusOf(hosts: Pick<HostPlan, "status">[], differencesCount: boolean): number {
  if (hosts.some(({ status }) => status === "error")) return EXIT.error;
  return differencesCount && hosts.some(({ status }) => status === "changes") ? EXIT.differences : EXIT.done;
}
