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
  fchmodSync,
  fchownSync,
  fstatSync,
  type Stats,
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

function append(file: string, content: Content): void {
  const descriptor = openSync(file, "a");
  try {
    writeAll(descriptor, content);
  } finally {
    closeSync(descriptor);
  }
}

/** The descriptor of standard output or standard error, if that is this very file. */
function standardStreamOf({ dev, ino }: Stats): number | undefined {
  return [1, 2].find((descriptor) => {
    const stream = fstatSync(descriptor);
    return stream.dev === dev && stream.ino === ino;
  });
}

/** The umask must not take a reader's access away. */
function copyAccess(descriptor: number, { mode, uid, gid }: Stats): void {
  fchmodSync(descriptor, mode);
  try {
    fchownSync(descriptor, -1, gid);
    fchownSync(descriptor, uid, -1);
  } catch {
    // Only root may give a file away, and only a group's members to that group.
  }
}

function replace(file: string, content: Content, mode: number, earlier?: Stats): void {
  const draft = `${file}.${process.pid}.tmp`;
  const descriptor = openSync(draft, "w", mode);
  try {
    if (earlier) copyAccess(descriptor, earlier);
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
    const stream = existing?.isFile() ? standardStreamOf(existing) : undefined;
    if (!existing) replace(file, content, mode);
    else if (stream !== undefined) writeAll(stream, content);
    // A device, a pipe or an open descriptor must be written to and not replaced.
    else if (!existing.isFile() || /^\/(dev|proc\/self)\/fd\//.test(file)) append(file, content);
    else replace(realpathSync(file), content, existing.mode, existing);
  } catch (error) {
    throw fileFailure("write", name, error);
  }
}
