import { createHash } from "node:crypto";
import type { FileSystem } from "../../files/file-system.js";
import { MEGABYTE, readText } from "../../files/read-text.js";
import { parseStored } from "../../files/stored-json.js";
import { validator } from "../../files/validators.js";
import type { JournalRecord } from "../../generated/journal.js";
import type { LunAtRisk, Operation } from "../../generated/plan.js";
import { Failure } from "../../model/diagnostics.js";
import type { HostIdentity } from "../../model/names/host-identity.js";
import { keyOf } from "../../objects/subjects.js";
import { holdsAValue, type SentStep } from "../../operations/applied-changes.js";
import { isIdentifierWrite } from "../../operations/identifier.js";
import { operationError } from "../../operations/types.js";
import { count } from "../../util/text.js";
import { endsItsRun, linesOf } from "./lines.js";
import type { Begin } from "./write.js";

export interface JournalStep extends SentStep {
  time?: string;
}

export interface JournalHost extends HostIdentity {
  name: string;
  target: string;
  sudo: boolean;
  groups: string[];
  /** An earlier release did not record them. */
  luns?: LunAtRisk[];
  /** By step number. A rollback's steps are not among them. */
  steps: Map<number, JournalStep>;
  rollbackSteps: Map<number, JournalStep>;
}

export interface JournalRun {
  number: number;
  id?: string;
  /** What names it in whichever file it stands. */
  key: string;
  begin: Begin;
  fleet: boolean;
  hosts: Map<string, JournalHost>;
}

const HINT = "Name a journal that `scsicfg apply` wrote, unedited. By default they are under .scsicfg/.";

/** Lines that do not name their run belong to the latest that has their host. */
function runOf(
  runs: JournalRun[],
  record: Exclude<JournalRecord, { type: "begin" }>,
): JournalRun | undefined {
  const undone = record.type === "end" ? record.undone : undefined;
  if (undone?.runKey !== undefined)
    return runs.findLast(({ key, hosts }) => key === undone.runKey && hosts.has(record.host));
  if (record.runId !== undefined)
    return runs.findLast(({ id }) => id === record.runId) ?? (undone && runs[undone.run - 1]);
  const unnamed = runs.filter(({ id }) => id === undefined);
  return (
    (record.type === "host" ? undefined : unnamed.findLast(({ hosts }) => hosts.has(record.host))) ??
    unnamed.at(-1)
  );
}

function markUndone(
  steps: JournalHost["steps"],
  { rollback, errors, undone }: Extract<JournalRecord, { type: "end" }>,
): void {
  // A rollback that does not list what it undid is of a release that left held values in place.
  const all = rollback && errors.length === 0 ? [...steps].filter(([, step]) => !holdsAValue(step)) : [];
  for (const number of undone?.steps ?? all.map(([each]) => each)) {
    const step = steps.get(number);
    if (step) step.undone = true;
  }
  for (const { step: number, attributes } of undone?.partly ?? []) {
    const step = steps.get(number);
    if (step) step.undoneAttributes = [...(step.undoneAttributes ?? []), ...attributes];
  }
}

/** A probe that is killed later never says so, and a disabled disk could not show it. Such a write is done only once it is read back. */
function markIdentifierRestored({ steps }: JournalHost, restoring: Operation): void {
  for (const step of isIdentifierWrite(restoring) ? steps.values() : [])
    if (isIdentifierWrite(step.operation) && keyOf(step.operation.object) === keyOf(restoring.object))
      step.undone = true;
}

function addRecord(runs: JournalRun[], record: JournalRecord, text: string): string | undefined {
  if (record.type === "begin")
    return void runs.push({
      number: runs.length + 1,
      id: record.runId,
      key: record.runId ?? createHash("sha256").update(text.trim()).digest("hex"),
      begin: record,
      fleet: record.fleet,
      hosts: new Map(),
    });
  const run = runOf(runs, record);
  if (!run) return "comes before the `begin` line of its run";
  if (record.type === "host") {
    const { host: name, nodeName, hostname, target, sudo, groups = [], luns } = record;
    return void run.hosts.set(name, {
      name,
      nodeName,
      hostname,
      target,
      sudo,
      groups,
      luns,
      steps: new Map(),
      rollbackSteps: new Map(),
    });
  }
  const host = run.hosts.get(record.host);
  if (!host) return `is about ${record.host}, which no line before it introduces`;
  if (record.type === "end") return void markUndone(host.steps, record);
  const steps = record.rollback ? host.rollbackSteps : host.steps;
  if (record.type === "intent") {
    steps.set(record.step, {
      number: record.step,
      time: record.time,
      operation: record.operation,
      result: { outcome: "unknown" },
    });
    // A rollback's steps are only ever shown.
    const error = record.rollback ? undefined : operationError(record.operation);
    return error && `was edited: ${error}`;
  }
  const step = steps.get(record.step);
  if (!step)
    return record.rollback ? undefined : `gives the outcome of step ${record.step}, whose intent is missing`;
  step.result = record.result;
  if (record.rollback && record.result.outcome === "done") markIdentifierRestored(host, step.operation);
  return undefined;
}

export function readJournal(fs: FileSystem, file: string): JournalRun[] {
  const lines = linesOf(
    readText(fs, file, { what: "the journal", limit: 256 * MEGABYTE, hintIfMissing: HINT }),
  );
  const runs: JournalRun[] = [];
  for (const [index, line] of lines.entries()) {
    const { text, number, whole } = line;
    if (!whole && endsItsRun(line, lines.slice(index + 1))) continue;
    const place = `${file}:${number}`;
    const error = addRecord(
      runs,
      parseStored(text, place, { name: "a line of a journal", validate: validator("journal"), hint: HINT }),
      text,
    );
    if (error !== undefined)
      throw new Failure({ code: "invalid-stored-file", summary: `${place} ${error}`, hint: HINT });
  }
  if (runs.length === 0)
    throw new Failure({
      code: "invalid-stored-file",
      summary: `${file} is not a journal: it holds no whole line of one`,
      hint: HINT,
    });
  return runs;
}

export function touchedHosts({ hosts }: JournalRun): JournalHost[] {
  return [...hosts.values()].filter(({ steps }) => steps.size > 0);
}

/** The run with that number, or else the last that sent anything. */
export function chooseRun(runs: JournalRun[], number: number | undefined): JournalRun {
  const sentSomething = (run: JournalRun): boolean => touchedHosts(run).length > 0;
  const run = number === undefined ? (runs.findLast(sentSomething) ?? runs.at(-1)) : runs[number - 1];
  if (run) return run;
  throw new Failure({
    code: "invalid-option",
    summary: `The journal holds ${count(runs.length, "run")}`,
    hint: `Give --run a number from 1 to ${runs.length}.`,
  });
}
