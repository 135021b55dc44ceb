import type { HostPlan, Plan, StepResult } from "../../generated/plan.js";
import { HEALTH_CODES } from "../../model/finding-codes.js";
import { commandLine, shellWord } from "../../scsimgr/quoting.js";
import { count, listSome, numberRanges, visible } from "../../util/text.js";
import { ailments, unknownIo } from "../shared/headline.js";
import { joinWrapped, table, type TextOptions } from "../shared/style.js";
import { findingsSection } from "../shared/text-sections.js";

/** A longer group of steps is only counted, so that the reason stays in sight. */
const MOST_STEPS = 10;
const MOST_RANGES = 4;

const STEP_GROUPS: [StepResult["outcome"], string][] = [
  ["done", "Done"],
  ["unconfirmed", "Answered, but not read back"],
  ["ineffective", "Answered as a success, but did not stick"],
  ["failed", "Failed"],
  ["unknown", "Unknown (sent, and never answered)"],
  ["not-tried", "Not tried"],
];

const OUTCOME_WORDS = {
  changed: "changed",
  "in-sync": "in sync",
  failed: "failed",
  "not-tried": "not tried",
};

const labelOf = ({ name, simulated }: HostPlan): string => (simulated ? `${name} (simulated)` : name);
const doneSteps = ({ result }: HostPlan): number =>
  result?.steps.filter(({ outcome }) => outcome === "done").length ?? 0;
const sentAny = ({ result }: HostPlan): boolean =>
  result?.steps.some(({ outcome }) => outcome !== "not-tried") ?? false;

function failureLines(host: HostPlan, { style, verbose }: TextOptions): string[] {
  if (!sentAny(host)) return ["", style.bold(style.red(visible(`Nothing was changed on ${labelOf(host)}.`)))];
  const steps = host.operations.map(({ argv }, index) => ({
    argv,
    number: index + 1,
    ...host.result?.steps[index],
  }));
  const lines = STEP_GROUPS.flatMap(([outcome, title]) => {
    const group = steps.filter((step) => step.outcome === outcome);
    if (!verbose && group.length > MOST_STEPS) {
      const ranges = listSome(numberRanges(group.map(({ number }) => number)), MOST_RANGES);
      return `  ${title}: ${group.length} (steps ${ranges})`;
    }
    const listed = group.map(({ number, argv, effect }) => {
      const partly = outcome === "failed" && effect === "some" ? "  (it changed something all the same)" : "";
      return `    ${number}. ${visible(commandLine(argv))}${partly}`;
    });
    return group.length === 0 ? [] : [`  ${title}:`, ...listed];
  });
  const rollback =
    host.result?.rollback &&
    (host.result.rollback === "done"
      ? "Rolled back: these steps are undone."
      : "The rollback did not finish: its errors say what is left in place.");
  const answered = steps.filter(({ outcome }) => outcome === "unconfirmed").length;
  const head = `Stopped on ${labelOf(host)}: ${doneSteps(host)} of ${count(steps.length, "operation")} done${answered > 0 ? `, and ${answered} answered` : ""}.`;
  return ["", style.bold(style.red(visible(head))), ...lines, ...(rollback ? [`  ${rollback}`] : [])];
}

function fleetLines(hosts: HostPlan[], ailing: string): string[] {
  const rows = hosts.map((host) => [
    labelOf(host),
    OUTCOME_WORDS[host.result?.outcome ?? "not-tried"] +
      (host.result?.rollback === "done" ? ", rolled back" : ""),
    host.operations.length === 0 ? "" : `${doneSteps(host)} of ${host.operations.length}`,
  ]);
  const totals = Object.entries(OUTCOME_WORDS).map(
    ([outcome, word]) => `${hosts.filter(({ result }) => result?.outcome === outcome).length} ${word}`,
  );
  return [
    "",
    ...table([["HOST", "RESULT", "STEPS DONE"], ...rows]),
    "",
    visible(totals.join(", ") + (ailing && `; ${ailing}`)),
  ];
}

/** What an apply or a revert did. */
export function resultText({ hosts, journal, journalRun }: Plan, options: TextOptions): string {
  const failed = hosts.filter(({ result }) => result?.outcome === "failed");
  const lines =
    hosts.length > 1 && failed.length > 0 && !hosts.some(sentAny)
      ? ["", options.style.bold(options.style.red("No host was changed."))]
      : failed.flatMap((host) => failureLines(host, options));
  const unhealthy = hosts.map((host) => ({
    ...host,
    mended: [],
    unjudged: sentAny(host) ? unknownIo([host]) : [],
    findings: sentAny(host) ? host.findings.filter(({ code }) => HEALTH_CODES.includes(code)) : [],
  }));
  const ailing = ailments(unhealthy);
  const [only] = hosts;
  if (hosts.length > 1) lines.push(...fleetLines(hosts, ailing));
  else if (only?.result?.outcome === "changed") {
    const summary = `Applied ${count(only.operations.length, "operation")} on ${labelOf(only)}, and read the result back${ailing && `: ${ailing}`}.`;
    lines.push("", options.style[ailing ? "yellow" : "green"](visible(summary)));
  }
  if (journal !== undefined) {
    const run = journalRun === undefined ? "" : ` --run ${journalRun}`;
    const undoable = hosts.some((host) => sentAny(host) && host.result?.rollback !== "done");
    lines.push(
      visible(undoable ? `To undo: scsicfg revert ${shellWord(journal)}${run}` : `Journal: ${journal}`),
    );
  }
  return joinWrapped(
    [...findingsSection("Paths that carry no I/O, as last read", unhealthy, options), ...lines],
    options,
  );
}
