import { failingFindings } from "../../assess/deviations.js";
import { type DriftReport, settingLabel } from "../../assess/drift/drift.js";
import type { HostPlan } from "../../generated/plan.js";
import { groupBy } from "../../util/grouping.js";
import { findingAdvice, findingLabel, findingText, foldFindings } from "../shared/findings.js";
import { ailments, driftHeadline } from "../shared/headline.js";
import { markup, type Markup } from "../shared/markup.js";
import { provenance } from "../shared/wording.js";
import {
  DIFFERENCE_TITLES,
  differenceText,
  foldDifferences,
  foldHostChanges,
  foldReboot,
  hostChangeText,
  REBOOT_TITLE,
  rebootText,
  sinceTitle,
} from "./wording.js";

const MOST_NAMES = 20;

interface Case {
  name: string;
  verdict?: "failure" | "error";
  lines: string[];
}

function casesOf(host: HostPlan, { details, plan }: DriftReport): Case[] {
  const errors = host.errors.flatMap(({ summary, quote = [] }) => [summary, ...quote]);
  const differences = groupBy(
    foldDifferences([host]).flatMap(([, folds]) => folds),
    ({ sample }) => settingLabel(sample.object, sample.setting),
  );
  const settings = [...(details.get(host.name)?.settings.keys() ?? [])].map((name): Case => {
    const lines = (differences.get(name) ?? []).map(
      (fold) => `${DIFFERENCE_TITLES[fold.sample.kind]}: ${differenceText(fold, false, MOST_NAMES)}`,
    );
    return { name, verdict: lines.length > 0 ? "failure" : undefined, lines };
  });
  const findings = [...groupBy(foldFindings([host]), ({ sample }) => findingLabel(sample))].map(
    ([code, folds]): Case => ({
      name: `finding: ${code}`,
      verdict: failingFindings([folds[0].sample], plan.failOn ?? []).length > 0 ? "failure" : undefined,
      lines: folds.map((fold) =>
        [findingText(fold, false, MOST_NAMES), findingAdvice(fold.sample) ?? []].flat().join(". "),
      ),
    }),
  );
  return [
    {
      name: "the host can be read and compared",
      verdict: errors.length > 0 ? "error" : undefined,
      lines: errors,
    },
    ...settings,
    ...findings,
  ];
}

const text = (lines: string[]): Markup[] => lines.map((line) => markup`${line}\n`);

function counts(cases: Case[]): Markup {
  const amount = (verdict: Case["verdict"]): number =>
    cases.filter((testCase) => testCase.verdict === verdict).length;
  return markup`tests="${cases.length}" failures="${amount("failure")}" errors="${amount("error")}"`;
}

function caseXml(host: string, { name, verdict, lines }: Case): Markup {
  const body = verdict
    ? markup`<${verdict} message="${lines[0]}">${text(lines)}</${verdict}>`
    : lines.length > 0 && markup`<system-out>${text(lines)}</system-out>`;
  return markup`    <testcase classname="${host}" name="${name}">${body}</testcase>\n`;
}

/** A suite for each host, and a test case for each setting. */
export function driftJunit(report: DriftReport): string {
  const suites = report.plan.hosts.map((host) => ({ host, cases: casesOf(host, report) }));
  const ailing = ailments(report.plan.hosts);
  const suiteXml = suites.map(({ host, cases }) => {
    const reboot = foldReboot([host]).map((fold) => `${REBOOT_TITLE} ${rebootText(fold, false, MOST_NAMES)}`);
    const moved = foldHostChanges([host]).map(
      (fold) => `${sinceTitle([host])}: ${hostChangeText(fold, false, MOST_NAMES)}`,
    );
    const alone = { ...report.plan, hosts: [host] };
    const notes = [driftHeadline(alone), ...provenance(alone), ...host.warnings, ...reboot, ...moved];
    return markup`  <testsuite name="${host.name}" ${counts(cases)} timestamp="${report.plan.createdAt.slice(0, 19)}">
${cases.map((testCase) => caseXml(host.name, testCase))}    <system-out>${text(notes)}</system-out>
  </testsuite>\n`;
  });
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="scsicfg drift${ailing && `: ${ailing}`}" ${counts(suites.flatMap(({ cases }) => cases))}>
${suiteXml}</testsuites>\n`.text;
}
