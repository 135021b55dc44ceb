import type { AcceptEntry, ConfigFile, GroupEntry, LunEntry, PathEntry } from "../../generated/scsicfg.js";
import {
  type AcceptRule,
  type AliasRule,
  type Declared,
  type DeclaredValues,
  type EndpointRule,
  hasValues,
  type Layer,
  LUN_KEYS,
  type LunRule,
  type PathKey,
  type PathRule,
  SLOTS,
} from "../../model/desired.js";
import { parseDevice, parseWwid } from "../../model/names/addresses.js";
import type { EndpointName } from "../../model/observed.js";
import { RESET } from "../../model/values.js";
import type { EndpointSection } from "../../objects/endpoint.js";
import { ENDPOINT_NAMES, endpointKindOf } from "../../objects/kinds.js";
import { readChecks } from "./checks.js";
import { type EntryReader, reasonOf } from "./entry-reader.js";
import { readFabrics } from "./fabrics.js";
import { readScopes } from "./scopes.js";

type Settings = NonNullable<GroupEntry>;

const endpointEntries = (
  kind: EndpointName,
  settings: Settings,
): NonNullable<Settings[EndpointSection]>[number][] => settings[endpointKindOf({ kind }).section] ?? [];

function readIdentifier(reader: EntryReader, entry: LunEntry): Declared | undefined {
  if (entry.identifier === undefined) return undefined;
  const text = reader.name("identifier", entry.identifier, reader.tree.valueAt(entry, "identifier"));
  return text === undefined ? undefined : reader.declared(entry, "identifier", text);
}

function readLun(reader: EntryReader, entry: LunEntry): LunRule {
  const values = reader.values(entry, "lun");
  const alias = values.saved.get("alias") ?? values.runtime.get("alias");
  if (alias && entry.match.alias !== undefined) {
    reader.complain({
      summary:
        "An entry that matches by alias cannot give one, since it goes by the alias that the LUN has after the plan",
      hint: "Name the LUN by its WWID, here or under `aliases`.",
      source: alias.source,
    });
  }
  return {
    ...values,
    match: reader.selector(entry.match, LUN_KEYS),
    identifier: readIdentifier(reader, entry),
    state: entry.state && reader.declared(entry, "state", entry.state),
    optional: entry.optional ?? false,
    source: reader.tree.startOf(entry),
  };
}

function readPath(reader: EntryReader, entry: PathEntry): PathRule {
  const source = reader.tree.startOf(entry);
  if (!["state", ...SLOTS].some((key) => reader.tree.hadKey(entry, key)))
    reader.complain({
      summary: "This entry lacks `state`",
      hint: "Add `state:` to it, or values under `saved` or `runtime`.",
      source,
    });
  return {
    ...reader.values(entry, "path"),
    match: reader.selector(entry.match, ["path", "hba", "target_port", "fabric"]),
    lun: reader.selector(entry.match.lun ?? {}, LUN_KEYS),
    state: entry.state && reader.declared(entry, "state", entry.state),
    optional: entry.optional ?? false,
    source,
  };
}

function readEndpoints(reader: EntryReader, kind: EndpointName, settings: Settings): EndpointRule[] {
  return endpointEntries(kind, settings).map((entry) => ({
    ...reader.values(entry, kind),
    kind,
    match: reader.selector<PathKey>(entry.match, [endpointKindOf({ kind }).matchKey]),
    optional: entry.optional ?? false,
    source: reader.tree.startOf(entry),
  }));
}

/**
 * Finds the clashes that show without a host. A WWID and a device file may or may not be one LUN, and two optional
 * LUNs with one alias may be on different hosts.
 */
