// Every write that a probe may make, as data, so that it can be shown before any is made.
import type { Operation, StepResult, Subject } from "../generated/plan.js";
import type { RecordedReply } from "../host/snapshot/format.js";
import { DISK_DRIVER, WEIGHT } from "../model/catalogue.js";
import { identifierError, shownIdentifier, type ShownIdentifier } from "../model/device-identifier.js";
import { fatalPaths, isUsable } from "../model/io.js";
import type { Lun, Observed } from "../model/observed.js";
import { scopeName } from "../model/scope.js";
import { type AttributeValues, RESET, runsInherited } from "../model/values.js";
import { lunSubject } from "../objects/lun.js";
import { pathSubject } from "../objects/lunpath.js";
import { identifierOperation } from "../operations/identifier.js";
import { stateOperation, writeArgv } from "../operations/types.js";
import { soundsLikeRefusal } from "../scsimgr/parse-identifier.js";
import { canBeSentBack } from "../util/host-bytes.js";

/** No device has this vendor, so its scopes cover no LUN. */
export const VENDOR = "SCSICFG";
const scopeOf = (product?: string): string =>
  scopeName({ driver: DISK_DRIVER, type: "0x0", vendor: VENDOR, product });
export const SCOPES = {
  parent: scopeOf(),
  child: scopeOf("PROBE"),
  padded: scopeOf("BARE"),
  unpadded: scopeOf("BARE").trimEnd(),
};

/** Unlike any built-in value, and unlike each other. */
export const VALUES = { parent: "61", child: "62", beforeBadOne: "63", movedParent: "64" };
export const ALIASES = {
  plain: "scsicfg-probe",
  running: "scsicfg-probe-2",
  odd: "scsicfg+probe: (a/b)",
  long: "scsicfg-probe-".padEnd(80, "x"),
};

export const PROBE_IDENTIFIER = "scsicfg probe";

export type TrialName =
  | "addParent"
  | "addChild"
  | "setParent"
  | "saveChild"
  | "badValue"
  | "badName"
  | "deleteWithValues"
  | "addAgain"
  | "saveAgain"
  | "reset"
  | "moveParent"
  | "resetOthers"
  | "deleteChild"
  | "addUnpadded"
  | "deleteUnpadded"
  | "deletePadded"
  | "deleteParent"
  | "saveAlias"
  | "setAlias"
  | "oddAlias"
  | "longAlias"
  | "restoreAlias"
  | "restoreRunningAlias"
  | "saveWeight"
  | "resetWeight"
  | "emptyIdentifier"
  | "setIdentifier"
  | "restoreIdentifier"
  | "disablePath"
  | "enablePath"
  | "disableLun"
  | "enableLun";

/** What became of a trial. */
export interface TrialResult {
  result: StepResult;
  after: Observed;
  /** The raw replies up to then, by command. */
  replies: ReadonlyMap<string, RecordedReply>;
}

export type Results = Partial<Record<TrialName, TrialResult>>;

export interface Trial {
  name: TrialName;
  operation: Operation;
  /** It undoes earlier trials. */
  undoes?: true;
  /** Either outcome is an answer. */
  mayFail?: true;
  /** It is made only if this holds; `text` completes "if ...". */
  condition?: { text: string; holds: (now: Observed, results: Results) => boolean };
}

/** Its values before and after are filled in when it is made. */
function valueOperation(
  verb: "save_attr" | "set_attr",
  object: Subject,
  values: Record<string, string>,
): Operation {
  const none = { current: "", default: "", saved: "" };
  const changes = Object.entries(values).map(([attribute, value]) => ({
    attribute,
    value,
    before: none,
    after: none,
    reach: { now: 0, atNextOpen: 0, keepOwn: 0 },
  }));
  const phase = changes.some(({ value }) => value === RESET) ? "reset" : "write";
  return {
    argv: writeArgv({ verb, object, changes }),
    verb,
    phase,
    object,
    changes,
    risks: [],
    luns: [],
    lunsAtNextOpen: [],
  };
}

