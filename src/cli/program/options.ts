// The options that several commands share, and the parsers of their values.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { MaxAge } from "../../fleet/survey.js";
import type { FindingCode, Risk } from "../../generated/plan.js";
import { FINDING_CODES } from "../../model/finding-codes.js";
import { DATE_EXAMPLE, dateAdvice, parseMoment } from "../../util/dates.js";

export interface HostOptions {
  file?: string;
  target?: string;
  sudo?: boolean;
  limit?: string[];
  parallel: number;
  timeout: number;
  maxAge?: MaxAge;
}

export interface ReportOptions<Format extends string> {
  format: Format;
  report?: { format: Format; file: string }[];
  verbose?: boolean;
}

export interface ChangeOptions extends HostOptions {
  yes?: boolean;
  allow?: Risk[];
  failOn?: FindingCode[];
  message?: string;
  rollback?: boolean;
  journal?: string;
  lockTimeout: number;
  disableTimeout: number;
  batch: { size: number; percent: boolean };
  maxFailures: number;
  format: "text" | "json";
  verbose?: boolean;
}

export const PLAN_FORMATS = ["text", "json", "markdown", "diff", "sh"] as const;
export const DRIFT_FORMATS = ["text", "json", "markdown", "html", "junit", "nagios", "prometheus"] as const;
export const WHAT_IF_FORMATS = ["text", "json", "markdown"] as const;
export const TABLE_FORMATS = ["text", "csv", "json"] as const;
const RISK_NAMES: Risk[] = ["last-path", "enable-lun", "disable-open-lun"];
const SECONDS_IN = { "": 1, ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400 };
const LONGEST_WAIT = 7 * 24 * 3600;

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `Give a whole number from ${least}${most === Number.MAX_SAFE_INTEGER ? "" : ` to ${most}`}.`,
    );
  };
}

function duration(mayBeZero: boolean): (text: string) => number {
  return (text) => {
    const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)(ms|s|m|h|)$/.exec(text) ?? [];
    const seconds = Number(amount) * SECONDS_IN[unit as keyof typeof SECONDS_IN];
    if (seconds <= LONGEST_WAIT && (seconds > 0 || mayBeZero)) return seconds;
    throw new InvalidArgumentError("Give seconds, or a time such as 90s, 5m or 1h, up to a week.");
  };
}

function batchSize(text: string): ChangeOptions["batch"] {
  const [, digits, percent] = /^([1-9]\d*)(%?)$/.exec(text) ?? [];
  if (digits !== undefined && !(percent && Number(digits) > 100))
    return { size: Number(digits), percent: percent === "%" };
  throw new InvalidArgumentError("Give a number of hosts, such as 5, or a share, such as 25%.");
}

/** Parses some of `names`, with commas between, and adds them to those of earlier uses of the option. */
function someOf<Name extends string>(
  names: readonly Name[],
  plural: string,
): (text: string, earlier?: Name[]) => Name[] {
  return (text, earlier = []) => {
    const named = text.split(",").map((typed) => names.find((name) => name === typed.trim()));
    if (named.every((name) => name !== undefined)) return [...earlier, ...named];
    throw new InvalidArgumentError(`The ${plural} are ${names.join(", ")}.`);
  };
}

function maxAge(text: string): MaxAge {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)([mhd])$/.exec(text) ?? [];
  const milliseconds = Number(amount) * SECONDS_IN[unit as keyof typeof SECONDS_IN] * 1000;
  if (milliseconds > 0) return { milliseconds, text };
  throw new InvalidArgumentError("Give minutes, hours or days, as in 90m, 36h or 2d.");
}

export function moment(text: string): number {
  const parsed = parseMoment(text);
  if (parsed !== undefined) return parsed;
  throw new InvalidArgumentError(
    `${dateAdvice(text)} A time in UTC may follow, as in ${DATE_EXAMPLE}T10:15.`,
  );
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function withFile(command: Command): Command {
  return command.option(
    "-f, --file <FILE>",
    "the YAML file, or - for standard input (default: scsicfg.yaml)",
  );
}

export function withLimit(command: Command): Command {
  return command.option(
    "-l, --limit <PATTERNS>",
    "only these hosts or groups: names or globs, with commas between; ! excludes",
    repeated,
  );
}

export function withHosts(command: Command): Command {
  return withLimit(command)
    .option("-t, --target <TARGET>", "ssh://[user@]host[:port], sim:FILE, snapshot:FILE or snapshot:FOLDER")
    .option("--sudo", "put `sudo -n` before scsimgr and ioscan")
    .option("--parallel <N>", "how many hosts are worked on at a time", wholeNumber(1), 16)
    .addOption(timeoutOption());
}

export function withMaxAge(command: Command): Command {
  return command.option("--max-age <AGE>", "refuse a snapshot that is older than this: 90m, 36h, 2d", maxAge);
}

export function withIdentifiers(command: Command): Command {
  return command.option(
    "--identifiers",
    "also read every disk's device identifier, which takes a call for each",
  );
}

export function withFailOn(command: Command, effect: string, codes = FINDING_CODES): Command {
  const description = `${effect}, with commas between: ${codes.join(", ")}`;
  return command.option("--fail-on <CODES>", description, someOf(codes, "findings that it can judge"));
}

export function timeoutOption(): Option {
  return new Option("--timeout <SECONDS>", "how long a command on the host may stay silent")
    .argParser(duration(false))
    .default(120);
}

export function withAllow(command: Command): Command {
  return command.option(
    "--allow <RISKS>",
    `accept these risks, with commas between: ${RISK_NAMES.join(", ")}`,
    someOf(RISK_NAMES, "risks"),
  );
}

export function withMessage(command: Command): Command {
  return command.option("-m, --message <TEXT>", "why, for the saved plan or the journal");
}

export function withFormat(command: Command, formats: readonly string[]): Command {
  return command
    .addOption(
      new Option("--format <FORMAT>", "what goes to standard output").choices(formats).default("text"),
    )
    .option("-v, --verbose", "list every command, LUN and finding");
}

export function withReports(command: Command, formats: readonly string[]): Command {
  const report = (text: string, earlier: unknown[] = []): unknown[] => {
    const [, format = "", file] = /^(\w+)=(.+)$/.exec(text) ?? [];
    if (formats.includes(format)) return [...earlier, { format, file }];
    throw new InvalidArgumentError(`Write FORMAT=FILE, where FORMAT is one of ${formats.join(", ")}.`);
  };
  return withFormat(command, formats).option(
    "--report <FORMAT=FILE>",
    "also write that format to a file; may be repeated",
    report,
  );
}

/** For a command that writes under the lock. */
export function withWrites(command: Command): Command {
  command
    .option("-y, --yes", "do not ask")
    .option("--journal <FILE>", "where to record each step (default: a new file under .scsicfg/)")
    .option("--lock-timeout <SECONDS>", "how long to wait for another apply on the host", duration(true), 60)
    .option("--disable-timeout <SECONDS>", "how long a disable may stay silent", duration(false), 900);
  return withFormat(command, ["text", "json"]);
}

export function withChanges(command: Command): Command {
  return withMessage(withAllow(withWrites(command)))
    .option("--rollback", "undo a host's steps if one of them fails")
    .addOption(
      new Option("--batch <N|N%>", "how many hosts are changed together, after the first")
        .argParser(batchSize)
        .default({ size: 1, percent: false }, "1"),
    )
    .option(
      "--max-failures <N>",
      "start no new host once more than this many have failed",
      wholeNumber(0),
      0,
    );
}
