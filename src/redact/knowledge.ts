// The secrets that the replies have named so far, and finding them again in any text.
import { getOrAdd } from "../util/grouping.js";
import { folded, isReplyWord, LETTER, unwrapped, WORD } from "./vocabulary.js";

export type SecretKind = "host" | "name";

export interface Sighting {
  start: number;
  end: number;
  kind: SecretKind;
}

const NODE_NAME_BYTES = 8;
/** A shorter secret is only looked for as a word of its own. */
const TELLING_LENGTH = 4;
/** Of a longer secret, only so much is looked for. It bounds the work at each character. */
const LONGEST_SOUGHT = 256;
const IS_LETTER = new RegExp(LETTER);

export class Knowledge {
  private readonly kinds = new Map<string, SecretKind>();
  /** The secrets' lengths, by their first two characters. */
  private readonly lengths = new Map<string, Set<number>>();
  private readonly productWords = new Set<string>();

  addName(text: string, kind: SecretKind = "name"): void {
    const secret = folded(unwrapped(text)[1]).slice(0, LONGEST_SOUGHT);
    if (secret === "" || this.kinds.get(secret) === "host") return;
    this.kinds.set(secret, kind);
    getOrAdd(this.lengths, secret.slice(0, 2), () => new Set()).add(secret.length);
  }

  addHost(name: string): void {
    const [short = "", ...domain] = name.split(".");
    const labels = domain.filter((label) => label.length >= TELLING_LENGTH);
    for (const form of [name, short, short.slice(0, NODE_NAME_BYTES), domain.join("."), ...labels])
      this.addName(form, "host");
  }

  /** A vendor, product, revision or scope, which stays wherever it stands. */
  addProduct(text: string): void {
    for (const word of text.match(WORD) ?? []) this.productWords.add(folded(word));
  }

  isSecret(text: string): boolean {
    return this.kinds.has(folded(text));
  }

  isOrdinary(word: string): boolean {
    return (
      /^(?:\d{1,3}|0x[0-9a-f]{1,4}|[a-z])$/i.test(word) ||
      isReplyWord(word) ||
      this.productWords.has(folded(word))
    );
  }

  /** Every place where a secret stands, in any letter case, except inside an ordinary word. */
  *sightings(text: string): Generator<Sighting> {
    const lower = folded(text);
    const isInWord = (at: number): boolean => IS_LETTER.test(lower.charAt(at));
    for (const { 0: word, index } of text.matchAll(WORD)) {
      const ordinary = this.isOrdinary(word);
      for (let start = index; start < index + (ordinary ? 1 : word.length); start++) {
        for (const length of this.lengths.get(lower.slice(start, start + 2)) ?? []) {
          const end = start + length;
          if (end > text.length || (ordinary && length < word.length)) continue;
          if (length < TELLING_LENGTH && (isInWord(start - 1) || isInWord(end))) continue;
          const kind = this.kinds.get(lower.slice(start, end));
          if (kind) yield { start, end, kind };
        }
      }
    }
  }
}
