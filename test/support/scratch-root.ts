import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives a run one temporary folder, and returns what removes it. */
export default function setup(): () => Promise<void> {
  const root = mkdtempSync(join(tmpdir(), "scsicfg-"));
  process.env.TMPDIR = root;
  return async () => {
    process.env.TMPDIR = join(root, "..");
    // While a synchronous removal runs, Vitest cannot hear its last worker end, and reports a time-out.
    await rm(root, { recursive: true, force: true });
  };
}
