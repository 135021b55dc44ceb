import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives a run one temporary folder, and returns what removes it. */
export default function setup(): () => void {
  const root = mkdtempSync(join(tmpdir(), "scsicfg-"));
  process.env.TMPDIR = root;
  return () => {
    process.env.TMPDIR = join(root, "..");
    rmSync(root, { recursive: true, force: true });
  };
}
