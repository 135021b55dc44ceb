import type { Counts } from "../model/observed.js";
import { parseNumber } from "../model/values.js";
import type { ReplyParser } from "./parser.js";

/** Labels vary in their blanks and case. "Select Timeout status" counts something else. */
const LABELS = new Map<string, keyof Counts>([
  ["queuefullstatus", "queueFull"],
  ["iotimeoutstatus", "timeouts"],
]);

/** Reads a lunpath's `get_stat`. */
export class CounterParser implements ReplyParser<Counts> {
  private readonly counts: Counts = {};

  take(line: string): boolean {
    const [, label, value] = /^([^=]+)=\s*(.*?)\s*$/.exec(line) ?? [];
    const name = LABELS.get(label?.toLowerCase().replace(/[^a-z]/g, "") ?? "");
    if (name) this.counts[name] ??= parseNumber(value ?? "");
    return label !== undefined;
  }

  finish(): Counts {
    return this.counts;
  }
}
