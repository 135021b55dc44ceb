// Inheritance as the simulated kernel does it. Kept apart from model/hierarchy.ts, so that each tests the other.
import type { SimLun, SimPath, SimState, Store, ValueMap } from "../generated/sim-host.js";
import {
  attributesAt,
  type AttributeSpec,
  catalogue,
  type LevelKind,
  PATH_ALIASES,
} from "../model/catalogue.js";

/** Something with settable attributes. */
export interface Holder {
  store: Store;
  settable: ReadonlyMap<string, AttributeSpec>;
  /** The stores that it inherits from, narrowest first. */
  ancestors: Store[];
  lun?: SimLun;
  scope?: string;
  /** For a lunpath, a port or an HBA, whose store is in the file only while it holds something. Call it after a change. */
  keep?: () => void;
}

/** An attribute that the catalogue lacks, to rehearse `unchecked` with. No real host has it. */
const EXTRA: [string, AttributeSpec] = [
  "sim_extra_secs",
  { kind: "number", levels: [], builtIn: "10", description: "" },
];

const specs = (level: LevelKind, keep: (name: string) => boolean = () => true): [string, AttributeSpec][] =>
  attributesAt(level).filter(([name]) => keep(name));

const GLOBAL = new Map(specs("global"));
const TAPE_DRIVER = new Map(specs("driver"));
const DISK_SCOPE = new Map([...specs("scope"), EXTRA]);
const DISK = new Map([
  ...specs("lun", (name) => name !== "lpt_to_lockdown" && !catalogue.get(name)?.lunClass),
  EXTRA,
]);
const TAPE_SCOPE = new Map([...specs("lun", (name) => catalogue.get(name)?.lunClass === "tape"), EXTRA]);
const ON_EVERY_LUN = ["alias", "leg_mpath_enable", "lpt_to_lockdown", ...PATH_ALIASES];
const otherLun = (kind?: string): Holder["settable"] =>
  new Map(
    attributesAt("lun").filter(([name, { lunClass }]) =>
      lunClass ? lunClass === kind : ON_EVERY_LUN.includes(name),
    ),
  );
const OTHER_LUN = otherLun();
const BY_DRIVER = new Map([
  ["esdisk", DISK],
  ["estape", otherLun("tape")],
  ["eschgr", otherLun("autoch")],
]);

const NONE: Holder["settable"] = new Map();
const ENDPOINTS = { ports: new Map(specs("port")), hbas: new Map(specs("hba")) };
const pathWithWeight = (builtIn: string): Holder["settable"] =>
  new Map(specs("path").map(([name, spec]) => [name, spec.kind === "number" ? { ...spec, builtIn } : spec]));
const PATH = { "0": pathWithWeight("0"), "1": pathWithWeight("1") };

export function emptyStore(): Store {
  return { saved: {}, running: {} };
}

/** The LUN's scope at each of the five depths. */
export function scopesOfLun({ driver, type, vendor, product, revision }: SimLun): string[] {
  const elements = [
    driver,
    `0x${type.toString(16)}`,
    vendor.padEnd(8),
    product.padEnd(16),
    revision.padEnd(4),
  ];
  return elements.map((_, index) => `/escsi/${elements.slice(0, index + 1).join("/")}`);
}

/** Nothing unless every element has its padding. */
export function scopesAbove(scope: string): string[] | undefined {
  const elements = /^(\/escsi\/\w+)(?:(\/0x[0-9a-f]+)(?:(\/.{8})(?:(\/.{16})(\/.{4})?)?)?)?$/
    .exec(scope)
    ?.slice(1)
    .filter(Boolean);
  return elements?.slice(1).map((_, index) => elements.slice(0, index + 1).join(""));
}

function storesOf(state: SimState, scopes: string[]): Store[] {
  return [...scopes.toReversed().flatMap((scope) => state.scopes[scope] ?? []), state.global];
}

const ofProfile = new WeakMap<ValueMap, Holder["settable"]>();

/** What the catalogue lacks takes any text. */
function settableOf(
  { profiles = [] }: SimState,
  { profile }: Store,
  usual: Holder["settable"],
): Holder["settable"] {
  const builtIns = profile === undefined ? undefined : profiles[profile];
  if (!builtIns) return usual;
  const specOf = (name: string): AttributeSpec =>
    catalogue.get(name) ?? { kind: "words", levels: [], description: "" };
  const settable =
    ofProfile.get(builtIns) ??
    new Map(Object.entries(builtIns).map(([name, builtIn]) => [name, { ...specOf(name), builtIn }]));
  ofProfile.set(builtIns, settable);
  return settable;
}

