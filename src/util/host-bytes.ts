// A host's text need not be UTF-8, and must go back to it unchanged. A byte that is not part of a character is
// held as a private-use character from U+F780, which JSON and every reader of it can carry.

const STAND_IN_BASE = 0xf700;
export const STAND_INS = "\\uf780-\\uf7ff";
const STAND_IN_RUN = new RegExp(`([${STAND_INS}]+)`);
/** What a decoder gives for a stray byte, and what must not be taken for one. */
const AMBIGUOUS = new RegExp(`[\\ufffd${STAND_INS}]`);
const CHARACTER_OR_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export function textOfBytes(bytes: Buffer): string {
  const text = bytes.toString("utf8");
  if (!AMBIGUOUS.test(text)) return text;
  return bytes.toString("latin1").replace(CHARACTER_OR_BYTE, (sequence) => {
    const raw = Buffer.from(sequence, "latin1");
    const character = raw.toString("utf8");
    return AMBIGUOUS.test(character)
      ? String.fromCharCode(...[...raw].map((byte) => STAND_IN_BASE + byte))
      : character;
  });
}

/** The text of bytes that are held one a character. Only what is not ASCII is copied, since the rest can be large. */
export function decodedPieces(bytes: string): string[] {
  return bytes
    .split(/([\x80-\xff]+)/)
    .map((piece, index) => (index % 2 === 0 ? piece : textOfBytes(Buffer.from(piece, "latin1"))));
}

export const decoded = (bytes: string): string => decodedPieces(bytes).join("");

export function bytesOfText(text: string): Buffer {
  const parts = text.split(STAND_IN_RUN);
  if (parts.length === 1) return Buffer.from(text);
  // Latin-1 keeps the low byte of each character.
  return Buffer.concat(parts.map((part, index) => Buffer.from(part, index % 2 === 0 ? "utf8" : "latin1")));
}

/** Whether a value that was read can be written again as it was. Older journals hold U+FFFD for a lost byte. */
export function canBeSentBack(value: string): boolean {
  return !/[\ufffd\r\n\0]/.test(value);
}
