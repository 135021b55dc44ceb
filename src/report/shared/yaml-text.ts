// The file's own notation, for `import` and the diff.
import { parseWwid } from "../../model/names/addresses.js";
import { catalogue, isCataloguedAt, type LevelKind } from "../../model/catalogue.js";
import type { EndpointSubject } from "../../model/observed.js";
import { parseScope, type ScopeParts } from "../../model/scope.js";
import { canonicalValue, sameValue, type AttributeValues } from "../../model/values.js";
import { endpointKindOf } from "../../objects/kinds.js";
import { visible } from "../../util/text.js";
import { safeJson } from "./json.js";

/** Quoted wherever any YAML reader could take the text for something else. */
export function yamlText(text: string): string {
  const isWord = /^[A-Za-z/][\w./-]*$/.test(text) && !/^(null|y|n|yes|no|on|off|true|false)$/i.test(text);
  return isWord || /^(0|[1-9]\d{0,9}|true|false)$/.test(text) ? text : safeJson(text);
}

export function comment(text: string): string {
  return `# ${visible(text)}`;
}

export function indent(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

export function nested(key: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [`${key}:`, ...indent(lines)];
}

export function listItem([first = "", ...rest]: string[]): string[] {
  return [`- ${first}`, ...indent(rest)];
}

/** The running value, if a boot would not give it. */
export function runtimeValue(name: string, { current, saved, default: inherited }: AttributeValues): string {
  return sameValue(name, current, saved || inherited) ? "" : current;
}

/** The `saved` and `runtime` sections that describe these readings. */
export function valueLines(
  attributes: [string, AttributeValues][],
  level: LevelKind,
  driver?: string,
): string[] {
  const sectionOf = (key: string, valueOf: (name: string, values: AttributeValues) => string): string[] => {
    const checked: string[] = [];
    const unchecked: string[] = [];
    for (const [name, values] of attributes) {
      const value = valueOf(name, values);
      const spec = isCataloguedAt(name, level, driver) ? catalogue.get(name) : undefined;
      const fits = spec && (name === "alias" || canonicalValue(spec, value) !== undefined);
      if (value !== "") (fits ? checked : unchecked).push(`${name}: ${yamlText(value)}`);
    }
    return nested(key, [...checked, ...nested("unchecked", unchecked)]);
  };
  return [...sectionOf("saved", (_, { saved }) => saved), ...sectionOf("runtime", runtimeValue)];
}

export function scopeLines(name: string): string[] {
  const parts = parseScope(name);
  if (!parts) return [`name: ${yamlText(name)}`];
  const usual: Partial<ScopeParts> = parts.vendor === undefined ? {} : { driver: "esdisk", type: "0x0" };
  return (["driver", "type", "vendor", "product", "revision"] as const).flatMap((key) => {
    const value = parts[key];
    return value === undefined || value === usual[key] ? [] : [`${key}: ${yamlText(value)}`];
  });
}

/** How a file names a LUN: by WWID where it has one. */
export function lunName({ device, wwid }: { device: string; wwid: string }): {
  key: "wwid" | "device";
  name: string;
} {
  return parseWwid(wwid) === undefined ? { key: "device", name: device } : { key: "wwid", name: wwid };
}

export function endpointMatch(object: EndpointSubject): string {
  const kind = endpointKindOf(object);
  return `match: { ${kind.matchKey}: ${yamlText(kind.address(object))} }`;
}
