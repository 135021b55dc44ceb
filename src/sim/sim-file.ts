import {
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { fileFailure } from "../files/file-failure.js";
import type { FileSystem } from "../files/file-system.js";
import { MEGABYTE, readText } from "../files/read-text.js";
import { parseStored } from "../files/stored-json.js";
import { validator } from "../files/validators.js";
import { writeWhole } from "../files/write-whole.js";
import type { SimState } from "../generated/sim-host.js";

const HINT = "Make one with `scsicfg sim create FILE`.";

/** One LUN a line, so that the file stays small and can still be read and edited. */
export function formatSimState({ luns, ...rest }: SimState): string {
  const lines = luns.map((lun) => `    ${JSON.stringify(lun)}`).join(",\n");
  return `${JSON.stringify(rest, null, 2).slice(0, -2)},\n  "luns": [\n${lines}\n  ]\n}\n`;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Commands in one process share its number, so their claims on disk cannot tell them apart. By lock. */
const holdersInProcess = new Map<string, string>();

/** A simulated host on disk. */
export class SimFile {
  private cached: { stamp: string; state: SimState } | undefined;
  private readonly lock: string;
  private readonly claim: string;
  /** The lock's real name, while it is claimed. */
  private claimed: string | undefined;

  constructor(
    private readonly fs: FileSystem,
    private readonly file: string,
  ) {
    this.lock = fs.locate(`${file}.lock`);
    this.claim = join(this.lock, String(process.pid));
  }

  load(): SimState {
    const stamp = this.stamp();
    if (this.cached?.stamp === stamp) return this.cached.state;
    const text = readText(this.fs, this.file, {
      what: "the simulated host",
      limit: 256 * MEGABYTE,
      hintIfMissing: HINT,
    });
    this.cached = {
      stamp,
      state: parseStored(text, this.file, {
        name: "a simulated host",
        validate: validator("sim-host"),
        hint: HINT,
      }),
    };
    return this.cached.state;
  }

  update<Result>(change: (state: SimState) => Result): Result {
    const state = this.load();
    this.cached = undefined;
    const result = change(state);
    writeWhole(this.fs, this.file, formatSimState(state));
    this.cached = { stamp: this.stamp(), state };
    return result;
  }

  /** Claims first and looks for whole claims of living rivals second, as the lock on a real host does. */
  tryLock(holder: string): string | undefined {
    try {
      mkdirSync(this.lock, { recursive: true });
      const realName = realpathSync(this.lock);
      if (holdersInProcess.has(realName)) return holdersInProcess.get(realName);
      writeFileSync(this.claim, holder);
      holdersInProcess.set((this.claimed = realName), holder);
      const others = readdirSync(this.lock).filter(
        (name) => /^\d+$/.test(name) && Number(name) !== process.pid,
      );
      const rival = others
        .filter((name) => isRunning(Number(name)))
        .map((name) => readFileSync(join(this.lock, name), "utf8"))
        .find((text) => text !== "");
      if (rival !== undefined) {
        this.unlock();
        return rival;
      }
      for (const name of others) rmSync(join(this.lock, name), { force: true });
      return undefined;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return "an apply that is just ending";
      throw fileFailure("take the lock", `${this.file}.lock`, error);
    }
  }

  unlock(): void {
    if (this.claimed === undefined) return;
    holdersInProcess.delete(this.claimed);
    this.claimed = undefined;
    rmSync(this.claim, { force: true });
    try {
      rmdirSync(this.lock);
    } catch {
      // Another apply has a claim in it.
    }
  }

  private stamp(): string {
    try {
      const { ino, mtimeMs, size } = statSync(this.fs.locate(this.file));
      return `${ino} ${mtimeMs} ${size}`;
    } catch (error) {
      throw fileFailure("read the simulated host", this.file, error, HINT);
    }
  }
}
