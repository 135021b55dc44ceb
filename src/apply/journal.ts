import { appendFileSync, closeSync, fstatSync, fsyncSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileFailure } from "../files/file-failure.js";
import { FORMAT_VERSION } from "../files/stored-json.js";
import type { JournalRecord } from "../generated/journal.js";
import { Failure } from "../model/failure.js";

export type Begin = Omit<Extract<JournalRecord, { type: "begin" }>, "type" | "formatVersion">;

/** How every run's first line starts. */
export const RUN_START = '{"formatVersion":';

/** What the file holds already. It must be nothing, or a journal, even if only a torn first line of one. */
function earlierText(descriptor: number, file: string): string {
  const text = fstatSync(descriptor).size === 0 ? "" : readFileSync(descriptor, "utf8");
  const start = `${RUN_START}${FORMAT_VERSION},"type":"begin"`;
  if (start.startsWith(text.slice(0, start.length).trimEnd())) return text;
  throw new Failure({
    summary: `${file} exists and is not a journal of this format`,
    hint: "Give --journal another name.",
  });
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
  /** Its number in the file, from 1. */
  readonly run: number;
  private readonly descriptor: number;
  private failure: Failure | undefined;

  constructor(
    readonly file: string,
    begin: Begin,
  ) {
    try {
      mkdirSync(dirname(file), { recursive: true });
      this.descriptor = openSync(file, "a+");
      const earlier = earlierText(this.descriptor, file);
      this.run = (earlier.match(/^\{"formatVersion":.*\}$/gm)?.length ?? 0) + 1;
      // A killed run can have left half a line.
      if (earlier !== "" && !earlier.endsWith("\n")) appendFileSync(this.descriptor, "\n");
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
