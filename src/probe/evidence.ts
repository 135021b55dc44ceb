// What a probe saw.
import type { RecordedReply } from "../host/snapshot/format.js";
import type { Lun, Observed, Path } from "../model/observed.js";
import type { AttributeValues } from "../model/values.js";
import { feed, type ReplyParser } from "../scsimgr/parser.js";
import { nonBlankLines } from "../util/text.js";
import { SCOPES, type Results, type TrialResult } from "./script.js";

export interface Evidence {
  /** The host before any write. */
  found: Observed;
  /** The raw replies from then, by command. */
  replies: ReadonlyMap<string, RecordedReply>;
  spare: Lun;
  results: Results;
}

export const replyTo = (
  replies: Evidence["replies"] | undefined,
  argv: string[],
): RecordedReply | undefined => replies?.get(argv.join(" "));
export const onChild = (trial: TrialResult | undefined, name = "esd_secs"): AttributeValues | undefined =>
  trial?.after.scopes.get(SCOPES.child)?.get(name);
export const worked = (trial: TrialResult | undefined): boolean => trial?.result.outcome === "done";

export function parsed<Result>(parser: ReplyParser<Result>, reply: RecordedReply | undefined): Result {
  for (const line of nonBlankLines(reply?.stdout ?? "")) feed(parser, line);
  return parser.finish(true);
}

/** The path that the probe disabled, as it was read then. */
export function disabledPathOf({ spare, results: { disablePath } }: Evidence): Path | undefined {
  return disablePath?.after.luns
    .get(spare.device)
    ?.paths.find(({ disabled }, index) => disabled && !spare.paths[index]?.disabled);
}
