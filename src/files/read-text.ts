import { isAscii, isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { Failure, messageOf } from "../model/diagnostics.js";
import { bytesOfText } from "../util/host-bytes.js";
import { fileFailure } from "./file-failure.js";
import type { FileSystem } from "./file-system.js";
import { whenReady } from "./when-ready.js";

export const MEGABYTE = 1024 * 1024;
export const STANDARD_INPUT = "-";

export interface TextFile {
  /** What the file is, for messages: "the snapshot". */
  what: string;
  limit: number;
  hintIfMissing?: string;
  /** Whether it holds a host's replies. Each character is then one byte, for `decodedPieces`. */
  fromHost?: boolean;
  /** Whether it may be compressed. The limit then holds for what it unpacks to. */
  mayBeGzip?: boolean;
}

function isUtf16(bytes: Buffer, zeroAt: 0 | 1): boolean {
  const marked = bytes[zeroAt] === 0xfe && bytes[1 - zeroAt] === 0xff;
  return marked || (bytes[zeroAt] === 0 && bytes[zeroAt + 2] === 0 && bytes[1 - zeroAt] !== 0);
}

/** Windows-1252's own characters, 0x80 to 0x9f. Node.js 20's TextDecoder reads them as Latin-1 controls. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function decodeBytes(bytes: Buffer, fromHost: boolean): string {
  const utf16 = isUtf16(bytes, 1) ? "utf-16le" : isUtf16(bytes, 0) ? "utf-16be" : undefined;
  const text = utf16 && new TextDecoder(utf16).decode(bytes);
  if (text !== undefined) return fromHost ? bytesOfText(text).toString("latin1") : text;
  // Node.js keeps long Latin-1 text off the heap, which then needs less room to grow.
  if (fromHost || isAscii(bytes)) return bytes.toString("latin1");
  if (isUtf8(bytes)) return bytes.toString("utf8").replace(/^\ufeff/, "");
  return bytes
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}

/** Text from UTF-8, UTF-16 or Windows-1252, with plain line feeds. */
function decodeText(bytes: Buffer, fromHost: boolean): string {
  const text = decodeBytes(bytes, fromHost);
  return text.includes("\r") ? text.replace(/\r\r?\n?/g, "\n") : text;
}

/** Nothing if there is more than `limit`. Pipes and devices have no size to check first. */
function readUpTo(descriptor: number, limit: number): Buffer | undefined {
  const { size } = fstatSync(descriptor);
  if (size > limit) return undefined;
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limit;) {
    const chunk = Buffer.allocUnsafe(Math.max(size - total, 65536));
    const length = whenReady(() => readSync(descriptor, chunk));
    if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, length));
    total += length;
  }
  return undefined;
}

/** Nothing if there is more than `limit`. */
function unpack(packed: Buffer, limit: number, name: string): Buffer | undefined {
  try {
    return gunzipSync(packed, { maxOutputLength: limit, chunkSize: MEGABYTE });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") return undefined;
    throw new Failure({
      code: "invalid-stored-file",
      summary: `Cannot unpack ${name}: it is damaged or cut short (${messageOf(error)})`,
      hint: "Copy it again, as a binary file.",
    });
  }
}

/** The one place where a user's file becomes text. */
export function readText(
  fs: FileSystem,
  file: string,
  { what, limit, hintIfMissing, fromHost = false, mayBeGzip }: TextFile,
): string {
  let bytes: Buffer | undefined;
  try {
    const descriptor = file === STANDARD_INPUT ? fs.standardInput : openSync(fs.locate(file), "r");
    try {
      bytes = readUpTo(descriptor, limit);
    } finally {
      if (descriptor !== fs.standardInput) closeSync(descriptor);
    }
  } catch (error) {
    throw fileFailure(`read ${what}`, file, error, hintIfMissing);
  }
  if (mayBeGzip && bytes?.[0] === 0x1f && bytes[1] === 0x8b) bytes = unpack(bytes, limit, `${what} ${file}`);
  if (bytes) return decodeText(bytes, fromHost);
  throw new Failure({
    code: "file-error",
    summary: `Cannot read ${what} ${file}: it is larger than the limit of ${limit / MEGABYTE} MB`,
    hint: "Check that this is the right file.",
  });
}
