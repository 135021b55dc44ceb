import type { MaxAge } from "../fleet/survey.js";
import type { FindingCode, Risk } from "../generated/plan.js";
import { DATE_EXAMPLE, dateAdvice, parseMoment } from "../util/dates.js";
import type { ChangeSettings } from "./settings.js";

// The parsers of options' values.

/** Its message says what to give instead. */
export class InvalidValue extends Error {}

export const RISK_NAMES: Risk[] = ["last-path", "enable-lun", "disable-open-lun"];
const SECONDS_IN = { "": 1, ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400 };
const LONGEST_WAIT = 7 * 24 * 3600;

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidValue(
      `Give a whole number from ${least}${most === Number.MAX_SAFE_INTEGER ? "" : ` to ${most}`}.`,
    );
  };
}

function duration(mayBeZero: boolean): (text: string) => number {
  return (text) => {
    const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)(ms|s|m|h|)$/.exec(text) ?? [];
    const seconds = Number(amount) * SECONDS_IN[unit as keyof typeof SECONDS_IN];
    if (seconds <= LONGEST_WAIT && (seconds > 0 || mayBeZero)) return seconds;
    throw new InvalidValue("Give seconds, or a time such as 90s, 5m or 1h, up to a week.");
  };
}

function batchSize(text: string): ChangeSettings["batch"] {
  const [, digits, percent] = /^([1-9]\d*)(%?)$/.exec(text) ?? [];
  if (digits !== undefined && !(percent && Number(digits) > 100))
    return { size: Number(digits), percent: percent === "%" };
  throw new InvalidValue("Give a number of hosts, such as 5, or a share, such as 25%.");
}

/** Parses some of `names`, with commas between, and adds them to those of earlier uses of the option. */
function someOf<Name extends string>(
  names: readonly Name[],
  plural: string,
): (text: string, earlier?: Name[]) => Name[] {
  return (text, earlier = []) => {
    const named = text.split(",").map((typed) => names.find((name) => name === typed.trim()));
    if (named.every((name) => name !== undefined)) return [...earlier, ...named];
    throw new InvalidValue(`The ${plural} are ${names.join(", ")}.`);
  };
}

function maxAge(text: string): MaxAge {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)([mhd])$/.exec(text) ?? [];
  const milliseconds = Number(amount) * SECONDS_IN[unit as keyof typeof SECONDS_IN] * 1000;
  if (milliseconds > 0) return { milliseconds, text };
  throw new InvalidValue("Give minutes, hours or days, as in 90m, 36h or 2d.");
}

export function moment(text: string): number {
  const parsed = parseMoment(text);
  if (parsed !== undefined) return parsed;
  throw new InvalidValue(`${dateAdvice(text)} A time in UTC may follow, as in ${DATE_EXAMPLE}T10:15.`);
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function findingCodes(
  codes: readonly FindingCode[],
): (text: string, earlier?: FindingCode[]) => FindingCode[] {
  return someOf(codes, "findings that it can judge");
}

export function reportFiles<Format extends string>(
  formats: readonly Format[],
): (text: string, earlier?: { format: Format; file: string }[]) => { format: Format; file: string }[] {
  return (text, earlier = []) => {
    const [, typed, file = ""] = /^(\w+)=(.+)$/.exec(text) ?? [];
    const format = formats.find((each) => each === typed);
    if (format !== undefined) return [...earlier, { format, file }];
    throw new InvalidValue(`Write FORMAT=FILE, where FORMAT is one of ${formats.join(", ")}.`);
  };
}

/** By the option's name, where every command reads it alike. */
export const PARSERS = {
  parallel: wholeNumber(1),
  timeout: duration(false),
  lockTimeout: duration(true),
  disableTimeout: duration(false),
  batch: batchSize,
  maxFailures: wholeNumber(0),
  run: wholeNumber(1),
  maxAge,
  allow: someOf(RISK_NAMES, "risks"),
};
