import type { AffectedLun, WhatIf } from "../../assess/what-if.js";
import { shortDeviceName } from "../../model/names/addresses.js";
import { aliasNote } from "../../objects/endpoint-aliases.js";
import { groupBy } from "../../util/grouping.js";
import { count, type Text, visible } from "../../util/text.js";
import { withStatus } from "../shared/headline.js";
import { documentJson } from "../shared/json.js";
import { lossText, pointName } from "../shared/points.js";
import { joinLines, table, type TextOptions } from "../shared/style.js";
import { cutUnlessVerbose, headLines, section } from "../shared/text-sections.js";

const MOST_POINTS = 20;

function whatIfHeadline({ plan, outage, losses: { cutOff, unknown, points } }: WhatIf): string {
  const failed = withStatus(plan.hosts, "error").length;
  if (failed === plan.hosts.length) return "No host could be read";
  const unread =
    (unknown.length > 0 ? `; it cannot be told for ${lossText(unknown)}` : "") +
    (failed > 0 ? `; ${count(failed, "host")} could not be read` : "");
  if (!outage)
    return (
      (points.length > 0
        ? `${count(points.length, "single point")} of failure for ${lossText(cutOff)}`
        : "No single HBA or port cuts off a LUN that has several paths") + unread
    );
  const aliases = plan.hosts.map((host) => host.endpointAliases);
  const names = [
    ...outage.hbas.map((hba) => `HBA ${hba}${aliasNote(hba, ...aliases)}`),
    ...outage.ports.map((port) => `target port ${port}${aliasNote(port, ...aliases)}`),
  ];
  return `Without ${names.join(", ")}, ${cutOff.length > 0 ? lossText(cutOff) : "no LUN"} would lose I/O${unread}`;
}

function lunLines(luns: AffectedLun[], options: TextOptions): string[] {
  const rows = luns
    .toSorted((a, b) => Number(b.open) - Number(a.open))
    .map(({ host, device, alias, wwid, open }) => [
      host,
      shortDeviceName(device),
      alias || "-",
      wwid || "-",
      open ? "open" : "closed",
    ]);
  const lines = luns.length === 0 ? [] : table([["HOST", "DEVICE", "ALIAS", "WWID", "STATE"], ...rows]);
  return cutUnlessVerbose(lines, options).map((line) => `  ${line}`);
}

export function whatIfText(report: WhatIf, options: TextOptions): string {
  const { cutOff, unknown, onlyStandbyLeft, onePathLeft, alreadyDead, singlePath, points } = report.losses;
  const listed = (title: string, luns: AffectedLun[], how = options): string[] =>
    section(visible(`${title}: ${lossText(luns)}`), lunLines(luns, how), how);
  const shownPoints = options.verbose ? points : points.slice(0, MOST_POINTS);
  return joinLines([
    ...headLines(whatIfHeadline(report), report.plan, options),
    // Whoever asks about an outage must see every LUN that it cuts off.
    ...(report.outage ? listed("Left without I/O", cutOff, { ...options, verbose: true }) : []),
    ...shownPoints.flatMap((point) => listed(pointName(point, report.plan), point.cutOff)),
    ...(shownPoints.length < points.length
      ? ["", `And ${points.length - shownPoints.length} more points; --verbose lists all.`]
      : []),
    ...[...groupBy(unknown, ({ reason }) => reason)].flatMap(([reason, luns]) =>
      listed(`Cannot be told, since ${reason}`, luns),
    ),
    ...listed("Left with only standby paths, which the array may have to make active", onlyStandbyLeft),
    ...listed("Left with one path", onePathLeft),
    ...listed("With only one path, up or down", singlePath),
    ...listed("Already without I/O", alreadyDead),
  ]);
}

export function whatIfJson(report: WhatIf): Text {
  const { points, ...lists } = report.losses;
  const hosts = report.plan.hosts.map(
    ({ name, findings, warnings, warningDetails, errors, simulated, snapshotTakenAt }) => ({
      name,
      findings,
      warnings,
      warningDetails,
      errors,
      simulated,
      snapshotTakenAt,
    }),
  );
  return documentJson({
    formatVersion: report.plan.formatVersion,
    headline: whatIfHeadline(report),
    hosts,
    ...lists,
    points: points.map(({ kind, name, cutOff }) => ({ kind, name, cutOff })),
  });
}
