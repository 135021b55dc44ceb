// What a probe saw -> the answers to the open questions, in the names and values of the simulator's switches.
import type { Switches } from "../generated/sim-host.js";
import { shownIdentifier } from "../model/device-identifier.js";
import { locksDown, shownLock } from "../model/io.js";
import { buildHierarchy } from "../objects/hierarchy.js";
import { mayHaveBuiltIns, runsUnsavedValues } from "../objects/scope.js";
import { AttributeParser } from "../scsimgr/parse-attributes.js";
import { LunMapParser } from "../scsimgr/parse-lun-map.js";
import { reads } from "../scsimgr/reads.js";
import { nonBlankLines } from "../util/text.js";
import { disabledPathOf, type Evidence, onChild, parsed, replyTo, worked } from "./evidence.js";
import { builtInWeight, bulkPathRead, disabledPathRead, pathAttributes, portHeader } from "./path-answers.js";
import {
  ALIASES,
  PROBE_IDENTIFIER,
  SCOPES,
  tookEmptyIdentifier,
  type TrialResult,
  VALUES,
} from "./script.js";

export type Answers = { [Name in keyof Switches]-?: NonNullable<Switches[Name]> | "unknown" };

function resetLeaves({ results: { reset, moveParent } }: Evidence): Switches["resetLeaves"] {
  const saved = onChild(reset)?.saved;
  if (!worked(reset) || saved === undefined) return undefined;
  if (saved === "") return "nothing";
  const moved = onChild(moveParent);
  if (moved?.default !== VALUES.movedParent) return undefined;
  return moved.current === VALUES.movedParent ? "saved" : "saved-and-running";
}

function refusal({
  results: { badValue, badName },
}: Evidence): { trial: TrialResult; earlierValue: string } | undefined {
  const [trial, earlierValue] = badName ? [badName, VALUES.movedParent] : [badValue, VALUES.beforeBadOne];
  return trial?.result.outcome === "failed" ? { trial, earlierValue } : undefined;
}

function bulkRead({ found, replies }: Evidence): Switches["bulkRead"] {
  const reply = replyTo(replies, reads.allLuns().argv);
  const shown = new Set(
    parsed(new AttributeParser(), reply).map(({ attributes }) => attributes.get("hw_path")?.current),
  );
  const present = [...found.luns.values()].filter((lun) => !lun.gone || !lun.unreadable);
  const firstMissing = present.findIndex((lun) => !shown.has(lun.hardwarePath));
  if (shown.size === 0 || shown.has(undefined)) return undefined;
  if (firstMissing < 0) return "complete";
  if (present.slice(firstMissing).some((lun) => shown.has(lun.hardwarePath))) return "skips";
  // Where only the last is missing, the two look alike.
  return firstMissing < present.length - 1 ? "stops" : undefined;
}

function scopeList({ results: { addChild } }: Evidence): Switches["scopeList"] {
  const line = nonBlankLines(replyTo(addChild?.replies, reads.scopeList().argv)?.stdout ?? "").find((each) =>
    each.includes(SCOPES.child.trimEnd()),
  );
  if (line === undefined) return undefined;
  return `${/["']\/escsi/.test(line) ? "quoted" : "bare"}${line.includes(SCOPES.child) ? "" : "-trimmed"}`;
}

function unpaddedScope({ results: { addUnpadded } }: Evidence): Switches["unpaddedScope"] {
  if (!addUnpadded || addUnpadded.after.scopes.has(SCOPES.padded)) return undefined;
  return addUnpadded.after.scopes.has(SCOPES.unpadded) ? "registered" : "refused";
}

function deleteWithValues({ results }: Evidence): Switches["deleteWithValues"] {
  if (results.deleteWithValues?.after.scopes.has(SCOPES.child)) return "refuses";
  const saved = onChild(results.addAgain)?.saved;
  return saved === undefined ? undefined : saved === VALUES.child ? "keeps" : "drops";
}

function successWording({ results }: Evidence): Switches["successWording"] {
  const wordings = [results.deleteParent, results.disablePath].filter(worked).map((trial) => {
    const reply = trial?.result.reply ?? "";
    return reply === "" ? "silent" : /\b(deleted|disabled) successfully/.test(reply) ? "usual" : "other";
  });
  return new Set(wordings).size > 1 ? "other" : wordings[0];
}

/** The word in lun_map, whatever it is. */
function disabledWord(evidence: Evidence): string | undefined {
  const { spare, results } = evidence;
  const disabled = disabledPathOf(evidence);
  const maps = parsed(
    new LunMapParser(),
    replyTo(results.disablePath?.replies, reads.paths(spare.device).argv),
  );
  return disabled && maps[0]?.paths.find(({ address }) => address === disabled.address)?.state;
}

function aliasAfter({ spare }: Evidence, trial: TrialResult | undefined): string | undefined {
  return trial?.after.luns.get(spare.device)?.attributes.get("alias")?.saved;
}

