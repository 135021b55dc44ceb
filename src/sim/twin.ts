// A simulated host that shows what a real one showed. Replies hide some things, which are then guessed: a value that
// differs from the inherited one is the object's own, and a disabled path works once it is enabled.
import type { SimGroup, SimLun, SimPath, SimState, Store, ValueMap } from "../generated/sim-host.js";
import { READ_ONLY_ATTRIBUTES, WEIGHT } from "../model/catalogue.js";
import { type Hierarchy, type Level, providerOf } from "../model/hierarchy.js";
import { locksDown, shownLock } from "../model/io.js";
import { type Lun, type Observed, type Path, waitingForOpen } from "../model/observed.js";
import { INQUIRY_WIDTHS } from "../model/scope.js";
import type { DiskUse, HostUse } from "../model/use.js";
import { isSetting } from "../model/values.js";
import { buildHierarchy } from "../objects/hierarchy.js";
import { mayHaveBuiltIns } from "../objects/scope.js";
import { getOrAdd } from "../util/grouping.js";
import { bareHost } from "./create.js";
import { emptyStore } from "./values.js";

const PATH_CONDITIONS = {
  active: "active",
  standby: "standby",
  failed: "failed",
  unauthenticated: "unauthenticated",
  unknown: "testing",
} as const;

function twinIdentifier({ identifier }: Lun): SimLun["identifier"] {
  if (identifier && "texts" in identifier) return identifier.texts[0];
  return identifier?.refusal === "unsupported" ? false : undefined;
}

class Twin {
  readonly profiles: ValueMap[] = [];
  private readonly profileNumbers = new Map<string, number>();
  private unnamedPaths = 1_000_000;

  store(level: Level): Store {
    const store: Store = { ...emptyStore(), facts: undefined };
    const builtIns: ValueMap = {};
    for (const [name, values] of level.attributes) {
      if (!isSetting(name, values) && !values.isCopy) {
        if (!READ_ONLY_ATTRIBUTES.has(name)) (store.facts ??= {})[name] = values.current;
        continue;
      }
      builtIns[name] = builtInOf(level, name);
      if (values.saved !== "") store.saved[name] = values.saved;
      if (values.saved === "" && values.current === values.default) continue;
      if (values.saved === "" && mayHaveBuiltIns(level.object)) (store.shipped ??= {})[name] = values.current;
      else store.running[name] = values.current;
    }
    return {
      ...store,
      profile: getOrAdd(
        this.profileNumbers,
        JSON.stringify(builtIns),
        () => this.profiles.push(builtIns) - 1,
      ),
    };
  }

  constructor(private readonly hierarchy: Hierarchy) {}

  /** Nothing for a lunpath that was not read. */
  private pathStore(address: string): Store | undefined {
    const level = this.hierarchy.get(address);
    return level && { ...this.store(level), facts: undefined };
  }

  lun(lun: Lun, level: Level, waiting: string[]): SimLun {
    const values = this.store(level);
    const stale = Object.fromEntries(
      Object.entries(values.running).filter(([name]) => waiting.includes(name)),
    );
    for (const name of waiting) Reflect.deleteProperty(values.running, name);
    return {
      class: lun.class,
      instance: Number(/(\d+)\D*$/.exec(lun.ownFile ?? "")?.[1] ?? 0),
      hardwarePath: lun.hardwarePath.startsWith("/") ? undefined : lun.hardwarePath,
      files: lun.files,
      driver: lun.driver,
      type: Number(lun.type ?? 0),
      wwid: lun.wwid,
      vendor: lun.vendor ?? lun.description.slice(0, INQUIRY_WIDTHS.vendor).trimEnd(),
      product: lun.product ?? lun.description.slice(INQUIRY_WIDTHS.vendor),
      revision: lun.revision ?? "",
      serial: lun.attributes.get("serial_number")?.current ?? "",
      identifier: twinIdentifier(lun),
      open: lun.open,
      disabled: lun.disabled,
      unreadable: lun.unreadable && true,
      gone: lun.showsNoHardware || undefined,
      unlisted: lun.hardwarePath.startsWith("/") || undefined,
      lockedTo: shownLock(lun)?.address,
      hidesLock: (lun.open && locksDown(lun) && !shownLock(lun)) || undefined,
      values,
      stale,
      paths: lun.paths.map((path) => this.path(path)),
    };
  }

