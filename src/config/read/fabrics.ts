import type { ConfigFile } from "../../generated/scsicfg.js";
import type { Layer } from "../../model/desired.js";
import type { Message, Problem } from "../../model/diagnostics.js";
import { declaredFabrics } from "../../model/fabrics.js";
import { portKey } from "../../model/names/addresses.js";
import { groupBy } from "../../util/grouping.js";
import { count, listSome } from "../../util/text.js";
import { EntryReader } from "./entry-reader.js";

export function readFabrics(
  reader: EntryReader,
  entries: NonNullable<ConfigFile["fabrics"]>,
): Layer["fabrics"] {
  return new Map(
    Object.keys(entries).flatMap((typed) => {
      const name = reader.name("fabric", typed, reader.tree.keyAt(entries, typed));
      return name === undefined ? [] : [[name, reader.names("target_port", entries, typed)]];
    }),
  );
}

export function noSuchFabric(name: string, known: string[]): Message {
  return {
    summary: `There is no fabric ${name}`,
    hint:
      known.length > 0
        ? `The fabrics are ${listSome(known, 8)}.`
        : `Name one of its array ports at the top level of the file: \`fabrics: { ${name}: "0x..." }\`.`,
  };
}

/** What is wrong with the fabrics of a file and its includes, and with the entries that use them. */
export function fabricProblems(layers: Layer[]): Problem[] {
  const fabrics = declaredFabrics(layers);
  const ports = [...fabrics].flatMap(([fabric, some]) => some.map((port) => ({ ...port, fabric })));
  const onTwo = [...groupBy(ports, ({ value }) => portKey(value)).values()].flatMap(([first, ...others]) =>
    others
      .filter(({ fabric }) => fabric !== first.fabric)
      .map(({ value, fabric, source }) => ({
        summary: `The port ${value} is on two fabrics, ${first.fabric} and ${fabric}`,
        hint: "Remove it from one of them.",
        source,
      })),
  );
  const undefinedNames = layers
    .flatMap(({ paths }) => paths.flatMap(({ match }) => match.fabric ?? []))
    .filter(({ value }) => !fabrics.has(value))
    .map(({ value, source }) => ({ ...noSuchFabric(value, [...fabrics.keys()]), source }));
  const tooMany = layers
    .flatMap(({ checks }) => checks.redundancy)
    .filter((rule) => (rule.fabrics ?? 0) > fabrics.size)
    .map((rule) => ({
      summary: `This check asks for ${count(rule.fabrics ?? 0, "fabric")}, and the file names ${fabrics.size}`,
      hint: "Name an array port of each fabric under `fabrics`, at the top level.",
      source: rule.source,
    }));
  return [...onTwo, ...undefinedNames, ...tooMany].map((message) => ({ code: "invalid-file", ...message }));
}
