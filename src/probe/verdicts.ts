// Which of the assumptions in docs/fidelity.md held, and so what can be trusted on this host.
import { checkAssumptions } from "../assess/assumption-checks.js";
import type { ProbeReport } from "../assess/probe-report.js";
import { shownIdentifier } from "../model/device-identifier.js";
import type { Path } from "../model/observed.js";
import { DISABLED_HEALTH } from "../scsimgr/meanings.js";
import { reads } from "../scsimgr/reads.js";
import type { Cases } from "../util/cases.js";
import { nonBlankLines } from "../util/text.js";
import type { Answers } from "./answers.js";
import { onChild, replyTo, worked, type Evidence } from "./evidence.js";
import { PROBE_IDENTIFIER, SCOPES, VALUES, type TrialName } from "./script.js";

type Check = (evidence: Evidence, answers: Answers) => boolean | undefined;
const untestable: Check = () => undefined;

const ASSUMPTIONS: Record<string, [text: string, check: Check]> = {
  bulkBlocks: [
    "get_attr all_lun prints one block a LUN",
    (_, { bulkRead }) => (bulkRead === "unknown" ? undefined : true),
  ],
  narrowestWins: [
    "The narrowest of nested scopes wins",
    ({ found, results: { setParent, saveChild } }) =>
      saveChild &&
      onChild(setParent)?.default === VALUES.parent &&
      onChild(saveChild)?.current === VALUES.child &&
      checkAssumptions(found).unexplained === 0,
  ],
  disabledHealth: [
    "A disabled lunpath has the health disabled",
    ({ spare, results: { disablePath } }) => {
      const isOff = ({ health }: Path): boolean => health === DISABLED_HEALTH;
      const after =
        disablePath?.result.status === 0 ? disablePath.after.luns.get(spare.device)?.paths : undefined;
      return after && after.filter(isOff).length > spare.paths.filter(isOff).length;
    },
  ],
  aliasSwitchWaits: ["hwp_alias_enable may show its old value until a reboot", untestable],
  scopeListHeading: [
    "ddr_list prints a heading, even with no scopes",
    ({ replies }) =>
      !/\/escsi\//.test(
        nonBlankLines(replyTo(replies, reads.scopeList().argv)?.stdout ?? "")[0] ?? "/escsi/",
      ) || undefined,
  ],
  scopeListWhole: [
    "ddr_list lists every scope",
    ({ results: { addChild } }) =>
      addChild && [SCOPES.parent, SCOPES.child].every((scope) => addChild.after.scopes.has(scope)),
  ],
  // The reading has asked for each attribute that a reply lacked, and would have stopped at one that the host has.
  attributesWhole: ["A get_attr reply that ends after a whole attribute is whole", () => true],
  idlePathUsable: ["An idle path that was never opened is usable if it is online", untestable],
  march2008: ["The host is of March 2008 or later", untestable],
  identifierFound: [
    "The text can be told from the wording of get_devid",
    ({ spare, results: { setIdentifier } }) => {
      const shown = shownIdentifier(setIdentifier?.after.luns.get(spare.device));
      return shown?.reply.includes(PROBE_IDENTIFIER) ? shown.texts[0] === PROBE_IDENTIFIER : undefined;
    },
  ],
  processList: [
    "ps -o works with UNIX95 set",
    ({ replies }) => {
      const reply = replyTo(replies, reads.process().argv);
      return reply && reply.status === 0 && /^\s*\d+\s+\S/.test(reply.stdout);
    },
  ],
};

export function assumptionsOf(evidence: Evidence, answers: Answers): ProbeReport["assumptions"] {
  return Object.entries(ASSUMPTIONS).map(([name, [text, check]]) => {
    const held = check(evidence, answers);
    return { name, text, verdict: held === undefined ? "untested" : held ? "held" : "failed" };
  });
}

/** Each feature with the trials that must work, and what else limits it. */
const FEATURES: Record<string, [trials: TrialName[], limits: Cases<[Answers, failed: string[]]>]> = {
  "saved and runtime values": [
    ["setParent", "saveChild"],
    { "a plan's counts of LUNs may be off": (_, failed) => failed.includes("narrowestWins") },
  ],
  "default, prune and revert": [
    ["reset"],
    {
      "a reset leaves the inherited value saved, so it will not follow its parent after a boot": ({
        resetLeaves,
      }) => resetLeaves !== "nothing",
    },
  ],
  "adding scopes": [
    ["addParent", "addChild"],
    {
      "a scope that was deleted with its values brings them back": ({ deleteWithValues }) =>
        deleteWithValues === "keeps",
    },
  ],
  "deleting scopes": [["deleteChild", "deleteParent"], {}],
  aliases: [
    ["saveAlias", "setAlias", "restoreAlias"],
    {
      "keep them to 64 characters": ({ longAlias }) => longAlias !== "accepted",
      "keep them to letters, digits and dashes": ({ aliasCharacters }) => aliasCharacters !== "any",
    },
  ],
  "weights of paths": [["saveWeight", "resetWeight"], {}],
  "device identifiers": [
    ["setIdentifier", "restoreIdentifier"],
    {
      "revert cannot take away a device's first one": ({ emptyIdentifier }) => emptyIdentifier === "refused",
    },
  ],
  "disabling and enabling paths": [
    ["disablePath", "enablePath"],
    { "only lun_map shows that a path is disabled": (_, failed) => failed.includes("disabledHealth") },
  ],
  "disabling and enabling LUNs": [["disableLun", "enableLun"], {}],
};

export function featuresOf(
  { results }: Evidence,
  answers: Answers,
  assumptions: ProbeReport["assumptions"],
): ProbeReport["features"] {
  const failed = assumptions.filter(({ verdict }) => verdict === "failed").map(({ name }) => name);
  return Object.entries(FEATURES).map(([name, [trials, limits]]) => {
    const made = trials.flatMap((trial) => results[trial] ?? []);
    if (!made.every(worked)) return { name, verdict: "not-trusted", limits: [] };
    if (made.length < trials.length) return { name, verdict: "untested", limits: [] };
    const holding = Object.entries(limits).flatMap(([text, holds]) => (holds(answers, failed) ? [text] : []));
    return { name, verdict: holding.length > 0 ? "limited" : "trusted", limits: holding };
  });
}
