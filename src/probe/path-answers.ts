// The answers about lunpaths and target ports.
import type { Switches } from "../generated/sim-host.js";
import { targetPathOf } from "../model/names/addresses.js";
import { WEIGHT } from "../model/catalogue.js";
import { presentPaths } from "../model/observed.js";
import { AttributeParser, type AttributeBlock } from "../scsimgr/parse-attributes.js";
import { reads } from "../scsimgr/reads.js";
import { nonBlankLines } from "../util/text.js";
import { disabledPathOf, parsed, replyTo, type Evidence } from "./evidence.js";

function blocksOf({ replies }: Evidence, argv: string[]): AttributeBlock[] {
  return parsed(new AttributeParser(), replyTo(replies, argv));
}

const firstPath = ({ spare }: Evidence): string => spare.paths[0]?.address ?? "";

export function pathAttributes(evidence: Evidence): Switches["pathAttributes"] {
  const [block] = blocksOf(evidence, reads.path(firstPath(evidence)).argv);
  return block && (block.attributes.has(WEIGHT) ? "present" : "absent");
}

export function builtInWeight(evidence: Evidence): Switches["builtInWeight"] {
  const [block] = blocksOf(evidence, reads.path(firstPath(evidence)).argv);
  return (["1", "0"] as const).find((weight) => weight === block?.attributes.get(WEIGHT)?.default);
}

export function bulkPathRead(evidence: Evidence): Switches["bulkPathRead"] {
  const shown = new Set(blocksOf(evidence, reads.allLunpaths().argv).map(({ subject }) => subject));
  if (shown.size === 0) return "refused";
  const paths = presentPaths(evidence.found).filter(({ disabled }) => !disabled);
  if (paths.every(({ address }) => shown.has(address))) return "complete";
  if (paths.every(({ name }) => shown.has(name))) return "by-name";
  return paths.some(({ address, name }) => shown.has(address) || shown.has(name)) ? "stops" : undefined;
}

export function disabledPathRead(evidence: Evidence): Switches["disabledPathRead"] {
  const path = disabledPathOf(evidence);
  const before = evidence.spare.paths.find(({ address }) => address === path?.address);
  return before?.attributes && (path?.attributes ? "answers" : "refused");
}

export function portHeader(evidence: Evidence): Switches["portHeader"] {
  const argv = reads.path(targetPathOf(firstPath(evidence))).argv;
  if (!blocksOf(evidence, argv).some(({ attributes }) => attributes.size > 0)) return undefined;
  const [first = ""] = nonBlankLines(replyTo(evidence.replies, argv)?.stdout ?? "");
  if (/^\s*name\s*=/.test(first)) return "none";
  return /SCSI ATTRIBUTES FOR TARGET PATH ?:/.test(first) ? "usual" : "other";
}
