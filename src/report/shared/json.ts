import type { Plan } from "../../generated/plan.js";
import { type Message, positionOf } from "../../model/diagnostics.js";
import type { Text } from "../../util/text.js";
import { driftHeadline, planHeadline } from "./headline.js";
import { withLunDetails } from "./lun-details.js";

/** JSON that is as safe to print as the other formats: what could steer a terminal is escaped. */
export function safeJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(
    /[\x7f-\x9f\u200b-\u200f\u2028-\u202e\u2066-\u2069\uf780-\uf7ff\ufeff]/g,
    (character) => {
      return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    },
  );
}

/** What `safeJson` gives with an indent of 2, with the outer `levels` taken apart. */
function* jsonParts(value: unknown, levels: number, margin: string): Generator<string, void, undefined> {
  const members =
    levels > 0 && typeof value === "object" && value !== null
      ? Object.entries<unknown>({ ...value }).filter(([, member]) => member !== undefined)
      : [];
  if (members.length === 0) return yield safeJson(value, 2).replaceAll("\n", margin);
  const isList = Array.isArray(value);
  for (const [index, [key, member]] of members.entries()) {
    yield `${index > 0 ? "," : isList ? "[" : "{"}${margin}  ${isList ? "" : `${safeJson(key)}: `}`;
    yield* jsonParts(member, levels - 1, `${margin}  `);
  }
  yield margin + (isList ? "]" : "}");
}

/** A document of hosts or rows, down to the items of each one's lists. */
export function* documentJson(document: object): Generator<string> {
  yield* jsonParts(document, 4, "\n");
  yield "\n";
}

const HEADLINES: Partial<Record<Plan["kind"], (plan: Plan) => string>> = {
  plan: planHeadline,
  drift: driftHeadline,
};

/** For a document that is printed, and never read again. */
export function versionedJson(content: object): Text {
  return documentJson({ formatVersion: 1, ...content });
}

/** Documents give a source without the text of its line. */
export function withPositions<Each extends Pick<Message, "source">>(messages: Each[]): Each[] {
  return messages.map((message) => ({ ...message, source: positionOf(message.source) }));
}

export function planJson(plan: Plan): Text {
  const hosts = plan.hosts.map((host) => ({
    ...withLunDetails(host),
    errors: withPositions(host.errors),
  }));
  const headline = HEADLINES[plan.kind]?.(plan);
  return documentJson({ ...plan, hosts, headline });
}
