import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";

/** Finds files by the names that a user gave. Messages keep those names, and only system calls get the located ones. */
export class FileSystem {
  constructor(
    /** What relative names start from. */
    readonly cwd: string,
    /** The descriptor that is read for the name `-`. */
    readonly standardInput = 0,
  ) {}

  /** The name for a system call. It is not normalised, since `link/..` is not the folder that holds the link. */
  locate(name: string): string {
    return name === "" || isAbsolute(name) || this.cwd === "." ? name : `${this.cwd}/${name}`;
  }

  absolute(name: string): string {
    return resolve(this.cwd, name);
  }

  exists(name: string): boolean {
    return existsSync(this.locate(name));
  }

  isFolder(name: string): boolean {
    return this.exists(name) && statSync(this.locate(name)).isDirectory();
  }

  /** The absolute name without links. Nothing if there is no such file. */
  realName(name: string): string | undefined {
    try {
      return realpathSync(this.locate(name));
    } catch {
      return undefined;
    }
  }

  list(folder: string, { recursive = false } = {}): string[] {
    return readdirSync(this.locate(folder), { recursive, encoding: "utf8" }).sort();
  }
}
