// One change on 500 LUNs, or on 200 hosts, is one entry in every report.
import type { Finding, HostPlan, Subject } from "../../generated/plan.js";
import { lineOf } from "../../model/diagnostics.js";
import { FINDING_CODES, VALUE_CODES } from "../../model/finding-codes.js";
import { lunIdentity } from "../../model/names/lun-ref.js";
import { aliasNote, type EndpointAliases } from "../../objects/endpoint-aliases.js";
import { deviceOf, lunRefOf } from "../../objects/subjects.js";
import { groupBy } from "../../util/grouping.js";
import { count, listSome } from "../../util/text.js";
import { objectsText } from "./wording.js";

/** Equal things from several hosts. */
export interface Fold<Item> {
  sample: Item;
  items: Item[];
  hosts: string[];
  /** The host of each item. */
  itemHosts: string[];
  /** Those of its hosts. */
  aliases: (EndpointAliases | undefined)[];
}

export function foldAcrossHosts<Item>(
  hosts: HostPlan[],
  itemsOf: (host: HostPlan) => Item[],
  keyOfItem: (item: Item) => unknown,
): Fold<Item>[] {
  const folds = new Map<string, Fold<Item>>();
  for (const host of hosts) {
    const { name, endpointAliases: aliases } = host;
    for (const item of itemsOf(host)) {
      const key = JSON.stringify(keyOfItem(item));
      const fold = folds.get(key);
      if (!fold)
        folds.set(key, { sample: item, items: [item], hosts: [name], itemHosts: [name], aliases: [aliases] });
      fold?.items.push(item);
      fold?.itemHosts.push(name);
      if (!fold || fold.hosts.at(-1) === name) continue;
      fold.hosts.push(name);
      fold.aliases.push(aliases);
    }
  }
  return [...folds.values()];
}

const EFFECTS: Record<NonNullable<Finding["effect"]>, string> = {
  causes: "this plan causes it",
  worsens: "this plan worsens it",
  eases: "this plan eases it",
  keeps: "as before this plan",
  mends: "this plan fixes it",
};

/** A warning says already that a disk or a host was not read, so those are not listed once more for each code. */
export function shownUnjudged({ unjudged = [] }: HostPlan): Finding[] {
  return unjudged.filter(({ code }) => !VALUE_CODES.includes(code) && code !== "hosts-disagree");
}

export function foldFindings(hosts: HostPlan[]): Fold<Finding>[] {
  const folds = foldAcrossHosts(
    hosts,
    (host) => [...host.findings, ...shownUnjudged(host), ...(host.mended ?? [])],
    // A hint can hold a command, which is right only for its own hosts.
    ({ code, message, hint, accepted, effect, source }) => [
      code,
      message,
      hint,
      accepted,
      effect,
      code === "expired" && source,
    ],
  );
  const rank = ({ sample }: Fold<Finding>): number =>
    FINDING_CODES.indexOf(sample.code) +
    (sample.accepted || sample.effect === "mends" ? FINDING_CODES.length : 0);
  return folds.sort((a, b) => rank(a) - rank(b));
}

export function findingLabel({ code, accepted, effect, unjudged }: Finding): string {
  const notes = [
    ...(unjudged ? ["cannot be told"] : []),
    ...(effect ? [EFFECTS[effect]] : []),
    ...(accepted ? ["accepted"] : []),
  ];
  return notes.length > 0 ? `${code} (${notes.join("; ")})` : code;
}

/** What to do about a finding, or why nothing need be done. */
export function findingAdvice({ hint, accepted }: Finding): string | undefined {
  if (!accepted) return hint;
  const { reason, until, source } = accepted;
  return `Accepted${until ? ` until ${until}` : ""}: ${reason}${source ? ` (${lineOf(source)})` : ""}`;
}

/**
 * "3 LUNs: disk1-3". A LUN that hosts share counts once, and where their device files differ, each host's are given.
 */
export function lunsText(
  { items, itemHosts }: Fold<{ object: Subject }>,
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
      (some) =>
        objectsText(
          some.map(({ object }) => deviceOf(object)),
          most,
        ),
      most,
    ),
  ];
}

/** A device file means something only on its own host. So unless all hosts have the same names, each stands with its hosts. */
export function namesByHost<Item extends { host: string }>(
  items: Item[],
  namesOf: (some: Item[]) => string,
  most: number,
): string {
  const byHost = [...groupBy(items, ({ host }) => host)].map(([host, some]) => ({
    host,
    names: namesOf(some),
  }));
  const alike = [...groupBy(byHost, ({ names }) => names)];
  if (alike.length === 1) return byHost[0]?.names ?? "";
  const parts = alike.map(
    ([names, some]) =>
      `${names} on ${listSome(
        some.map(({ host }) => host),
        most,
      )}`,
  );
  return parts.slice(0, most).join("; ") + (parts.length > most ? "; ..." : "");
}

/** A fold's items, each with its host. */
export function withTheirHosts<Item>({ items, itemHosts }: Fold<Item>): { item: Item; host: string }[] {
  return items.map((item, index) => ({ item, host: itemHosts[index] ?? "" }));
}

export function hostsText(hosts: string[], most: number): string {
  return hosts.length === 1 ? hosts.join("") : `${hosts.length} hosts: ${listSome(hosts, most)}`;
}

/** What findings hold for. Paths are long, so many of them go by their LUNs. */
export function findingObjects(fold: Fold<Finding>, most: number): string {
  return namesByHost(
    withTheirHosts(fold),
    (some) =>
      objectsOfFindings(
        some.map(({ item }) => item),
        fold,
        most,
      ),
    most,
  );
}

function objectsOfFindings(findings: Finding[], { aliases }: Fold<Finding>, most: number): string {
  const objects = findings.flatMap((finding) =>
    finding.objects.map((object) => object + aliasNote(object, ...aliases)),
  );
  const luns = findings.flatMap((finding) => finding.luns ?? []);
  if (luns.length === 0)
    return objectsText(objects, most) + (objects.length > most ? ` (${objects.length} in all)` : "");
  const paths =
    objects.length <= 2 || most === Infinity ? objectsText(objects, most) : count(objects.length, "path");
  return `${paths} of ${objectsText(luns, most)}`;
}

/** A folded finding in one sentence. */
export function findingText(fold: Fold<Finding>, fleet: boolean, most: number): string {
  const { sample, hosts } = fold;
  // After "the nearest is", the scope's own name would read as the suggestion.
  const objects = sample.code === "no-match" ? "" : findingObjects(fold, most);
  const place = sample.source ? ` (${lineOf(sample.source)})` : "";
  return `${sample.message}${objects && `: ${objects}`}${fleet ? `; on ${hostsText(hosts, most)}` : ""}${place}`;
}

export function warningTexts(hosts: HostPlan[]): string[] {
  const folds = foldAcrossHosts(
    hosts,
    (host) => host.warnings,
    (warning) => warning,
  );
  return folds.map((fold) =>
    hosts.length > 1 ? `${hostsText(fold.hosts, 6)}: ${fold.sample}` : fold.sample,
  );
}
