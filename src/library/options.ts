import { findingCodes, InvalidValue, PARSERS, repeated, reportFiles } from "../api/option-values.js";
import { DRIFT_FORMATS, PLAN_FORMATS } from "../api/settings.js";
import { Failure } from "../model/diagnostics.js";
import { FINDING_CODES, HEALTH_CODES } from "../model/finding-codes.js";
import { didYouMean } from "../util/nearest.js";
import type { ApplyOptions, CommonOptions, DriftOptions, PlanOptions, RevertOptions } from "./types.js";

// Checks a program's options with the parsers of the flags. A program in JavaScript can pass anything.

type Reader<Value> = (given: unknown) => Value;

/** A reader for each of `Options`, and for nothing else. */
type Readers<Options> = Record<keyof Options, Reader<unknown>>;

type Parsed<Table> = { [Name in keyof Table]?: Table[Name] extends Reader<infer Value> ? Value : never };

function checked<Value>(isRight: (given: unknown) => boolean, advice: string): Reader<Value> {
  return (given) => {
    if (isRight(given)) return given as Value;
    throw new InvalidValue(advice);
  };
}

const isObject = (given: unknown): given is object =>
  typeof given === "object" && given !== null && !Array.isArray(given);
const isText = (given: unknown): boolean => typeof given === "string" && !given.includes("\0");
const text = checked<string>(isText, "Give a string.");
const flag = checked<boolean>((given) => typeof given === "boolean", "Give true or false.");

function one<Value>(parse: (text: string) => Value): Reader<Value> {
  return (given) => parse(typeof given === "number" ? String(given) : text(given));
}

/** As if the flag were given once for each item. */
function many<Item>(parse: (text: string, earlier?: Item[]) => Item[]): Reader<Item[]> {
  return (given) => [given].flat().reduce<Item[]>((earlier, item) => parse(text(item), earlier), []);
}

const COMMON = {
  cwd: text,
  env: checked<NonNullable<CommonOptions["env"]>>(
    (given) => isObject(given) && Object.values(given).every((value) => value === undefined || isText(value)),
    "Give an object of strings, as process.env is.",
  ),
  signal: checked<AbortSignal>(
    (given) => isObject(given) && "aborted" in given && "addEventListener" in given,
    "Give an AbortSignal.",
  ),
  onEvent: checked<NonNullable<CommonOptions["onEvent"]>>(
    (given) => typeof given === "function",
    "Give a function.",
  ),
  file: text,
  target: text,
  sudo: flag,
  limit: many(repeated),
  parallel: one(PARSERS.parallel),
  timeout: one(PARSERS.timeout),
  failOn: many(findingCodes(FINDING_CODES)),
};

const READ = { ...COMMON, maxAge: one(PARSERS.maxAge), verbose: flag };

const CHANGE = {
  ...COMMON,
  allow: many(PARSERS.allow),
  journal: text,
  message: text,
  rollback: flag,
  lockTimeout: one(PARSERS.lockTimeout),
  disableTimeout: one(PARSERS.disableTimeout),
  batch: one(PARSERS.batch),
  maxFailures: one(PARSERS.maxFailures),
  yes: checked<true>(
    (given) => given === true,
    "The library never asks. Leave the option out, or do not make the call.",
  ),
};

export const PLAN_OPTIONS = {
  ...READ,
  report: many(reportFiles(PLAN_FORMATS)),
  out: text,
  message: text,
  allow: many(PARSERS.allow),
  skipUnreadable: flag,
} satisfies Readers<PlanOptions>;

export const DRIFT_OPTIONS = {
  ...READ,
  report: many(reportFiles(DRIFT_FORMATS)),
  strict: flag,
  since: text,
} satisfies Readers<DriftOptions>;

export const APPLY_OPTIONS = {
  ...CHANGE,
  plan: checked<object | string>(
    (given) => isText(given) || (isObject(given) && !(given instanceof Promise)),
    "Give what `await plan()` gave, or the name of a saved plan.",
  ),
  madeFrom: text,
} satisfies Readers<ApplyOptions>;

export const REVERT_OPTIONS = {
  ...CHANGE,
  failOn: many(findingCodes(HEALTH_CODES)),
  skipChanged: flag,
  run: one(PARSERS.run),
} satisfies Readers<RevertOptions>;

export function invalidOption(summary: string, hint: string): Failure {
  return new Failure({ code: "invalid-option", summary, hint });
}

/** An unknown option is refused: a program that passes `dryRun` must not change a host. */
export function readOptions<Table extends Record<string, Reader<unknown>>>(
  given: unknown,
  table: Table,
): Parsed<Table> {
  if (!isObject(given))
    throw invalidOption("The options are not an object", 'Write them as in { file: "scsicfg.yaml" }.');
  const names = Object.keys(table);
  // An option may be inherited, as a getter of a class is. Ignoring `limit` would change more hosts than were meant.
  const entries = [...new Set([...Object.keys(given), ...names])]
    .map((name): [string, unknown] => [name, Reflect.get(given, name)])
    .filter(([, value]) => value !== undefined);
  const parsed = entries.map(([name, value]) => {
    const read = names.includes(name) ? table[name] : undefined;
    if (!read)
      throw invalidOption(
        `There is no option ${name}`,
        didYouMean(name, names) ?? `The options are ${names.join(", ")}.`,
      );
    try {
      return [name, read(value)];
    } catch (error) {
      throw error instanceof InvalidValue
        ? invalidOption(`The option ${name} is invalid`, error.message)
        : error;
    }
  });
  return Object.fromEntries(parsed) as Parsed<Table>;
}
