// One line, as the Monitoring Plugins' convention has it.
import type { HostPlan, Plan } from "../../generated/plan.js";
import { count, listSome, shorten, visible } from "../../util/text.js";
import {
  differenceCount,
  driftHeadline,
  failingOf,
  findingsWithCode,
  objectCount,
  unreachableCount,
  withStatus,
} from "../shared/headline.js";

export const NAGIOS_STATUS = { OK: 0, WARNING: 1, CRITICAL: 2, UNKNOWN: 3 } as const;
type State = keyof typeof NAGIOS_STATUS;

/** NRPE passes on 1,024 bytes, and the performance data must fit. */
const LONGEST_TEXT = 700;

export function nagiosState(plan: Plan): State {
  const { hosts } = plan;
  if (unreachableCount(hosts, true) > 0) return "CRITICAL";
  if (withStatus(hosts, "error").length > 0) return "UNKNOWN";
  const warns = withStatus(hosts, "changes").length > 0 || unreachableCount(hosts, false) > 0;
  return warns ? "WARNING" : "OK";
}

/** A bar would start the performance data, and Nagios turns a semicolon into a colon. */
export function nagiosLine(state: State, text: string, figures: Record<string, number> = {}): string {
  const words = shorten(visible(text).replaceAll("|", "\\x7c").replaceAll(";", ","), LONGEST_TEXT);
  const data = Object.entries(figures).map(([label, amount]) => ` ${label}=${amount};;;0`);
  return `SCSICFG ${state} - ${words}${data.length > 0 ? " |" : ""}${data.join("")}\n`;
}

function named(label: string, hosts: HostPlan[]): string[] {
  const names = hosts.map(({ name }) => name);
  return hosts.length > 0 ? [`${label} ${listSome(names, 6)}`] : [];
}

export function driftNagios(plan: Plan): string {
  const { hosts } = plan;
  const [failed, drifted] = [withStatus(hosts, "error"), withStatus(hosts, "changes")];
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