function readAliases(
  reader: EntryReader,
  { aliases: needed, optional_aliases: optional }: Settings,
): AliasRule[] {
  const byLun = new Map<string, AliasRule>();
  const byAlias = new Map<string, AliasRule>();
  const entries = [needed ?? {}, optional ?? {}].flatMap((aliases) =>
    Object.entries(aliases).map(([typed, text]) => ({ aliases, typed, text })),
  );
  for (const { aliases, typed, text } of entries) {
    const source = reader.tree.keyAt(aliases, typed);
    const key =
      parseWwid(typed) !== undefined || /^(0x|naa\.|eui\.|wwn-|[0-9a-f:-]{8,}$)/i.test(typed)
        ? "wwid"
        : "device";
    if (key === "device" && !parseDevice(typed) && (parseDevice(String(text)) ?? parseWwid(String(text)))) {
      reader.complain({
        summary: `${typed} is not a LUN`,
        hint: `The LUN comes first: \`${String(text)}: ${typed}\`.`,
        source,
      });
      continue;
    }
    const lun = reader.name(key, typed, source);
    const alias = reader.name("alias", text, reader.tree.valueAt(aliases, typed));
    if (lun === undefined || alias === undefined) continue;

    const sameLun = byLun.get(lun)?.lun.source;
    const sameAlias = alias === RESET ? undefined : byAlias.get(`${key} ${alias}`)?.lun.source;
    if (sameLun) {
      reader.complain({
        summary: `${lun} has two aliases: one is on line ${sameLun.line}`,
        hint: "Remove one of them.",
        source,
      });
    } else if (sameAlias && aliases !== optional) {
      const summary = `The alias "${alias}" is on two LUNs: the other is on line ${sameAlias.line}`;
      reader.complain({ summary, hint: "Give each LUN an alias of its own.", source });
    } else {
      const rule: AliasRule = {
        key,
        lun: { value: lun, source },
        alias: { value: alias, source },
        optional: aliases === optional,
      };
      byLun.set(lun, rule);
      byAlias.set(`${key} ${alias}`, rule);
    }
  }
  return [...byLun.values()];
}

function readDrivers(
  reader: EntryReader,
  entries: NonNullable<Settings["drivers"]>,
): Map<string, DeclaredValues> {
  const drivers = new Map<string, DeclaredValues>();
  for (const [driver, entry] of Object.entries(entries)) {
    if (reader.name("driver", driver, reader.tree.keyAt(entries, driver)) === undefined) continue;
    const values = reader.values(entry, "driver", driver);
    if (hasValues(values)) drivers.set(driver, values);
  }
  return drivers;
}

function readAccept(reader: EntryReader, entry: AcceptEntry): AcceptRule {
  const reason = reasonOf(entry) ?? "";
  if (reason === "")
    reader.complain({
      summary: "The reason is empty",
      hint: "Say why this finding is accepted.",
      source: reader.tree.keyAt(entry, "reason"),
    });
  const match = entry.match && reader.selector(entry.match, LUN_KEYS);
  return { code: entry.finding, match, reason, until: entry.until, source: reader.tree.startOf(entry) };
}

export function readLayer(reader: EntryReader, settings: Settings & Pick<ConfigFile, "fabrics">): Layer {
  const { global, drivers, scopes, luns, paths, checks, accept } = settings;
  const entries = [
    global,
    Object.values(drivers ?? {}),
    scopes,
    luns,
    paths,
    ENDPOINT_NAMES.flatMap((kind) => endpointEntries(kind, settings)),
    checks?.redundancy,
    checks?.port_queue,
    accept,
  ].flat();
  return {
    deadlines: entries.flatMap((entry) => reader.deadline(entry)),
    fabrics: readFabrics(reader, settings.fabrics ?? {}),
    checks: readChecks(reader, checks ?? {}),
    accept: (accept ?? []).map((entry) => readAccept(reader, entry)),
    global: reader.values(settings.global, "global"),
    drivers: readDrivers(reader, settings.drivers ?? {}),
    scopes: readScopes(reader, settings.scopes ?? []),
    luns: (settings.luns ?? []).map((entry) => readLun(reader, entry)),
    aliases: readAliases(reader, settings),
    paths: (settings.paths ?? []).map((entry) => readPath(reader, entry)),
    endpoints: ENDPOINT_NAMES.flatMap((kind) => readEndpoints(reader, kind, settings)),
    prune:
      settings.prune === undefined
        ? undefined
        : { value: settings.prune, source: reader.tree.keyAt(settings, "prune") },
  };
}