export function globalHolder(state: SimState): Holder {
  return { store: state.global, settable: settableOf(state, state.global, GLOBAL), ancestors: [] };
}

export function driverHolder(state: SimState, store: Store): Holder {
  return { store, settable: settableOf(state, store, TAPE_DRIVER), ancestors: [] };
}

/** A scope that was added later has the attributes of those above it. */
export function scopeHolder(state: SimState, scope: string, store: Store): Holder {
  const ancestors = storesOf(state, scopesAbove(scope) ?? []);
  const like = [store, ...ancestors.slice(0, -1)].find(({ profile }) => profile !== undefined) ?? store;
  const usual = scope.startsWith("/escsi/esdisk")
    ? DISK_SCOPE
    : scope.startsWith("/escsi/estape/")
      ? TAPE_SCOPE
      : new Map([EXTRA]);
  // Built-in values that show as the default are inherited, as if from a level just above.
  const asDefault =
    store.shipped && state.switches.shippedScopeValues !== "current"
      ? [{ saved: {}, running: store.shipped }]
      : [];
  return { store, settable: settableOf(state, like, usual), ancestors: [...asDefault, ...ancestors], scope };
}

export function lunHolder(state: SimState, lun: SimLun): Holder {
  const settable = settableOf(state, lun.values, BY_DRIVER.get(lun.driver) ?? OTHER_LUN);
  return { store: lun.values, settable, ancestors: storesOf(state, scopesOfLun(lun)), lun };
}

const holdsNothing = ({ saved, running, profile }: Store): boolean =>
  profile === undefined && Object.keys({ ...saved, ...running }).length === 0;

export function pathHolder(state: SimState, path: SimPath): Holder {
  const { pathAttributes, builtInWeight = "1" } = state.switches;
  const store = path.values ?? emptyStore();
  const settable = pathAttributes === "absent" ? NONE : settableOf(state, store, PATH[builtInWeight]);
  const keep = (): void => {
    path.values = store;
    if (holdsNothing(store)) delete path.values;
  };
  return { store, settable, ancestors: [], keep };
}

export function endpointHolder(state: SimState, section: keyof typeof ENDPOINTS, name: string): Holder {
  const store = state[section]?.[name] ?? emptyStore();
  const settable =
    state.switches.pathAttributes === "absent" ? NONE : settableOf(state, store, ENDPOINTS[section]);
  const keep = (): void => {
    const kept = Object.entries({ ...state[section], [name]: store }).filter(
      ([, each]) => !holdsNothing(each),
    );
    state[section] = Object.fromEntries(kept);
    if (kept.length === 0) Reflect.deleteProperty(state, section);
  };
  return { store, settable, ancestors: [], keep };
}

/** Those of the stack, the drivers, the scopes, the ports, the HBAs, the LUNs and their paths. */
export function allStores({ global, drivers, scopes, ports = {}, hbas = {}, luns }: SimState): Store[] {
  const ofLuns = luns.flatMap((lun) => [lun.values, ...lun.paths.flatMap((path) => path.values ?? [])]);
  return [global, ...[drivers, scopes, ports, hbas].flatMap((some) => Object.values(some)), ...ofLuns];
}

export function inheritedValue({ ancestors, settable }: Holder, name: string): string {
  for (const { running, shipped } of ancestors) {
    const value = running[name] ?? shipped?.[name];
    if (value !== undefined) return value;
  }
  const spec = settable.get(name);
  return spec?.builtIn ?? (spec?.kind === "number" ? "0" : spec?.kind === "boolean" ? "false" : "");
}

export function currentValue(holder: Holder, name: string): string {
  return (
    holder.store.running[name] ??
    holder.store.shipped?.[name] ??
    holder.lun?.stale[name] ??
    inheritedValue(holder, name)
  );
}

/** Call before a change to the stack or a scope: the LUNs that will not see it until an open keep what they run. */
export function holdBack(state: SimState, changing: Holder, name: string): void {
  const atOnce = changing.scope?.startsWith("/escsi/esdisk") && state.switches.scopeReach !== "next-open";
  if (changing.lun || changing.keep || atOnce) return;
  for (const lun of state.luns) {
    const holder = lunHolder(state, lun);
    const inherits = holder.settable.has(name) && lun.values.running[name] === undefined;
    if (inherits && holder.ancestors.includes(changing.store)) lun.stale[name] = currentValue(holder, name);
  }
}
