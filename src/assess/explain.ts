import { didYouMeanAttribute } from "../model/catalogue.js";
import { SLOTS } from "../model/desired.js";
import { Failure, type Source } from "../model/diagnostics.js";
import { Forecast } from "../model/forecast.js";
import { type Level, providerOf } from "../model/hierarchy.js";
import { LunNames } from "../model/names/lun-names.js";
import { type Lun, pathNamed, runningNow } from "../model/observed.js";
import { isSetting } from "../model/values.js";
import { nameOf } from "../objects/subjects.js";
import type { Goals } from "../plan/goals.js";
import { planOperations } from "../plan/order/operations.js";
import { unreadableProblem } from "../plan/resolve/select.js";

export const MOMENTS = ["now", "afterApply", "afterReboot"] as const;
export type Moment = (typeof MOMENTS)[number];

/** One level of the chain, with its own value at each moment, where it has one. */
export type Link = Partial<Record<Moment, string>> & {
  level: string;
  /** The lines that ask for a value here. */
  askedBy: { slot: "saved" | "runtime"; value: string; source?: Source }[];
};

export interface Explanation {
  attribute: string;
  /** From the built-in value to the LUN. The last link with a value wins. */
  chain: Link[];
  /** What the LUN runs. */
  values: Record<Moment, string>;
  /** The level that wins. */
  from: Record<Moment, string>;
  /** What a reboot would give if nothing were applied. */
  afterRebootAlone: string;
  notes: string[];
}

export interface Explained {
  lun: Lun;
  /** Empty if it is unknown. */
  use: string;
  explanations: Explanation[];
}

const BUILT_IN = "built-in";

function explainOne(goals: Goals, applied: Forecast, lun: Level, attribute: string): Explanation {
  const today = new Forecast();
  const levels: Level[] = [];
  for (let level: Level | undefined = lun; level; level = providerOf(level, attribute)) levels.unshift(level);
  const own = (forecast: Forecast, level: Level): string | undefined =>
    forecast.inherits(level, attribute) ? undefined : forecast.valuesOf(level, attribute)?.current;

  const builtIn = levels[0]?.attributes.get(attribute)?.default ?? "";
  const chain: Link[] = levels.map((level) => ({
    level: nameOf(level.object),
    now: own(today, level),
    afterApply: own(applied, level),
    afterReboot: applied.valuesOf(level, attribute)?.saved || undefined,
    askedBy: SLOTS.flatMap((slot) => {
      const declared = goals.valueGoal(level, attribute)?.[slot];
      return declared ? [{ slot, value: declared.value, source: declared.source }] : [];
    }),
  }));
  chain.unshift({ level: BUILT_IN, now: builtIn, afterApply: builtIn, afterReboot: builtIn, askedBy: [] });

  const [now, after] = [today.valuesOf(lun, attribute), applied.valuesOf(lun, attribute)];
  const notes: string[] = [];
  if (now?.saved === "" && now.current !== now.default) {
    notes.push(
      "The LUN's value is not saved: it is a run-time override, or the LUN waits for its next first open.",
    );
  }
  const waits = after !== undefined && applied.inherits(lun, attribute) && after.current !== after.default;
  if (waits) notes.push(`After apply the LUN keeps ${after.current} until its next first open.`);
  const winner = (moment: Moment): string =>
    chain.findLast((link) => link[moment] !== undefined)?.level ?? BUILT_IN;
  return {
    attribute,
    chain,
    values: {
      now: now?.current ?? "",
      afterApply: (waits ? after.default : after?.current) ?? "",
      afterReboot: applied.afterBoot(lun, attribute),
    },
    from: { now: winner("now"), afterApply: winner("afterApply"), afterReboot: winner("afterReboot") },
    afterRebootAlone: today.afterBoot(lun, attribute),
    notes,
  };
}

/** Where a LUN's values come from. */
export function explain(goals: Goals, lun: Level, attributes: string[]): Explanation[] {
  const forecast = planOperations(goals).after.values;
  return attributes.map((attribute) => explainOne(goals, forecast, lun, attribute));
}

/** By device, WWID, an alias that the host has or the file gives, or one of its lunpaths. */
export function findLun(goals: Goals, text: string): Level | undefined {
  const aliasesOf = (each: Lun): (string | undefined)[] => [
    runningNow(each, "alias"),
    goals.aliasAfter(each),
  ];
  const luns = [...goals.observed.luns.values()];
  const lun =
    new LunNames(luns, aliasesOf).find(text)[0] ?? luns.find((each) => pathNamed(each, text.toLowerCase()));
  if (lun?.unreadable) throw new Failure(unreadableProblem(lun, undefined));
  return lun && goals.hierarchy.get(lun.device);
}

export function attributesToExplain(lun: Level, attribute: string | undefined): string[] {
  const settings = [...lun.attributes]
    .filter(([name, values]) => isSetting(name, values) || values.isCopy)
    .map(([name]) => name);
  if (attribute === undefined) return settings;
  if (settings.includes(attribute)) return [attribute];
  throw new Failure({
    code: "unsupported",
    summary: `${lun.key} has no settable attribute ${attribute}`,
    hint: didYouMeanAttribute(attribute, settings) ?? `It has ${settings.join(", ")}.`,
  });
}