function scopeTrials(): Trial[] {
  const at = (name: keyof typeof SCOPES): Subject => ({ kind: "scope", scope: SCOPES[name] });
  const add = (name: keyof typeof SCOPES): Operation => stateOperation("ddr_add", at(name));
  const remove = (name: keyof typeof SCOPES): Pick<Trial, "operation" | "undoes"> => ({
    operation: stateOperation("ddr_del", at(name)),
    undoes: true,
  });
  const save = (values: Record<string, string>): Operation =>
    valueOperation("save_attr", at("child"), values);
  const setParent = (value: string): Operation =>
    valueOperation("set_attr", at("parent"), { esd_secs: value });
  const exists = (name: keyof typeof SCOPES, text: string): Trial["condition"] => ({
    text,
    holds: (now) => now.scopes.has(SCOPES[name]),
  });
  const tookBadValue: Trial["condition"] = {
    text: "the host takes a depth of 0",
    holds: (_, { badValue }) => badValue?.result.outcome === "done",
  };
  const keepsOthers: Trial["condition"] = {
    text: "one of these is saved",
    holds: (now) =>
      ["path_fail_secs", "max_q_depth"].some((name) => now.scopes.get(SCOPES.child)?.get(name)?.saved),
  };
  return [
    { name: "addParent", operation: add("parent") },
    { name: "addChild", operation: add("child") },
    { name: "setParent", operation: setParent(VALUES.parent) },
    { name: "saveChild", operation: save({ esd_secs: VALUES.child }) },
    {
      name: "badValue",
      operation: save({ path_fail_secs: VALUES.beforeBadOne, max_q_depth: "0" }),
      mayFail: true,
    },
    {
      name: "badName",
      operation: save({ path_fail_secs: VALUES.movedParent, scsicfg_probe: "1" }),
      mayFail: true,
      condition: tookBadValue,
    },
    { name: "deleteWithValues", ...remove("child"), mayFail: true },
    {
      name: "addAgain",
      operation: add("child"),
      condition: { text: "it is gone", holds: (now) => !now.scopes.has(SCOPES.child) },
    },
    { name: "saveAgain", operation: save({ esd_secs: VALUES.child }) },
    { name: "reset", operation: save({ esd_secs: RESET }) },
    { name: "moveParent", operation: setParent(VALUES.movedParent) },
    {
      name: "resetOthers",
      operation: save({ path_fail_secs: RESET, max_q_depth: RESET }),
      condition: keepsOthers,
    },
    { name: "deleteChild", ...remove("child"), mayFail: true },
    { name: "addUnpadded", operation: add("unpadded"), mayFail: true },
    { name: "deleteUnpadded", ...remove("unpadded"), condition: exists("unpadded", "it was registered") },
    { name: "deletePadded", ...remove("padded"), condition: exists("padded", "the host added the padding") },
    { name: "deleteParent", ...remove("parent"), mayFail: true },
  ];
}

function aliasTrials(lun: Lun, { current, saved }: AttributeValues): Trial[] {
  const write = (verb: "save_attr" | "set_attr", alias: string): Operation =>
    valueOperation(verb, lunSubject(lun), { alias });
  const running: Trial[] =
    current === "" || current === saved
      ? []
      : [{ name: "restoreRunningAlias", operation: write("set_attr", current), undoes: true }];
  return [
    { name: "saveAlias", operation: write("save_attr", ALIASES.plain) },
    { name: "setAlias", operation: write("set_attr", ALIASES.running) },
    { name: "oddAlias", operation: write("save_attr", ALIASES.odd), mayFail: true },
    { name: "longAlias", operation: write("save_attr", ALIASES.long), mayFail: true },
    { name: "restoreAlias", operation: write("save_attr", saved || RESET), undoes: true },
    ...running,
  ];
}

/** Only on a path without a weight of its own, so that a reset puts it back. */
function weightTrials(lun: Lun): Trial[] {
  const path = lun.paths.find(({ attributes }) => {
    const weight = attributes?.get(WEIGHT);
    return weight?.saved === "" && runsInherited(WEIGHT, weight);
  });
  if (!path) return [];
  const save = (weight: string): Operation =>
    valueOperation("save_attr", pathSubject(lun, path.address), { [WEIGHT]: weight });
  const condition: Trial["condition"] = {
    text: "a reset leaves nothing saved",
    holds: (_, { reset }) => reset?.after.scopes.get(SCOPES.child)?.get("esd_secs")?.saved === "",
  };
  return [
    { name: "saveWeight", operation: save(VALUES.parent), mayFail: true, condition },
    { name: "resetWeight", operation: save(RESET), undoes: true, mayFail: true, condition },
  ];
}

