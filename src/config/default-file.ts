import type { FileSystem } from "../files/file-system.js";

const DEFAULT_FILES = ["scsicfg.yaml", "scsicfg.yml"] as const;

export function configFileOf(fs: FileSystem, { file }: { file?: string }): string {
  return file ?? DEFAULT_FILES.find((name) => fs.exists(name)) ?? DEFAULT_FILES[0];
}
