import { Failure, messageOf } from "../model/diagnostics.js";
import { SNAPSHOT_MARKER } from "../model/snapshot-marker.js";
import type { Validator } from "./validators.js";

export interface StoredKind<Data> {
  /** "a saved plan" */
  name: string;
  validate: Validator<Data>;
  /** How to get a good one. */
  hint: string;
}

export const FORMAT_VERSION = 1;

export function newerFormatFailure(place: string, version: number): Failure {
  return new Failure({
    code: "newer-format",
    summary: `${place} has format version ${version}, and this scsicfg reads up to ${FORMAT_VERSION}`,
    hint: "Upgrade scsicfg.",
  });
}

/** Parses and checks JSON that scsicfg wrote earlier. */
export function parseStored<Data>(
  text: string,
  place: string,
  { name, validate, hint }: StoredKind<Data>,
): Data {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    if (text.includes(`${SNAPSHOT_MARKER} snapshot`))
      throw new Failure({
        code: "invalid-stored-file",
        summary: `${place} is a snapshot, not ${name}`,
        hint: `Its target is snapshot:${place}`,
      });
    throw new Failure({
      code: "invalid-stored-file",
      summary: `${place} is not ${name}, or is cut short: ${messageOf(error)}`,
      hint,
    });
  }
  const version = (data as { formatVersion?: unknown } | null)?.formatVersion;
  if (typeof version === "number" && version > FORMAT_VERSION) throw newerFormatFailure(place, version);
  if (validate(data)) return data;
  // Of a oneOf's complaints, the deepest comes from the form that was meant.
  const [deepest] = (validate.errors ?? []).toSorted((a, b) => b.instancePath.length - a.instancePath.length);
  throw new Failure({
    code: "invalid-stored-file",
    summary: `${place} is not ${name}: ${deepest?.instancePath || "it"} ${deepest?.message ?? ""}`,
    hint,
  });
}
