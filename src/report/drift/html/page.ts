import { failingFindings } from "../../../assess/deviations.js";
import type { DriftReport } from "../../../assess/drift/drift.js";
import type { Finding, HostPlan, Plan } from "../../../generated/plan.js";
import { count } from "../../../util/text.js";
import { warningTexts } from "../../shared/fold.js";
import {
  acceptedFindings,
  differs,
  driftHeadline,
  findingCount,
  findingsWithCode,
  isAiling,
  matchingHosts,
  objectCount,
  withStatus,
} from "../../shared/headline.js";
import { markup, type Markup } from "../../shared/markup.js";
import { withoutRepeats } from "../../shared/repeats.js";
import { provenance } from "../../shared/wording.js";
import { rebootTitle, sinceTitle } from "../wording.js";
import { grid } from "./grid.js";
import { allPathsUsable, LEGEND, pathPicture } from "./path-picture.js";
import { portSection } from "./ports.js";
import { STYLESHEET } from "./stylesheet.js";
import { differenceTables, findingTables, hostChangeTables, rebootTables } from "./tables.js";

function totals(plan: Plan): Markup {
  const { hosts } = plan;
  const sum = (amountOf: (host: HostPlan) => number | undefined): number =>
    hosts.reduce((total, host) => total + (amountOf(host) ?? 0), 0);
  const accepted = acceptedFindings(hosts).length;
  const figures: [number, string, string][] = [
    [objectCount(findingsWithCode(hosts, "lun-unreachable")), "LUNs without I/O", "bad"],
    [objectCount(findingsWithCode(hosts, "path-unhealthy")), "paths down", "bad"],
    [matchingHosts(hosts).filter((host) => !isAiling(host)).length, "hosts in sync", "good"],
    [hosts.filter(differs).length, "hosts with drift", "bad"],
    [withStatus(hosts, "error").length, "hosts not checked", "bad"],
    [sum((host) => host.differences?.length), "differences", "bad"],
    [sum((host) => host.reboot?.length), "changes at reboot", "warn"],
    [findingCount(plan), "findings", "warn"],
    [accepted, "findings accepted", "plain"],
  ];
  const items = figures.map(
    ([amount, label, tone]) =>
      markup`<li class="${amount > 0 ? tone : "plain"}"><b>${amount}</b>${amount === 1 ? label.replace(/s\b/, "") : label}</li>`,
  );
  return markup`<ul class="totals">${items}</ul>`;
}

function section(id: string, title: string, parts: Markup[]): Markup {
  return markup`<section id="${id}"><h2>${title}</h2>\n${parts.length > 0 ? parts : markup`<p class="soft">Nothing.</p>`}</section>\n`;
}

function pictures({ plan, details }: DriftReport): Markup[] {
  const hosts = [...details].map(([name, { topology }]) => {
    const healthy = allPathsUsable(topology);
    const luns = count(
      topology.reduce((sum, { devices }) => sum + devices.length, 0),
      "LUN",
    );
    const open = (!healthy || details.size === 1) && markup` open`;
    return markup`<details${open}><summary><b>${name}</b>: ${luns}, ${healthy ? "every path usable" : "some paths carry no I/O"}</summary>${pathPicture(topology, plan.hosts.find((host) => host.name === name)?.endpointAliases)}</details>\n`;
  });
  return hosts.length > 0 ? [LEGEND, ...hosts] : [];
}

/** One file that needs no script and loads nothing. */
export function driftHtml(report: DriftReport): string {
  const { plan } = report;
  const hosts = withoutRepeats(plan);
  const isDead = (finding: Finding): boolean => failingFindings([finding], ["lun-unreachable"]).length > 0;
  const dead = findingTables(plan.hosts, isDead);
  const notices = [
    ...plan.hosts.flatMap(({ name, errors }) =>
      errors.slice(0, 10).map(({ summary }) => markup`<p class="notice bad"><b>${name}</b>: ${summary}</p>`),
    ),
    ...warningTexts(plan.hosts).map((warning) => markup`<p class="notice warn">${warning}</p>`),
  ];
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>scsicfg: ${driftHeadline(plan)}</title>
<style>${STYLESHEET}</style>
</head>
<body>
<header id="summary"><h1>${driftHeadline(plan)}</h1>
<p class="soft">${[`scsicfg drift${report.strict ? " --strict" : ""}, ${plan.createdAt}.`, ...provenance(plan)].join(" ")}</p>
${totals(plan)}${notices}</header>
${dead.length > 0 && section("unreachable", "LUNs without I/O", dead)}${section("differences", "Differences", differenceTables(hosts))}${plan.hosts.some(({ since }) => since) && section("since", sinceTitle(plan.hosts), hostChangeTables(plan.hosts))}${section("reboot", rebootTitle(hosts), rebootTables(hosts))}
${section(
  "findings",
  "Findings",
  findingTables(hosts, (finding) => !isDead(finding)),
)}
${section("settings", "Hosts and settings", [grid(report)])}${section("ports", "Array ports", portSection(report))}${section("paths", "Path health", pictures(report))}</body>
</html>
`.text;
}
