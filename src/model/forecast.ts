import { getOrAdd } from "../util/grouping.js";
import { DISK_DRIVER } from "./catalogue.js";
import { providerOf, type Level } from "./hierarchy.js";
import { RESET, sameValue, type AttributeValues } from "./values.js";

/** Only esdisk scopes reach a LUN without an open, and only since March 2008, which cannot be read off a host. */
function reachesAtOnce(provider: Level, level: Level): boolean {
  return !level.lun || (provider.object.kind === "scope" && level.lun.driver === DISK_DRIVER);
}

interface OwnValues {
  running?: string;
  saved: string;
}

/** The values that a host will show after some writes. With none, it shows what was read. */
export class Forecast {
  private readonly written = new Map<string, Map<Level, OwnValues>>();
  /** What each scope passes on, which every LUN under it asks for. Valid until the next write. */
  private readonly passedOn = new Map<string, Map<Level, string | undefined>>();

  /** How many writes there have been. */
  version = 0;

  write(level: Level, name: string, value: string, save: boolean): void {
    const saved = this.valuesOf(level, name)?.saved ?? "";
    const levels = this.written.get(name) ?? new Map<Level, OwnValues>();
    levels.set(level, value === RESET ? { saved: "" } : { running: value, saved: save ? value : saved });
    this.written.set(name, levels);
    this.passedOn.delete(name);
    this.version++;
  }

  valuesOf(level: Level, name: string, read = level.attributes.get(name)): AttributeValues | undefined {
    const written = this.written.get(name);
    if (!read || !written) return read;

    const provider = providerOf(level, name);
    const provided = provider && this.runningAt(provider, name);
    // The host's own word for what is inherited holds until a write moves it.
    const moved = provided !== undefined && provided !== provider?.attributes.get(name)?.current;
    const inherited = moved ? provided : read.default;
    const own = written.get(level);
    if (own) return { current: own.running ?? inherited, default: inherited, saved: own.saved };
    if (!moved || !provider) return read;
    const follows = this.inherits(level, name) && reachesAtOnce(provider, level);
    return { current: follows ? inherited : read.current, default: inherited, saved: read.saved };
  }

  get isEmpty(): boolean {
    return this.version === 0;
  }

  wasWritten(level: Level, name: string): boolean {
    return this.written.get(name)?.has(level) ?? false;
  }

  private runningAt(provider: Level, name: string): string | undefined {
    const known = getOrAdd(this.passedOn, name, () => new Map());
    return getOrAdd(known, provider, () => this.valuesOf(provider, name)?.current);
  }

  /** Whether the level has no value of its own, as far as a reading can show. */
  inherits(level: Level, name: string): boolean {
    const own = this.written.get(name)?.get(level);
    if (own) return own.running === undefined;
    const read = level.attributes.get(name);
    return read?.saved === "" && read.current === read.default;
  }

  /** The level whose own value this one runs, or nothing for the built-in value. */
  ownerOf(level: Level, name: string): Level | undefined {
    let owner: Level | undefined = level;
    while (owner && this.inherits(owner, name)) owner = providerOf(owner, name);
    return owner;
  }

  /** The value that the next boot starts from. */
  afterBoot(level: Level, name: string): string {
    return this.valuesOf(level, name)?.saved || this.inheritedAtBoot(level, name);
  }

  /** A reset may leave a value in `saved`. That counts as none if a boot would give the same without it. */
  savesNothingOfItsOwn(level: Level, name: string): boolean {
    const saved = this.valuesOf(level, name)?.saved ?? "";
    return saved === "" || sameValue(name, saved, this.inheritedAtBoot(level, name));
  }

  inheritedAtBoot(level: Level, name: string): string {
    const values = this.valuesOf(level, name);
    if (!values) return "";
    const provider = providerOf(level, name);
    if (!provider) return values.default;
    const booted = this.afterBoot(provider, name);
    return booted === this.valuesOf(provider, name)?.current ? values.default : booted;
  }
}