  private path({ address, name, mayBeFibreChannel, condition, health, disabled }: Path): SimPath {
    const missingFrom = [
      ...(name === "" ? ["lun_map" as const] : []),
      ...(health === "" ? ["health" as const] : []),
    ];
    const isHidden = condition === "unknown" && (disabled || missingFrom.length > 0);
    return {
      address,
      instance: Number(/\d+$/.exec(name)?.[0] ?? this.unnamedPaths++),
      condition: isHidden ? "active" : PATH_CONDITIONS[condition],
      disabled,
      transport: mayBeFibreChannel ? "fibre_channel" : "sas",
      missingFrom: missingFrom.length > 0 ? missingFrom : undefined,
      values: this.pathStore(address),
    };
  }
}

/** What the object would run if no level had a value of its own. */
function builtInOf(level: Level, name: string): string {
  const [values, provider] = [level.attributes.get(name), providerOf(level, name)];
  const followsProvider = provider && provider.attributes.get(name)?.current === values?.default;
  return followsProvider ? builtInOf(provider, name) : (values?.default ?? "");
}

function twinGroups({ groups, disks }: HostUse): SimGroup[] {
  return groups.map((group) => ({
    name: group.name,
    manager: group.manager,
    disks: [
      ...[...disks].flatMap(([device, use]) =>
        use.groups.includes(group) ? device.replace("/rdisk/", "/disk/") : [],
      ),
      ...group.unplaced,
    ],
    inactive: group.isInactive,
    mounts: group.mounts,
    swap: group.swap,
  }));
}

function twinUse(use: DiskUse | undefined): Pick<SimLun, "boot" | "swap" | "mounts"> {
  return {
    boot: use?.boot || undefined,
    swap: use?.swap || undefined,
    mounts: use?.mounts.length ? use.mounts : undefined,
  };
}

export function twinOf(observed: Observed): SimState {
  const hierarchy = buildHierarchy(observed);
  const twin = new Twin(hierarchy);
  const state: SimState = {
    ...bareHost(observed.identity.nodeName, []),
    hostname: observed.identity.hostname,
    drivers: {},
    volumeGroups: observed.use && twinGroups(observed.use),
  };
  for (const level of hierarchy.values()) {
    const { object, lun } = level;
    if (lun)
      state.luns.push({
        ...twin.lun(lun, level, waitingForOpen(observed, lun)),
        ...twinUse(observed.use?.disks.get(lun.device)),
      });
    else if (object.kind === "scope") state.scopes[object.scope] = twin.store(level);
    else if (object.kind === "driver") state.drivers[object.driver] = twin.store(level);
    else if (object.kind === "port") (state.ports ??= {})[object.port] = twin.store(level);
    else if (object.kind === "hba") (state.hbas ??= {})[object.path] = twin.store(level);
    else if (object.kind === "global") state.global = twin.store(level);
  }
  if (Object.values(state.scopes).some(({ shipped }) => shipped))
    state.switches.shippedScopeValues = "current";
  const readable = [...observed.luns.values()].filter((lun) => !lun.unreadable);
  if (readable.some(locksDown) && !readable.some(({ attributes }) => attributes.has("lpt_lockdown")))
    state.switches.lockdownPath = "hidden";
  if (!readable.some((lun) => lun.attributes.has("firmware_rev")))
    state.switches.inquiryAttributes = "absent";
  const paths = [...hierarchy.values()].filter(({ object }) => object.kind === "path");
  if (paths.length > 0 && !paths.some(({ attributes }) => attributes.has(WEIGHT)))
    state.switches.pathAttributes = "absent";
  return { ...state, profiles: twin.profiles };
}
