import { statSync } from "node:fs";
import type { FileSystem } from "../files/file-system.js";
import type { Inventory } from "../fleet/inventory.js";
import { Failure } from "../model/diagnostics.js";

/** The same for every name of one file. */
function identityOf(fs: FileSystem, file: string): string | undefined {
  try {
    const stats = statSync(fs.locate(file));
    return stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

export const isRegularFile = (fs: FileSystem, file: string): boolean => identityOf(fs, file) !== undefined;

export function isSameFile(fs: FileSystem, a: string, b: string): boolean {
  const identity = identityOf(fs, a);
  return identity !== undefined && identity === identityOf(fs, b);
}

/** Refuses, before any host is read, to write over a file that the command reads. */
export function checkOutputs(
  fs: FileSystem,
  { files, entries }: Inventory,
  { out, report = [] }: { out?: string; report?: { file: string }[] },
  otherInputs: string[] = [],
): void {
  const outputs = [...report.map(({ file }) => file), ...(out === undefined ? [] : [out])];
  if (outputs.length === 0) return;
  const targets = entries.flatMap(({ target, liveTarget = target }) => [target, liveTarget]);
  const inputs = new Set(
    [
      ...files,
      ...otherInputs,
      ...targets.flatMap((target) => (target.kind === "ssh" ? [] : [target.file])),
    ].map((file) => identityOf(fs, file)),
  );
  inputs.delete(undefined);
  for (const file of outputs) {
    if (file === "-")
      throw new Failure({
        code: "invalid-option",
        summary: "- is not a file to write to",
        hint: "Leave the option out: results go to standard output.",
      });
    if (inputs.has(identityOf(fs, file)))
      throw new Failure({
        code: "invalid-option",
        summary: `${file} is one of this command's inputs, and is not overwritten`,
        hint: "Choose another name.",
      });
  }
}
