// The revert of a device identifier. It goes by whole replies, since their wording is not published.
import { identifierError, shownIdentifier } from "../model/device-identifier.js";
import type { Observed } from "../model/observed.js";
import { deviceOf, lunOf, nameOf } from "../objects/subjects.js";
import { identifierIn } from "../scsimgr/parse-identifier.js";
import { canBeSentBack } from "../util/host-bytes.js";
import { nonBlankLines, showValue } from "../util/text.js";
import type { AppliedChange } from "./applied-changes.js";

/** The text in `earlier`, given that `reply` has the same wording around `known`. */
function textInSameWording(earlier: string, reply: string, known: string): string | undefined {
  const at = known === "" ? -1 : reply.lastIndexOf(known);
  const [start, end] = [reply.slice(0, at), reply.slice(at + known.length)];
  const fits =
    at >= 0 &&
    earlier.length > start.length + end.length &&
    earlier.startsWith(start) &&
    earlier.endsWith(end);
  return fits ? earlier.slice(start.length, earlier.length - end.length) : undefined;
}

/** The letters around a text, on its line of a reply. */
function wordsAround(text: string, reply: string): string {
  const line = reply.split("\n").findLast((each) => each.includes(text)) ?? "";
  const at = line.lastIndexOf(text);
  return (line.slice(0, at) + line.slice(at + text.length)).replace(/[^a-z]/gi, "");
}

/** The old text, given a reply that shows `known`. Other words around it were the host's way of saying "none". */
function oldText(guess: string, earlier: string, reply: string, known: string): string {
  if (guess === "") return "";
  const isText = known === "" || wordsAround(guess, earlier) === wordsAround(known, reply);
  return textInSameWording(earlier, reply, known) ?? (isText ? guess : "");
}

/** What a reply such as "N/A" holds, if that is no wording. */
function literalText(reply: string, device: string): string | undefined {
  const found = identifierIn(nonBlankLines(reply), device);
  return "texts" in found ? found.texts.find(Boolean) : undefined;
}

/** What the device should be given again, or why that cannot be. Nothing if it is as it was. */
export function restoredIdentifier(
  observed: Observed,
  { object, before, changes, got }: AppliedChange,
): { text: string; reply: string } | { conflict: string } | undefined {
  const [{ reply = "" } = {}] = changes;
  const what = `the identifier of ${nameOf(object)}`;
  // Another host that shares the device had written it already, and that host's steps restore it.
  if (changes.every(({ value }) => value === before.current)) return undefined;
  const now = shownIdentifier(lunOf(observed, object));
  if (!now)
    return {
      conflict: `${what} cannot be read now, and so cannot be restored to ${showValue(before.current)}`,
    };
  if (now.reply === reply) return undefined;

  const written = [...changes.map(({ value }) => value), ...got.map(({ current }) => current)];
  const known = written.findLast((text) => now.texts.includes(text));
  // If the reply for an empty identifier differs from the old reply, the device had a text after all.
  const missed = now.texts[0] === "" ? literalText(reply, deviceOf(object)) : undefined;
  const text = known === undefined ? missed : oldText(before.current, reply, now.reply, known);
  if (text === undefined)
    return {
      conflict: `${what} is now ${showValue(now.texts[0] ?? "")}, and the apply left it at ${showValue(written.at(-1) ?? "")}`,
    };
  const error = canBeSentBack(text) ? identifierError(text) : "has bytes that cannot be sent";
  return error === undefined
    ? { text, reply }
    : { conflict: `${what} cannot be restored: the old one ${error}` };
}
