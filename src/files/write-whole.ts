import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { piecesOf, type Text } from "../util/text.js";
import { fileFailure } from "./file-failure.js";
import type { FileSystem } from "./file-system.js";

/** A large text comes in pieces, so that it need not be held whole. */
type Content = Buffer | Text;

function writeAll(descriptor: number, content: Content): void {
  for (const piece of Buffer.isBuffer(content) ? [content] : piecesOf(content))
    writeFileSync(descriptor, piece);
}

function overwrite(file: string, content: Content): void {
  const descriptor = openSync(file, "w");
  try {
    writeAll(descriptor, content);
  } finally {
    closeSync(descriptor);
  }
}

function replace(file: string, content: Content, mode: number): void {
  const draft = `${file}.${process.pid}.tmp`;
  const descriptor = openSync(draft, "w", mode);
  try {
    writeAll(descriptor, content);
    fsyncSync(descriptor);
    renameSync(draft, file);
  } finally {
    closeSync(descriptor);
    rmSync(draft, { force: true });
  }
}

/** Writes all of a file or none of it, and makes its folder. */
export function writeWhole(fs: FileSystem, name: string, content: Content, mode = 0o666): void {
  const file = fs.locate(name);
  try {
    mkdirSync(dirname(file), { recursive: true });
    const existing = statSync(file, { throwIfNoEntry: false });
    if (!existing) replace(file, content, mode);
    else if (existing.isFile()) replace(realpathSync(file), content, existing.mode);
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    else overwrite(file, content);
  } catch (error) {
    throw fileFailure("write", name, error);
  }
}
