import type { WhatIf } from "../../assess/what-if.js";
import type { Text } from "../../util/text.js";
import { documentJson } from "../shared/json.js";
import { withLunDetails } from "../shared/lun-details.js";
import { whatIfHeadline } from "./wording.js";

export function whatIfJson(report: WhatIf): Text {
  const { points, ...lists } = report.losses;
  const hosts = report.plan.hosts
    .map(withLunDetails)
    .map(({ name, findings, warnings, warningDetails, errors, simulated, snapshotTakenAt }) => ({
      name,
      findings,
      warnings,
      warningDetails,
      errors,
      simulated,
      snapshotTakenAt,
    }));
  return documentJson({
    formatVersion: report.plan.formatVersion,
    headline: whatIfHeadline(report),
    hosts,
    ...lists,
    points: points.map(({ kind, name, cutOff }) => ({ kind, name, cutOff })),
  });
}
