import type { HostPlan, Plan } from "../../generated/plan.js";
import { count, listSome } from "../../util/text.js";
import {
  differenceCount,
  differs,
  driftHeadline,
  failingOf,
  findingsWithCode,
  objectCount,
  unknownIo,
  unreachableCount,
  withStatus,
} from "../shared/headline.js";
import { nagiosLine, type NagiosState } from "./nagios-line.js";

export function nagiosState(plan: Plan): NagiosState {
  const { hosts } = plan;
  if (unreachableCount(hosts, true) > 0) return "CRITICAL";
  if (withStatus(hosts, "error").length > 0 || unknownIo(hosts).some(({ open }) => open)) return "UNKNOWN";
  const warns = withStatus(hosts, "changes").length > 0 || unreachableCount(hosts, false) > 0;
  return warns ? "WARNING" : "OK";
}

function named(label: string, hosts: HostPlan[]): string[] {
  const names = hosts.map(({ name }) => name);
  return hosts.length > 0 ? [`${label} ${listSome(names, 6)}`] : [];
}

export function driftNagios(plan: Plan): string {
  const { hosts } = plan;
  const [failed, drifted] = [withStatus(hosts, "error"), hosts.filter(differs)];
  const open = unreachableCount(hosts, true);
  const sentences = [
    ...named(
      `${count(open, "open LUN")} without I/O on`,
      hosts.filter((host) => unreachableCount([host], true) > 0),
    ),
    driftHeadline(plan),
    ...(hosts.length > 1 ? [...named("Not checked:", failed), ...named("Drift:", drifted)] : []),
    ...(failed[0]?.errors.slice(0, 1).map(({ summary }) => summary) ?? []),
    ...(hosts.some(({ simulated }) => simulated) ? ["Simulated"] : []),
  ];
  return nagiosLine(nagiosState(plan), sentences.join(". "), {
    hosts: hosts.length,
    hosts_not_checked: failed.length,
    differences: differenceCount(hosts),
    open_luns_unreachable: open,
    closed_luns_unreachable: unreachableCount(hosts, false),
    paths_down: objectCount(findingsWithCode(hosts, "path-unhealthy")),
    failing_findings: failingOf(plan).length,
  });
}
