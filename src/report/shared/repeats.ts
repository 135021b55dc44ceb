import { splitFinding } from "../../assess/notes.js";
import type { Difference, Finding, FindingCode, HostPlan, Plan } from "../../generated/plan.js";
import { partKey } from "../../objects/subjects.js";
import { groupBy } from "../../util/grouping.js";
import { isNews } from "./findings.js";

// One fact can be a difference, a change at the next boot and two findings. People are told of it once.

/** What follows from a LUN having no I/O. */
const IMPLIED_BY_NO_IO: FindingCode[] = ["path-unhealthy", "low-redundancy", "unmanaged"];

/** With what the next boot makes of the value, where that is not the saved one. */
export type ShownDifference = Difference & { afterBoot?: string };

function withBootValues({ differences, reboot = [] }: HostPlan): ShownDifference[] | undefined {
  const booted = new Map(
    reboot.map(({ object, attribute, afterBoot }) => [partKey(object, attribute), afterBoot]),
  );
  return differences?.map((difference) => {
    const afterBoot = booted.get(partKey(difference.object, difference.setting));
    return afterBoot === difference.saved ? difference : { ...difference, afterBoot };
  });
}

/** The paths of the LUNs that have no I/O since several have failed, and not for the loss of a whole HBA or port. */
function pathsOfDeadLuns({ findings }: HostPlan): Set<string> {
  const dead = new Set(
    findings.flatMap((finding) =>
      finding.code === "lun-unreachable" && !isNews(finding) ? finding.objects : [],
    ),
  );
  const failed = findings.flatMap(({ failed, lost, objects, luns = [] }) =>
    failed && lost === undefined ? objects.map((path, index) => ({ path, lun: luns[index] ?? "" })) : [],
  );
  return new Set(
    [...groupBy(failed, ({ lun }) => lun)].flatMap(([lun, own]) =>
      dead.has(lun) && own.length > 1 ? own.map(({ path }) => path) : [],
    ),
  );
}

function toldOnce(host: HostPlan, failOn: FindingCode[]): HostPlan {
  const told = new Set(host.differences?.map(({ object, setting }) => partKey(object, setting)));
  const isFirstTime = (key: string): boolean => !told.has(key) && told.add(key).has(key);
  const dead = new Set([
    ...host.findings.flatMap(({ code, objects }) => (code === "lun-unreachable" ? objects : [])),
    ...pathsOfDeadLuns(host),
  ]);
  const untold = (finding: Finding): Finding[] => {
    const { code, attribute } = finding;
    const isImplied = IMPLIED_BY_NO_IO.includes(code) && !failOn.includes(code);
    const isUntold = (object: string): boolean =>
      attribute === undefined ? !(isImplied && dead.has(object)) : isFirstTime(`${object}\n${attribute}`);
    return splitFinding(finding, isUntold).flatMap(([isKept, part]) => (isKept ? part : []));
  };
  // These explain the exit status or the plan, so they are the ones to stay.
  const matters = (finding: Finding): boolean =>
    finding.accepted !== undefined || failOn.includes(finding.code) || isNews(finding);
  const first = host.findings.filter(matters).flatMap(untold);
  const reboot = host.reboot?.filter(({ object, attribute }) => isFirstTime(partKey(object, attribute)));
  return {
    ...host,
    differences: withBootValues(host),
    reboot,
    findings: [...first, ...host.findings.filter((finding) => !matters(finding)).flatMap(untold)],
  };
}

/** A difference goes before a change at the next boot, and that before a finding. */
export function withoutRepeats({ hosts, failOn = [] }: Plan): HostPlan[] {
  return hosts.map((host) => toldOnce(host, failOn));
}
