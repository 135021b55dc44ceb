import type { LunTable } from "../../assess/lun-table.js";
import type { Finding, HostPlan, LunDetail, Operation } from "../../generated/plan.js";
import { deviceOf } from "../../objects/subjects.js";

/** Gives what names LUNs their alias, WWID and use, and keeps only the named ones in the host's table. */
export function withLunDetails(host: HostPlan): HostPlan {
  const { luns: table, operations, differences = [], reboot = [], since } = host;
  if (!table) return host;
  const named: LunTable = {};
  const detailsOf = (names: string[]): LunDetail[] =>
    [...new Set(names)].flatMap((name) => {
      const detail = Object.hasOwn(table, name) ? table[name] : undefined;
      return detail ? (named[name] = detail) : [];
    });
  const detailed = (finding: Finding): Finding => {
    const lunDetails = detailsOf([...finding.objects, ...(finding.luns ?? [])]);
    return { ...finding, lunDetails: lunDetails.length > 0 ? lunDetails : undefined };
  };
  const withUseAtRisk = (step: Operation): Operation => ({
    ...step,
    use: table[deviceOf(step.object)]?.use,
    lunsAtRisk: step.lunsAtRisk?.map((lun) => ({ ...lun, use: detailsOf([lun.device])[0]?.use })),
  });
  detailsOf([
    ...[...operations, ...differences, ...reboot, ...(since?.changes ?? [])].map(({ object }) =>
      deviceOf(object),
    ),
    ...operations.flatMap(({ luns, lunsAtNextOpen }) => [...luns, ...lunsAtNextOpen]),
    ...[...host.errors, ...(host.warningDetails ?? [])].flatMap(({ objects = [] }) => objects),
  ]);
  return {
    ...host,
    operations: operations.map((step) => (step.risks.length > 0 ? withUseAtRisk(step) : step)),
    findings: host.findings.map(detailed),
    mended: host.mended?.map(detailed),
    unjudged: host.unjudged?.map(detailed),
    luns: named,
  };
}
