// Warns of the values that a file overrides by applying twice, as far as that shows without a host.
import { type DeclaredValues, type Selector, SLOTS } from "../model/desired.js";
import { IDENTIFIER } from "../model/device-identifier.js";
import type { Warning } from "../model/diagnostics.js";
import { DuplicateIncludes, hasDuplicates } from "../model/duplicate-includes.js";
import { scopeName } from "../model/scope.js";
import { driverKey } from "../objects/driver.js";
import { GLOBAL_KEY } from "../objects/global.js";
import type { Section } from "./read/file.js";

const likeness = (match: Selector<string>): string =>
  JSON.stringify(Object.entries(match).map(([key, names]) => [key, names?.map(({ value }) => value)]));

export function duplicateIncludeWarnings(sections: Section[]): Warning[] {
  if (!hasDuplicates(sections.map(({ layer }) => layer))) return [];
  const duplicates = new DuplicateIncludes();
  const noteValues = (place: string, values: DeclaredValues): void => {
    for (const slot of SLOTS)
      for (const [name, declared] of values[slot]) duplicates.note(`${place} ${slot}`, name, declared);
  };
  for (const { layer, settings } of sections) {
    for (const [name, declared] of settings) duplicates.note("", name, declared);
    noteValues(GLOBAL_KEY, layer.global);
    for (const [driver, values] of layer.drivers) noteValues(driverKey(driver), values);
    for (const rule of layer.scopes) noteValues(scopeName(rule.parts), rule);
    for (const { parts, present } of layer.scopes)
      duplicates.note(scopeName(parts), "a scope's presence", present);
    for (const rule of layer.luns) noteValues(likeness(rule.match), rule);
    for (const { match, state, identifier } of layer.luns) {
      if (state) duplicates.note(likeness(match), "state", state);
      if (identifier) duplicates.note(likeness(match), IDENTIFIER, identifier);
    }
    for (const rule of layer.paths) {
      const place = likeness(rule.match) + likeness(rule.lun);
      noteValues(place, rule);
      if (rule.state) duplicates.note(place, "state", rule.state);
    }
    for (const rule of layer.endpoints) noteValues(`${rule.kind} ${likeness(rule.match)}`, rule);
    for (const { lun, alias } of layer.aliases) duplicates.note(lun.value, "alias", alias);
  }
  return duplicates.warnings();
}
