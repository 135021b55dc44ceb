import type { HistoryChange, HistoryRun } from "../../assess/history.js";
import type { Audit } from "../../generated/plan.js";
import { nameOf } from "../../objects/subjects.js";
import { typeOf } from "../../operations/types.js";
import { showValue, visible } from "../../util/text.js";
import { joinWrapped, table, type TextOptions } from "../shared/style.js";
import { cutUnlessVerbose } from "../shared/text-sections.js";

const COMMIT_DIGITS = 12;

function commitText({ commit, modified }: Audit): string[] {
  return commit === undefined
    ? []
    : [`commit ${commit.slice(0, COMMIT_DIGITS)}${modified ? " (files modified)" : ""}`];
}

function changeRow({ host, object, setting, outcome, rollback, undone, ...values }: HistoryChange): string[] {
  const { before, after, savedBefore, savedAfter, verb } = values;
  const notes = [
    ...(verb === "set_attr" ? ["until reboot"] : []),
    ...(savedBefore === savedAfter || typeOf({ verb }).name === "identifier"
      ? []
      : [`saved ${showValue(savedBefore ?? "")} -> ${showValue(savedAfter ?? "")}`]),
    ...(outcome === "done" ? [] : [`outcome: ${outcome}`]),
    ...(rollback ? ["rollback"] : []),
    ...(undone ? ["since undone"] : []),
  ];
  const name = nameOf(object) + (object.kind === "path" ? ` of ${object.device}` : "");
  return [
    host,
    name,
    `${setting} ${showValue(before)} -> ${showValue(after)}${notes.length > 0 ? ` (${notes.join("; ")})` : ""}`,
  ];
}

function runLines(run: HistoryRun, options: TextOptions): string[] {
  const { time = "(no time)", command, user, by, job, message, plannedBy, journal } = run;
  const head = [`${time.replace(/\.\d+Z$/, "Z")}  ${command} by ${user ?? by}`, ...commitText(run)].join(
    ", ",
  );
  const facts = {
    message,
    job,
    "planned by": plannedBy && [plannedBy.user, plannedBy.job, plannedBy.message].filter(Boolean).join(", "),
    journal: `${journal}${run.run > 1 ? `, run ${run.run}` : ""}`,
  };
  return [
    options.style.bold(visible(head)),
    ...Object.entries(facts).flatMap(([label, text]) => (text ? visible(`  ${label}: ${text}`) : [])),
    ...cutUnlessVerbose(table(run.changes.map(changeRow)), options).map((line) => `    ${line}`),
  ];
}

export function historyText(runs: HistoryRun[], options: TextOptions): string {
  return runs.map((run) => joinWrapped(runLines(run, options), options)).join("\n");
}
