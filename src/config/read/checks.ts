import type { Checks as ChecksEntry, RedundancyCheck } from "../../generated/scsicfg.js";
import { catalogue, didYouMeanAttribute, isCataloguedAt } from "../../model/catalogue.js";
import {
  type Checks,
  type Declared,
  LUN_KEYS,
  REDUNDANCY_KEYS,
  type RedundancyRule,
} from "../../model/desired.js";
import { EntryReader } from "./entry-reader.js";

function readRedundancy(reader: EntryReader, entry: RedundancyCheck): RedundancyRule {
  const { paths, active, hbas, fabrics } = entry;
  const source = reader.tree.startOf(entry);
  if (REDUNDANCY_KEYS.every((key) => !reader.tree.hadKey(entry, key)))
    reader.complain({
      summary: "This check asks for nothing",
      hint: `Add one of ${REDUNDANCY_KEYS.join(", ")}.`,
      source,
    });
  return { match: reader.selector(entry.match, LUN_KEYS), paths, active, hbas, fabrics, source };
}

/** A misspelt name would be alike everywhere, and so never fail. */
function checkLunAttribute(reader: EntryReader, { value, source }: Declared): void {
  const known = [...catalogue.keys()].filter((name) => isCataloguedAt(name, "lun"));
  if (known.includes(value)) return;
  reader.complain({
    summary: `${value} is not an attribute of a LUN`,
    hint: didYouMeanAttribute(value, known) ?? `They are ${known.join(", ")}.`,
    source,
  });
}

export function readChecks(reader: EntryReader, checks: NonNullable<ChecksEntry>): Checks {
  const sameOnShared = reader.items(checks, "same_on_shared_luns");
  for (const name of sameOnShared) checkLunAttribute(reader, name);
  const everyProduct = checks.every_product_declared;
  return {
    redundancy: (checks.redundancy ?? []).map((entry) => readRedundancy(reader, entry)),
    portLimits: (checks.port_queue ?? []).flatMap((entry) =>
      reader
        .names("target_port", entry, "target_port")
        .map(({ value, source }) => ({ port: value, limit: entry.limit, source })),
    ),
    sameOnShared,
    everyProductDeclared:
      everyProduct === undefined
        ? undefined
        : { value: everyProduct, source: reader.tree.keyAt(checks, "every_product_declared") },
  };
}
