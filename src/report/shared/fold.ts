// One change on 500 LUNs, or on 200 hosts, is one entry in every report.
import type { HostPlan, Subject } from "../../generated/plan.js";
import { lunIdentity } from "../../model/names/lun-ref.js";
import type { EndpointAliases } from "../../objects/endpoint-aliases.js";
import { deviceOf, lunRefOf } from "../../objects/subjects.js";
import { getOrAdd, groupBy } from "../../util/grouping.js";
import { count, listSome } from "../../util/text.js";
import { lunAliasNote, objectsText } from "./wording.js";

/** Equal things from several hosts. */
export interface Fold<Item> {
  sample: Item;
  items: Item[];
  hosts: string[];
  /** The host of each item. */
  itemHosts: string[];
  /** Of all hosts, by name. */
  plans: ReadonlyMap<string, HostPlan>;
}

export function foldAcrossHosts<Item>(
  hosts: HostPlan[],
  itemsOf: (host: HostPlan) => Item[],
  keyOfItem: (item: Item) => unknown,
): Fold<Item>[] {
  const folds = new Map<string, Fold<Item>>();
  const plans = new Map(hosts.map((host) => [host.name, host]));
  for (const host of hosts) {
    const { name } = host;
    for (const item of itemsOf(host)) {
      const key = JSON.stringify(keyOfItem(item));
      const fold = getOrAdd(folds, key, () => ({ sample: item, items: [], hosts: [], itemHosts: [], plans }));
      fold.items.push(item);
      fold.itemHosts.push(name);
      if (fold.hosts.at(-1) !== name) fold.hosts.push(name);
    }
  }
  return [...folds.values()];
}

/**
 * "3 LUNs: disk1-3". A LUN that hosts share counts once, and where their device files differ, each host's are given.
 */
export function lunsText(
  { items, itemHosts, plans }: Fold<{ object: Subject }>,
  most: number,
): [amount: string, names: string] {
  const placed = items.map(({ object }, index) => ({ object, host: itemHosts[index] ?? "" }));
  const amount = count(
    new Set(placed.map(({ host, object }) => lunIdentity(lunRefOf(host, object)))).size,
    "LUN",
  );
  return [
    amount,
    namesByHost(
      placed,
      (some, host) =>
        objectsText(
          some.map(({ object }) => deviceOf(object)),
          most,
          plans.get(host)?.luns,
        ),
      most,
    ),
  ];
}

/**
 * A device file means something only on its own host, so each stands with its hosts. If all hosts have the same names,
 * `whereAlike` follows them instead.
 */
export function namesByHost<Item extends { host: string }>(
  items: Item[],
  namesOf: (some: Item[], host: string) => string,
  most: number,
  whereAlike = "",
): string {
  const byHost = [...groupBy(items, ({ host }) => host)].map(([host, some]) => ({
    host,
    names: namesOf(some, host),
  }));
  const alike = [...groupBy(byHost, ({ names }) => names)];
  if (alike.length === 1) return (byHost[0]?.names ?? "") + whereAlike;
  const parts = alike.map(
    ([names, some]) =>
      `${names} on ${listSome(
        some.map(({ host }) => host),
        most,
      )}`,
  );
  return parts.slice(0, most).join("; ") + (parts.length > most ? "; ..." : "");
}

/** The aliases of HBAs and ports on each of the fold's hosts. */
export function endpointAliasesOf({ hosts, plans }: Fold<unknown>): (EndpointAliases | undefined)[] {
  return hosts.map((host) => plans.get(host)?.endpointAliases);
}

/** A fold's items, each with its host. */
export function withTheirHosts<Item>({ items, itemHosts }: Fold<Item>): { item: Item; host: string }[] {
  return items.map((item, index) => ({ item, host: itemHosts[index] ?? "" }));
}

export function hostsText(hosts: string[], most: number): string {
  return hosts.length === 1 ? hosts.join("") : `${hosts.length} hosts: ${listSome(hosts, most)}`;
}

export function warningTexts(hosts: HostPlan[]): string[] {
  const folds = foldAcrossHosts(
    hosts,
    (host) => host.warnings,
    (warning) => warning,
  );
  return folds.map((fold) => (hosts.length > 1 ? `${listSome(fold.hosts, 6)}: ${fold.sample}` : fold.sample));
}

/** The alias of the LUN that the fold's first item is about. */
export function sampleAliasNote({ sample, hosts: [host = ""], plans }: Fold<{ object: Subject }>): string {
  return lunAliasNote(deviceOf(sample.object), plans.get(host)?.luns);
}
