// Which files `import --out` may replace.
import { configIfValid } from "../config/if-valid.js";
import type { FileSystem } from "../files/file-system.js";
import { type Inventory, mayNameHosts } from "../fleet/inventory.js";
import { Failure } from "../model/diagnostics.js";
import { listSome } from "../util/text.js";
import { checkOutputs, isRegularFile, isSameFile } from "./outputs.js";

function requireNoHostLost(fs: FileSystem, { entries }: Inventory, out: string): void {
  const old = configIfValid(fs, out);
  if (!old && mayNameHosts(fs, out))
    throw new Failure({
      code: "invalid-option",
      summary: `${out} has an error, and may list hosts that the new file would lose`,
      hint: "Give --out another name, or remove that file first.",
    });
  const imported = new Set(entries.map(({ name }) => name));
  const lost = old?.fleet ? old.hosts.flatMap(({ name = "" }) => (imported.has(name) ? [] : name)) : [];
  if (lost.length > 0)
    throw new Failure({
      code: "invalid-option",
      summary: `${out} would lose hosts that this command does not import: ${listSome(lost, 6)}`,
      hint: "Import all of its hosts, without --limit or --target. Or give --out another name.",
    });
}

/** A main file may be replaced, but only by one that describes all of its hosts. A file that it includes may not. */
export function checkImportOutput(fs: FileSystem, inventory: Inventory, out: string): void {
  // With --target, the default file may not have been read.
  const files = inventory.files.length > 0 ? inventory.files : (configIfValid(fs)?.files ?? []);
  const replacesMain = isSameFile(fs, out, files.at(-1) ?? "");
  checkOutputs(fs, { ...inventory, files: replacesMain ? [] : files }, { out });
  if (isRegularFile(fs, out)) requireNoHostLost(fs, inventory, out);
}
