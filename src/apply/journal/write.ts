import { randomBytes } from "node:crypto";
import { appendFileSync, closeSync, fstatSync, fsyncSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileFailure } from "../../files/file-failure.js";
import { FORMAT_VERSION } from "../../files/stored-json.js";
import type { JournalRecord } from "../../generated/journal.js";
import type { Context } from "../../host/context.js";
import { Failure, type Problem } from "../../model/diagnostics.js";
import { timestamp } from "../../util/clock.js";
import { linesOf, RUN_START } from "./lines.js";

export const JOURNAL_FOLDER = ".scsicfg";

export type Begin = Omit<Extract<JournalRecord, { type: "begin" }>, "type" | "formatVersion">;

export type Undone = NonNullable<Extract<JournalRecord, { type: "end" }>["undone"]>;

const BEGIN = `${RUN_START}${FORMAT_VERSION},"type":"begin"`;
/** Enough of a file to get past any torn first lines. */
const HEAD_LENGTH = 4096;

/** What the file holds already. It must be nothing, or a journal, even if that starts with torn first lines. */
function earlierText(descriptor: number, file: string): string {
  const text = fstatSync(descriptor).size === 0 ? "" : readFileSync(descriptor, "utf8");
  const first = linesOf(text.slice(0, HEAD_LENGTH)).find((line) => !BEGIN.startsWith(line.text));
  if (!first || first.text.startsWith(BEGIN)) return text;
  throw new Failure({
    code: "invalid-option",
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

/** An append-only record of one run. An existing journal is added to, never overwritten, also by runs at once. */
export class Journal {
  /** Its number in the file, from 1, once it has begun. */
  run = 0;
  private readonly runId = randomBytes(6).toString("hex");
  private readonly located: string;
  private readonly descriptor: number;
  private failure: Failure | undefined;

  constructor(
    private readonly context: Pick<Context, "fs" | "clock">,
    readonly file: string,
  ) {
    this.located = context.fs.locate(file);
    let opened: number | undefined;
    try {
      mkdirSync(dirname(this.located), { recursive: true });
      this.descriptor = opened = openSync(this.located, "a+");
      const earlier = earlierText(this.descriptor, file);
      // A killed run can have left half a line.
      if (earlier !== "" && !earlier.endsWith("\n")) appendFileSync(this.descriptor, "\n");
    } catch (error) {
      if (opened !== undefined) closeSync(opened);
      throw error instanceof Failure ? error : fileFailure("write the journal", file, error);
    }
  }

  begin(begin: Begin): void {
    const { located, runId } = this;
    this.append([{ formatVersion: FORMAT_VERSION, type: "begin", runId, ...begin }]);
    // Counted afterwards, since another run may begin at the same moment.
    this.attempt(() => {
      const begins = linesOf(readFileSync(located, "utf8")).filter(
        ({ text, whole }) => whole && text.startsWith(BEGIN),
      );
      this.run = begins.findIndex(({ text }) => text.includes(runId)) + 1;
    });
    this.commit();
    syncFolder(dirname(located));
  }

  /** Never throws, so that replies can still be gathered when the disk is full. `commit` reports it. */
  add(records: JournalRecord[]): void {
    this.append(records.map((record) => ({ runId: this.runId, ...record })));
  }

  /** Adds a line of no run. Earlier releases pass over a torn line only if the next starts as this one does. */
  note(record: Extract<JournalRecord, { type: "end" }>): void {
    this.append([{ formatVersion: FORMAT_VERSION, ...record }]);
  }

  /** Returns only if all that was added is on disk. */
  commit(): void {
    this.attempt(() => fsyncSync(this.descriptor));
    if (this.failure) throw this.failure;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private append(records: JournalRecord[]): void {
    const time = timestamp(this.context.clock);
    const lines = records.map((record) => `${JSON.stringify({ ...record, time })}\n`);
    this.attempt(() => appendFileSync(this.descriptor, lines.join("")));
  }

  private attempt(action: () => void): void {
    try {
      if (!this.failure) action();
    } catch (error) {
      this.failure = fileFailure("write the journal", this.file, error);
    }
  }
}

/** Notes in an apply's own journal what a revert has undone, so that no later one undoes it again. */
export function noteUndone(
  context: Context,
  file: string,
  host: string,
  undone: Undone,
  errors: Problem[],
): void {
  const journal = new Journal(context, file);
  try {
    journal.note({ type: "end", host, rollback: true, errors, undone });
    journal.commit();
  } finally {
    journal.close();
  }
}

/** A name that no file has yet. */
export function defaultJournal({ fs, clock }: Context, command: string): string {
  const time = timestamp(clock).replace(/[-:]|\.\d+/g, "");
  const stem = join(JOURNAL_FOLDER, `${command}-${time}-${process.pid}`);
  let name = `${stem}.jsonl`;
  for (let number = 2; fs.exists(name); number++) name = `${stem}-${number}.jsonl`;
  return name;
}
