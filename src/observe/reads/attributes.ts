import type { LevelKind } from "../../model/catalogue.js";
import type { ReadOnDemand } from "../../model/observed.js";
import { type Attributes, withFactsMarked } from "../../model/values.js";
import type { AttributeBlock } from "../../scsimgr/parse-attributes.js";
import { badReply } from "../../scsimgr/parser.js";
import type { Reply } from "../reader.js";

export type AttributeReply = Reply<AttributeBlock[]>;

/** The attributes in a reply about one object. An error may come with status 0, and then has none. */
export function attributesIn({ result, status }: AttributeReply): Attributes | undefined {
  const attributes = new Map(result.flatMap((block) => [...block.attributes]));
  return status === 0 && attributes.size > 0 ? attributes : undefined;
}

export function requireAttributes(reply: AttributeReply): Attributes {
  const attributes = attributesIn(reply);
  if (!attributes) throw reply.refuse(badReply(reply.status === 0 ? "holds no attributes" : "is an error"));
  return attributes;
}

/** For an object that may refuse, or that a snapshot may lack. */
export function outcomeOf(reply: AttributeReply, level: LevelKind): ReadOnDemand {
  const attributes = attributesIn(reply);
  if (attributes) return { attributes: withFactsMarked(attributes, level) };
  return reply.unrecorded ? {} : { unreadable: reply.quote };
}
