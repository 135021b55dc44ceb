// What replaces each secret. All of it is drawn by chance and remembered, so nothing leads back to the secret.
import { getOrAdd } from "../util/grouping.js";
import { STAND_INS as STRAY_BYTES, textOfBytes } from "../util/host-bytes.js";
import { folded, isReplyWord, LETTER, unwrapped } from "./vocabulary.js";

const DIGITS = "0123456789";
const HEX_DIGITS = "0123456789abcdef";
const LETTERS = "abcdefghijklmnopqrstuvwxyz";
/** No character of UTF-8 holds these bytes, so they stay stray wherever they stand. */
const NEVER_UTF8 = textOfBytes(Buffer.from([0xf8, 0xf9, 0xfa, 0xfb, 0xfc, 0xfd, 0xfe]));
const ALPHABETS: [RegExp, string][] = [
  [/\d/, DIGITS],
  [/[a-z]/, LETTERS],
  [new RegExp(`[${STRAY_BYTES}]`), NEVER_UTF8],
  [new RegExp(LETTER), "àáâãäåæçèéêëìíîïñòóôõöøùúûü"],
];
const RUN = new RegExp(`${LETTER}+`, "g");
/** Up to here a target's address is a place on a bus, and not a name. */
const BUS_ADDRESS_DIGITS = 4;
const TRIES_FOR_A_LENGTH = 30;

/** After each beginning of a host's name, what the next character becomes. */
interface Branch {
  swaps: Map<string, string>;
  next: Map<string, Branch>;
}

const withoutZeros = (digits: string): string => digits.replace(/^0+/, "");

function inCaseOf(original: string, standIn: string): string {
  const lower = folded(original);
  if (lower === original) return standIn;
  return standIn.replace(/./gs, (character, at: number) =>
    original[at] === lower[at] ? character : character.toUpperCase(),
  );
}

export class StandIns {
  private readonly names = new Map<string, string>();
  private readonly numbers = new Map<string, string>();
  private readonly taken = new Set<string>();
  private hosts: Branch | undefined;

  constructor(
    private readonly random: () => number,
    private readonly isSecret: (text: string) => boolean,
  ) {}

  /** Hex digits, with or without 0x and separators. Leading zeros stay, since a port is the same without them. */
  hex(text: string): string {
    const prefix = /^0x/i.exec(text)?.[0] ?? "";
    const body = text.slice(prefix.length);
    const digits = body.replace(/[^0-9a-f]/gi, "").toLowerCase();
    const significant = withoutZeros(digits);
    if (significant === "") return text;
    const key = significant.length > BUS_ADDRESS_DIGITS ? significant : digits;
    const drawn = getOrAdd(this.numbers, key, () => this.fresh(key, () => this.digitsLike(key)));
    const standIn = (/[A-F]/.test(body) ? drawn.toUpperCase() : drawn).padStart(digits.length, "0");
    if (digits.length === body.length) return prefix + standIn;
    let used = 0;
    return prefix + body.replace(/[0-9a-f]/gi, () => standIn.charAt(used++));
  }

  port(address: string): string {
    return withoutZeros(address.slice(2)).length > BUS_ADDRESS_DIGITS ? this.hex(address) : address;
  }

  /** Any text: letters for letters and digits for digits. It grows only if all of its shape are taken. */
  name(text: string): string {
    const [before, core, after] = unwrapped(text);
    if (core === "") return text;
    if (/^(?:0x)?(?:[0-9a-f]{12,}|[0-9A-F]{12,})$/.test(core)) return before + this.hex(core) + after;
    const key = folded(core);
    const draw = (): string => key.replace(/./gs, (character) => this.characterLike(character));
    const standIn = getOrAdd(this.names, key, () => this.fresh(key, draw));
    return before + inCaseOf(core, standIn) + after;
  }

  /** Names that begin alike still do, so a node name stays the start of its hostname. */
  host(text: string): string {
    return text.replace(RUN, (run) => {
      if (!/^\w+$/.test(run)) return this.name(run);
      const key = folded(run);
      let branch = (this.hosts ??= this.branch());
      const standIn = key.replace(/./g, (character) => {
        const swapped = branch.swaps.get(character) ?? "";
        branch = getOrAdd(branch.next, character, () => this.branch());
        return swapped;
      });
      if (!this.names.has(key) && this.isFree(standIn)) this.names.set(key, standIn);
      this.taken.add(standIn);
      return inCaseOf(run, standIn);
    });
  }

  private isFree(standIn: string): boolean {
    return !this.taken.has(standIn) && !this.isSecret(standIn) && !isReplyWord(standIn);
  }

  private fresh(original: string, draw: () => string): string {
    for (let tries = 0; ; tries++) {
      const extra = Array.from({ length: tries / TRIES_FOR_A_LENGTH }, () => this.pick(DIGITS));
      const standIn = draw() + extra.join("");
      if (standIn === original || !this.isFree(standIn)) continue;
      this.taken.add(standIn);
      return standIn;
    }
  }

  private pick(alphabet: string): string {
    return alphabet.charAt(Math.floor(this.random() * alphabet.length));
  }

  private characterLike(character: string): string {
    const alphabet = ALPHABETS.find(([form]) => form.test(character))?.[1];
    return alphabet === undefined ? character : this.pick(alphabet);
  }

  /** Where the letters stand among the digits would be a fingerprint, so only "all decimal" is kept. */
  private digitsLike(digits: string): string {
    const alphabet = /^\d+$/.test(digits) ? DIGITS : HEX_DIGITS;
    return digits.replace(/./g, (_digit, at: number) => this.pick(at === 0 ? DIGITS.slice(1) : alphabet));
  }

  private branch(): Branch {
    return { swaps: new Map([...this.cycle(DIGITS), ...this.cycle(LETTERS)]), next: new Map() };
  }

  /** Each character paired with the next in a shuffled ring, so that none stays itself. */
  private cycle(alphabet: string): [string, string][] {
    const ring: string[] = [];
    for (const character of alphabet)
      ring.splice(Math.floor(this.random() * (ring.length + 1)), 0, character);
    return ring.map((character, at) => [character, ring[(at + 1) % ring.length] ?? ""]);
  }
}
