import type { Declared, LunKey, LunRule, PathKey, PathRule, Selector } from "../../model/desired.js";
import { positionOf, type Problem, type Source } from "../../model/diagnostics.js";
import { hbaKeysOf, portKey, portKeysOf } from "../../model/names/addresses.js";
import { LunNames } from "../../model/names/lun-names.js";
import { type Lun, type Path, serialOf } from "../../model/observed.js";
import { groupNames } from "../../model/use.js";
import { globMatcher } from "../../util/glob.js";
import { getOrAdd } from "../../util/grouping.js";
import { Goals } from "../goals.js";
import { type AbsentName, absentProblems, NOUNS } from "./absent-names.js";
import { noMatchFinding } from "./no-match.js";
import { type Clues, replacedProblem } from "./successor.js";

export interface LunPath {
  lun: Lun;
  path: Path;
}

export type LunSelection = Pick<LunRule, "match" | "optional"> & { source?: Source };

const INQUIRY_KEYS = ["vendor", "product", "revision"] as const;
const NAMING_KEYS = ["wwid", "device"] as const;

const MOST_REPLACEMENTS = 8;

const squeezed = (text: string): string => text.replace(/\s/g, "");

/** Whether a name fits one of the globs. An empty name fits none. */
function globTest(globs: Declared[] | undefined): ((name: string) => boolean) | undefined {
  const matchers = globs?.map(({ value }) => globMatcher(value));
  return matchers && ((name) => name !== "" && matchers.some((fits) => fits(name)));
}

export function namesLuns(match: Selector<LunKey>): boolean {
  return NAMING_KEYS.some((key) => match[key] !== undefined);
}

/** Whether vendor, product and revision can hold. What is not known about a LUN may be anything. */
export function mayFitInquiry(lun: Lun, match: Selector<LunKey>): boolean {
  return INQUIRY_KEYS.every((key) => {
    const fact = lun[key];
    const fits = ({ value }: Declared): boolean =>
      fact === undefined
        ? key === "revision" || squeezed(lun.description).includes(squeezed(value))
        : fact === value;
    return match[key]?.some(fits) ?? true;
  });
}

export function unreadableProblem(lun: Lun, source: Source | undefined): Problem {
  return {
    code: "unreadable",
    summary: `The attributes of ${lun.device} cannot be read${lun.gone ? ", since it is gone (NO_HW)" : ""}, and the plan needs them`,
    quote: lun.unreadable,
    hint: "Bring the LUN back, or keep the file from matching it.",
    source,
  };
}

/** Resolves selectors on one host, through indexes, and collects what matches nothing. */
export class Selection {
  private readonly names: LunNames<Lun>;
  private readonly absent: AbsentName[] = [];
  /** How many names, optional ones too, have matched nothing. */
  private misses = 0;
  private readonly pathIndexes = new Map<string, Map<string, LunPath[]>>();

  constructor(
    private readonly host: Pick<Goals, "observed" | "fabrics">,
    private readonly told: Pick<Goals, "problems" | "findings" | "optionals">,
    /** Is told of each LUN that an entry would take in, and that is passed over. */
    private readonly passOver: (lun: Lun, source: Source | undefined) => void,
    private readonly aliasOf: (lun: Lun) => string,
    private readonly clues: Clues,
  ) {
    this.names = new LunNames([...host.observed.luns.values()]);
  }

  private get complaints(): number {
    return this.told.problems.length + this.misses;
  }

  absentNames(): Problem[] {
    return absentProblems(this.absent, () => [...this.pathIndex("hba").keys()]);
  }

  selectLuns(rule: LunSelection): Lun[] {
    const known = this.complaints;
    const luns = this.matchLuns(rule.match, rule);
    if (luns.length > 0) this.noteOptional(rule, rule.source, undefined);
    else if (this.complaints === known) this.reportEmpty(rule, rule.match, "LUN");
    return luns;
  }

  selectPaths(rule: Pick<PathRule, "match" | "lun" | "optional" | "source">): LunPath[] {
    const known = this.complaints;
    const keys = (["path", "hba", "target_port", "fabric"] as const).filter((key) => rule.match[key]);
    const [first, ...others] = keys.map((key) =>
      this.lookUp(key, rule.match[key] ?? [], this.pathIndex(key), rule),
    );
    const luns = Object.keys(rule.lun).length > 0 ? new Set(this.matchLuns(rule.lun, rule)) : undefined;
    const candidates = first
      ? [...first]
      : [...(luns ?? [])].flatMap((lun) => lun.paths.map((path) => ({ lun, path })));
    const alsoIn = others.map((set) => new Set([...set].map(({ path }) => path)));
    const paths = candidates.filter(
      ({ lun, path }) => (luns?.has(lun) ?? true) && alsoIn.every((set) => set.has(path)),
    );
    if (paths.length > 0) this.noteOptional(rule, rule.source, undefined);
    else if (this.complaints === known) this.reportEmpty(rule, rule.lun, "lunpath");
    return paths;
  }

  /** An entry needs a LUN that it names, and any disk that is there. It can do without a controller, or a LUN that is gone. */
  cannotRead(lun: Lun, { match, optional, source }: LunSelection): void {
    const isNeeded = lun.gone ? namesLuns(match) && !optional : namesLuns(match) || lun.isDisk;
    if (isNeeded) this.told.problems.push(unreadableProblem(lun, source));
    else this.passOver(lun, source);
  }

