import type { FileSystem } from "../files/file-system.js";
import { STANDARD_INPUT } from "../files/read-text.js";
import { Failure } from "../model/diagnostics.js";
import { configFileOf } from "./default-file.js";
import { type Config, loadConfig } from "./load.js";

/** For a command that can do without the file. It never reads standard input, which could keep it waiting. */
export function configIfValid(fs: FileSystem, file?: string): Config | undefined {
  if (file === STANDARD_INPUT) return undefined;
  try {
    return loadConfig(fs, configFileOf(fs, { file }));
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