function longAlias(evidence: Evidence): Switches["longAlias"] {
  const saved = aliasAfter(evidence, evidence.results.longAlias);
  if (saved === undefined) return undefined;
  if (saved === ALIASES.long) return "accepted";
  return saved !== aliasAfter(evidence, evidence.results.oddAlias) && ALIASES.long.startsWith(saved)
    ? "truncated"
    : "refused";
}

function lockdownPath({ found }: Evidence): Switches["lockdownPath"] {
  const locking = [...found.luns.values()].filter((lun) => locksDown(lun) && !lun.unreadable);
  if (locking.some((lun) => lun.open)) return locking.some(shownLock) ? "shown" : "hidden";
  return locking.some((lun) => lun.attributes.has("lpt_lockdown")) ? "shown" : undefined;
}

/** The simulator's wording that comes nearest. */
function identifierWording({ spare, results: { setIdentifier } }: Evidence): Switches["identifierWording"] {
  const reply = worked(setIdentifier) && shownIdentifier(setIdentifier?.after.luns.get(spare.device))?.reply;
  if (!reply) return undefined;
  const before = reply.slice(0, reply.indexOf(PROBE_IDENTIFIER));
  if (before === "" || before.endsWith("\n")) return before === "" ? "bare" : "heading";
  if (/["'[<]$/.test(before)) return "quoted";
  return /[=:]\s*$/.test(before) ? "labelled" : "sentence";
}

function emptyIdentifier({ results }: Evidence): Switches["emptyIdentifier"] {
  const { emptyIdentifier: trial, setIdentifier, restoreIdentifier } = results;
  // sudo may not allow set_devid at all.
  if (!trial || /^sudo: |not allowed to execute/m.test(trial.result.reply ?? "")) return undefined;
  if (setIdentifier && !worked(setIdentifier)) return undefined;
  return tookEmptyIdentifier(results) && worked(restoreIdentifier) ? "accepted" : "refused";
}

function shippedScopeValues({ found }: Evidence): Switches["shippedScopeValues"] {
  const shipped = [...buildHierarchy(found).values()].filter(
    ({ object, attributes }) => mayHaveBuiltIns(object) && attributes.size > 0,
  );
  if (shipped.length === 0) return undefined;
  return shipped.some(runsUnsavedValues) ? "current" : "default";
}

function vendorLine({ replies, spare }: Evidence): string | undefined {
  const texts = [reads.allLuns().argv, reads.lun(spare.device).argv].map(
    (argv) => replyTo(replies, argv)?.stdout ?? "",
  );
  return /name\s*=\s*vid\s+current\s*=(.*)/.exec(texts.join(""))?.[1];
}

export function answersOf(evidence: Evidence): Answers {
  const { spare, results } = evidence;
  const [refused, odd, vendor] = [
    refusal(evidence),
    aliasAfter(evidence, results.oddAlias),
    vendorLine(evidence),
  ];
  const unknown = "unknown";
  return {
    resetLeaves: resetLeaves(evidence) ?? unknown,
    errors: refused ? (refused.trial.result.status === 0 ? "stdout" : "stderr") : unknown,
    badAttribute: refused
      ? onChild(refused.trial, "path_fail_secs")?.saved === refused.earlierValue
        ? "earlier-applied"
        : "none-applied"
      : unknown,
    bulkRead: bulkRead(evidence) ?? unknown,
    scopeList: scopeList(evidence) ?? unknown,
    unpaddedScope: unpaddedScope(evidence) ?? unknown,
    deleteWithValues: deleteWithValues(evidence) ?? unknown,
    successWording: successWording(evidence) ?? unknown,
    disabledPathState:
      (["DISABLED", "UNOPEN", "FAILED", "ACTIVE"] as const).find((word) => word === disabledWord(evidence)) ??
      unknown,
    // It takes a reboot.
    disableAtReboot: unknown,
    longAlias: longAlias(evidence) ?? unknown,
    aliasCharacters: odd === undefined ? unknown : odd === ALIASES.odd ? "any" : "plain",
    // It takes a change to a scope that covers LUNs.
    scopeReach: unknown,
    inquiryText: vendor === undefined ? unknown : vendor.includes('"') ? "quoted" : "bare",
    inquiryAttributes: spare.attributes.has("firmware_rev") ? "present" : "absent",
    lockdownPath: lockdownPath(evidence) ?? unknown,
    pathAttributes: pathAttributes(evidence) ?? unknown,
    bulkPathRead: bulkPathRead(evidence) ?? unknown,
    disabledPathRead: disabledPathRead(evidence) ?? unknown,
    portHeader: portHeader(evidence) ?? unknown,
    builtInWeight: builtInWeight(evidence) ?? unknown,
    identifierWording: identifierWording(evidence) ?? unknown,
    emptyIdentifier: emptyIdentifier(evidence) ?? unknown,
    shippedScopeValues: shippedScopeValues(evidence) ?? unknown,
    // It takes the deletion of one.
    shippedScopeDelete: unknown,
  };
}