  private matchLuns(match: Selector<LunKey>, rule: Omit<LunSelection, "match">): Lun[] {
    const isReplaced = (name: Declared): boolean => {
      const isThere = this.names.byWwid.get(name.value)?.some(({ gone }) => !gone) ?? false;
      const problem = isThere || rule.optional ? undefined : this.replacement(name, match);
      if (problem) this.told.problems.push(problem);
      return problem !== undefined;
    };
    const names = { wwid: match.wwid?.filter((name) => !isReplaced(name)), device: match.device };
    const [first = this.names.luns, second] = NAMING_KEYS.filter((key) => names[key]).map((key) =>
      this.lookUp(key, names[key] ?? [], key === "wwid" ? this.names.byWwid : this.names.byDevice, rule),
    );
    const byInquiry = INQUIRY_KEYS.some((key) => match[key]);
    const [fitsAlias, fitsGroup] = [globTest(match.alias), globTest(match.volume_group)];
    const byOwnAttributes = match.alias !== undefined || match.serial !== undefined;
    return [...first].filter((lun) => {
      if (second?.has(lun) === false || !mayFitInquiry(lun, match)) return false;
      if (match.driver?.every(({ value }) => value !== lun.driver)) return false;
      if (fitsGroup && !groupNames(this.host.observed.use?.disks.get(lun.device)).some(fitsGroup))
        return false;
      if (!lun.unreadable)
        return (
          (fitsAlias?.(this.aliasOf(lun)) ?? true) &&
          (match.serial?.some(({ value }) => value === serialOf(lun)) ?? true)
        );
      if (byOwnAttributes) this.passOver(lun, rule.source);
      else if (byInquiry && !namesLuns(match)) this.cannotRead(lun, { ...rule, match });
      return !byOwnAttributes && (!byInquiry || namesLuns(match));
    });
  }

  /** Looking costs a pass over the host, and a file for the wrong host can lack thousands. */
  private replacement(name: Declared, match: Selector<LunKey>): Problem | undefined {
    if (this.told.problems.length + this.absent.length >= MOST_REPLACEMENTS) return undefined;
    return replacedProblem(this.host.observed, name, match.device ?? [], this.clues);
  }

  private pathIndex(key: PathKey): Map<string, LunPath[]> {
    const namesOf = (path: Path): string[] => {
      const { address, name } = path;
      if (key === "fabric") return [this.host.fabrics.of(path) ?? []].flat();
      if (key === "path") return [address, name];
      if (key === "hba") return hbaKeysOf(address);
      return portKeysOf(address);
    };
    return getOrAdd(this.pathIndexes, key, () => {
      const index = new Map<string, LunPath[]>();
      for (const lun of this.names.luns) {
        for (const path of lun.paths)
          for (const name of namesOf(path)) getOrAdd(index, name, () => []).push({ lun, path });
      }
      return index;
    });
  }

  private lookUp<Item>(
    key: keyof typeof NOUNS,
    names: Declared[],
    index: ReadonlyMap<string, Item[]>,
    rule: Omit<LunSelection, "match">,
  ): Set<Item> {
    const found = new Set<Item>();
    for (const { value, source } of names) {
      const items = index.get(key === "target_port" ? portKey(value) : value);
      items?.forEach((item) => found.add(item));
      this.noteOptional(rule, source, items ? undefined : `${NOUNS[key]} ${value}`);
      if (!items) this.misses++;
      if (!items && !rule.optional) this.absent.push({ key, value, source });
    }
    return found;
  }

  private noteOptional(
    { optional }: { optional: boolean },
    source: Source | undefined,
    lacking: string | undefined,
  ): void {
    if (optional && source) this.told.optionals.set(source, lacking);
  }

  private reportEmpty(
    { optional, source }: Omit<LunSelection, "match">,
    match: Selector<LunKey>,
    noun: string,
  ): void {
    if (optional) return this.noteOptional({ optional }, source, `${noun} that fits the match`);
    // Groups that were not read are an error, and no proof that nothing fits.
    if (match.volume_group && !this.host.observed.use?.hasAllGroups) return;
    const others = (["driver", "alias", "serial", "volume_group"] as const).flatMap((key) =>
      match[key] ? `${key} "${match[key].map(({ value }) => value).join(" or ")}"` : [],
    );
    if (others.length > 0 && !namesLuns(match)) {
      this.told.findings.push({
        code: "no-match",
        message: `This match covers no ${noun} (${others.join(", ")})`,
        objects: [],
        source: positionOf(source),
      });
      return;
    }
    if (namesLuns(match) || !INQUIRY_KEYS.some((key) => match[key])) {
      const hint = "All keys of a match must hold at once. Correct it, or add `optional: true`.";
      this.told.problems.push({
        code: "not-found",
        summary: `No ${noun} fits all keys of this match`,
        hint,
        source,
      });
      return;
    }
    const wanted = Object.fromEntries(
      INQUIRY_KEYS.map((key) => [key, match[key]?.map(({ value }) => value).join(" or ")]),
    );
    this.told.findings.push({
      ...noMatchFinding(`This match covers no ${noun}`, wanted, this.names.luns),
      objects: [],
      source: positionOf(source),
    });
  }
}