/** Whether the host took an empty identifier, as far as its words show. */
export function tookEmptyIdentifier({ emptyIdentifier: trial, badValue }: Results): boolean {
  const refusalsHaveAStatus = Boolean(badValue?.result.status);
  return (
    trial?.result.outcome === "done" && (refusalsHaveAStatus || !soundsLikeRefusal(trial.result.reply ?? ""))
  );
}

/**
 * The texts that may put the device back, the likelier first: quotes or a period can be the wording's or the text's.
 * There are none where the reply could hide more, as with `[prod]`, or `none`, which can also be the host's word.
 */
function restoringTexts({
  texts: [likeliest = "", literal = ""],
  reply,
  mayBePadded,
}: ShownIdentifier): string[] {
  const isWrapped = [`"${likeliest}"`, `${likeliest}.`].includes(literal);
  // The parser also offers the whole line, which is no text of the device.
  const isPlain =
    literal === "" ||
    (likeliest !== "" &&
      /[=:]\s|\sis\s/.test(literal) &&
      reply.includes(literal) &&
      literal.endsWith(likeliest));
  const texts = isWrapped ? [likeliest, literal] : isPlain ? [likeliest] : [];
  return mayBePadded || texts.some((text) => identifierError(text) !== undefined || !canBeSentBack(text))
    ? []
    : texts;
}

/** A device without a text gets one only if the host takes an empty one, since it could not be put back otherwise. */
function identifierTrials(lun: Lun): Trial[] {
  const shown = shownIdentifier(lun);
  const [old, literal] = shown ? restoringTexts(shown) : [];
  if (!shown || old === undefined) return [];
  const write = (value: string, reply?: string): Operation =>
    identifierOperation(lun, shown, { value, reply });
  const empty: Trial = { name: "emptyIdentifier", operation: write(""), mayFail: true };
  const set: Trial = { name: "setIdentifier", operation: write(PROBE_IDENTIFIER), mayFail: true };
  const condition: Trial["condition"] = {
    text: "its reply differs from the first one",
    holds: (now) => shownIdentifier(now.luns.get(lun.device))?.reply !== shown.reply,
  };
  const restoring = (text: string): Trial => ({
    name: "restoreIdentifier",
    operation: write(text, shown.reply),
    undoes: true,
    condition,
  });
  const restore =
    literal === undefined
      ? [restoring(old)]
      : [{ ...restoring(old), mayFail: true as const }, restoring(literal)];
  if (old !== "") return [set, empty, ...restore];
  return [
    empty,
    {
      ...set,
      condition: { text: "the host takes an empty one", holds: (_, results) => tookEmptyIdentifier(results) },
    },
    ...restore,
  ];
}

/** None for a disk that has no path to spare. */
function stateTrials(lun: Lun): Trial[] {
  const spare = lun.paths.findLast((path) => isUsable(path) && fatalPaths(lun, [path]).length === 0);
  if (!spare) return [];
  const path = pathSubject(lun, spare.address);
  return [
    { name: "disablePath", operation: stateOperation("disable", path), mayFail: true },
    {
      name: "enablePath",
      operation: stateOperation("enable", path),
      undoes: true,
      condition: {
        text: "the disable was not refused",
        holds: (_, { disablePath }) => disablePath?.result.status === 0,
      },
    },
    { name: "disableLun", operation: stateOperation("disable", lunSubject(lun)), mayFail: true },
    {
      name: "enableLun",
      operation: stateOperation("enable", lunSubject(lun)),
      undoes: true,
      condition: {
        text: "the disable was not refused",
        holds: (now, { disableLun }) =>
          disableLun?.result.outcome !== "failed" || now.luns.get(lun.device)?.disabled === true,
      },
    },
  ];
}

export function trialsFor(lun: Lun): Trial[] {
  const alias = lun.attributes.get("alias");
  return [
    ...scopeTrials(),
    ...(alias ? aliasTrials(lun, alias) : []),
    ...weightTrials(lun),
    ...identifierTrials(lun),
    ...stateTrials(lun),
  ];
}
