// The text that set_devid stores in a device, where every host sees it.
import { groupBy } from "../util/grouping.js";
import type { Declared } from "./desired.js";
import { lineOf, type Problem } from "./diagnostics.js";
import { RESET, type AttributeValues } from "./values.js";

/** The name under which plans and reports show it among the attributes. */
export const IDENTIFIER = "identifier";

export interface ShownIdentifier {
  /** All that get_devid printed. */
  reply: string;
  /** What the text may be, the likeliest first: quotes, for one, can be the wording's or the text's. */
  texts: string[];
  /** The text may have blanks at an end, which `texts` lack. */
  mayBePadded?: boolean;
}

export interface RefusedIdentifier {
  refusal: "unsupported" | "unclear" | "unrecorded" | "without-io" | "other";
  quote: string[];
}

export type DeviceIdentifier = ShownIdentifier | RefusedIdentifier;

export function shownIdentifier(
  lun: { identifier?: DeviceIdentifier } | undefined,
): ShownIdentifier | undefined {
  return lun?.identifier && "texts" in lun.identifier ? lun.identifier : undefined;
}

/** A device has one text, which outlasts every boot. */
export function valuesOfText(text: string): AttributeValues {
  return { current: text, default: "", saved: text };
}

/** Why scsimgr or scsicfg would take the text for something else. It completes "The identifier ...". */
export function identifierError(text: string): string | undefined {
  if (text.startsWith("-")) return "starts with a dash, which scsimgr would take for an option";
  return text === RESET || /^all_[a-z]+$/.test(text) ? `is "${text}", which is a keyword` : undefined;
}

/** The identifier that one host's file declares for a LUN. */
export interface Claim {
  host: string;
  wwid: string;
  declared: Declared;
}

/** An error for each claim to a LUN for which another host wants another text. */
export function clashesOf(claims: Claim[]): [Claim, Problem][] {
  return [...groupBy(claims, ({ wwid }) => wwid).values()].flatMap((rivals) =>
    rivals.flatMap((claim): [Claim, Problem][] => {
      const other = rivals.find(({ declared }) => declared.value !== claim.declared.value);
      if (!other) return [];
      const place = other.declared.source ? ` (${lineOf(other.declared.source)})` : "";
      const summary = `Two hosts declare different identifiers for the LUN ${claim.wwid}: ${claim.host} "${claim.declared.value}", and ${other.host} "${other.declared.value}"${place}`;
      return [
        [
          claim,
          {
            code: "name-clash",
            summary,
            hint: "The identifier is stored in the device, so give it once, in a group of both hosts.",
            source: claim.declared.source,
          },
        ],
      ];
    }),
  );
}
