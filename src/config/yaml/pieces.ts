// The yaml package keeps about 1 KB for each value until a document ends. So in a large file, the items that are
// complete are taken out of its parser from time to time, and composed as documents of their own.
import type { CST } from "yaml";

/** The parser may still add to the last items. */
const ITEMS_IN_PROGRESS = 2;

const has = (tokens: CST.SourceToken[] | undefined, type: string): boolean =>
  tokens?.some((token) => token.type === type) ?? false;

function flowPiece(token: CST.FlowCollection, amount: number): CST.FlowCollection | undefined {
  const next = token.items[amount];
  const comma = next?.start.findIndex(({ type }) => type === "comma") ?? -1;
  if (!next || comma < 0) return undefined;
  const [{ offset, indent } = token] = next.start.splice(0, comma + 1).slice(-1);
  const piece = { ...token, items: token.items.splice(0, amount) };
  token.offset = offset;
  if (token.start.source === "{")
    return { ...piece, end: [{ type: "flow-map-end", offset, indent, source: "}" }] };
  // Until a list ends, the parser holds each of its items as a key.
  const isPair = ({ start, sep, value }: CST.CollectionItem): boolean =>
    value !== undefined || has(start, "explicit-key-ind") || has(sep, "map-value-ind");
  return {
    ...piece,
    items: piece.items.map((item) =>
      isPair(item) ? item : { start: item.start, value: item.key ?? undefined },
    ),
    end: [{ type: "flow-seq-end", offset, indent, source: "]" }],
  };
}

function blockPiece<Block extends CST.BlockMap | CST.BlockSequence>(
  token: Block,
  amount: number,
): Block | undefined {
  const next = token.items[amount];
  const first = next?.start[0] ?? next?.key;
  if (!first) return undefined;
  const piece = { ...token, items: token.items.splice(0, amount) };
  token.offset = first.offset;
  return piece;
}

export interface Piece {
  document: CST.Document;
  /** Where the rest of its collection now starts. */
  restAt: number;
}

export function takePieces(stack: CST.Token[]): Piece[] {
  return stack.flatMap((token) => {
    if (!("items" in token) || token.items.length <= ITEMS_IN_PROGRESS) return [];
    const amount = token.items.length - ITEMS_IN_PROGRESS;
    const value = token.type === "flow-collection" ? flowPiece(token, amount) : blockPiece(token, amount);
    return value
      ? [{ document: { type: "document", offset: value.offset, start: [], value }, restAt: token.offset }]
      : [];
  });
}
