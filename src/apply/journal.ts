import { appendFileSync, closeSync, fstatSync, fsyncSync, mkdirSync, openSync, readSync } from "node:fs";
import { dirname } from "node:path";
import { fileFailure } from "../files/file-failure.js";
import { FORMAT_VERSION } from "../files/stored-json.js";
import type { JournalRecord } from "../generated/journal.js";
import { Failure } from "../model/failure.js";

export type Begin = Omit<Extract<JournalRecord, { type: "begin" }>, "type" | "formatVersion">;

/** How every run's first line starts. */
export const RUN_START = '{"formatVersion":';

function readAt(descriptor: number, position: number, length: number): string {
  const bytes = Buffer.alloc(length);
  return bytes.toString("utf8", 0, readSync(descriptor, bytes, 0, length, position));
}

/** What must come before a new run: a line feed, if the last run was killed in the middle of a line. */
function separator(descriptor: number, file: string): string {
  const { size } = fstatSync(descriptor);
  if (size === 0) return "";
  const start = readAt(descriptor, 0, 40);
  if (/^\{"formatVersion":\d+,"type":"begin"/.test(start) || (size < 40 && start.startsWith('{"f'))) {
    return readAt(descriptor, size - 1, 1) === "\n" ? "" : "\n";
  }
  throw new Failure({ summary: `${file} exists and is not a journal`, hint: "Give --journal another name." });
}

/** A new file is on disk only once its folder is. */
function syncFolder(folder: string): void {
  try {
    const descriptor = openSync(folder, "r");
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Not every file system can sync a folder.
  }
}

/** An append-only record of one run. An existing journal is added to, never overwritten. */
export class Journal {
  private readonly descriptor: number;
  private failure: Failure | undefined;

  constructor(
    readonly file: string,
    begin: Begin,
  ) {
    try {
      mkdirSync(dirname(file), { recursive: true });
      this.descriptor = openSync(file, "a+");
      appendFileSync(this.descriptor, separator(this.descriptor, file));
    } catch (error) {
      throw error instanceof Failure ? error : fileFailure("write the journal", file, error);
    }
    this.add([{ formatVersion: FORMAT_VERSION, type: "begin", ...begin }]);
    this.commit();
    syncFolder(dirname(file));
  }

  /** Never throws, so that replies can still be gathered when the disk is full. `commit` reports it. */
  add(records: JournalRecord[]): void {
    const time = new Date().toISOString();
    this.attempt(() =>
      appendFileSync(
        this.descriptor,
        records.map((record) => `${JSON.stringify({ ...record, time })}\n`).join(""),
      ),
    );
  }

  /** Returns only if all that was added is on disk. */
  commit(): void {
    this.attempt(() => fsyncSync(this.descriptor));
    if (this.failure) throw this.failure;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private attempt(action: () => void): void {
    try {
      if (!this.failure) action();
    } catch (error) {
      this.failure = fileFailure("write the journal", this.file, error);
    }
  }
}
