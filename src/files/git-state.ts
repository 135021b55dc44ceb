import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { groupBy } from "../util/grouping.js";
import type { FileSystem } from "./file-system.js";

const MOST_MILLISECONDS = 10_000;

function git(folder: string, env: NodeJS.ProcessEnv, ...args: string[]): string | undefined {
  const quiet = ["--no-optional-locks", "--literal-pathspecs", "-c", "core.fsmonitor=false"];
  const { status, stdout } = spawnSync("git", [...quiet, ...args], {
    cwd: folder,
    env,
    encoding: "utf8",
    timeout: MOST_MILLISECONDS,
    stdio: ["ignore", "pipe", "ignore"],
  });
  return status === 0 ? stdout.trim() : undefined;
}

/** Looking takes far less time than starting git. */
function hasGitFolderAbove(path: string): boolean {
  const folder = dirname(path);
  return folder !== path && (existsSync(join(folder, ".git")) || hasGitFolderAbove(folder));
}

/** The commit of the checkout that holds the main file, which comes last. Nothing without git or a checkout. */
export function gitStateOf(
  fs: FileSystem,
  env: NodeJS.ProcessEnv,
  files: string[],
): { commit?: string; modified?: boolean } {
  const paths = files.map((file) => fs.realName(file));
  const main = paths.at(-1);
  if (!main || !(env.GIT_DIR ?? hasGitFolderAbove(main))) return {};
  const commit = git(dirname(main), env, "rev-parse", "--verify", "HEAD");
  if (!commit) return {};
  const top = git(dirname(main), env, "rev-parse", "--show-toplevel");
  const byFolder = groupBy(paths, (path) => dirname(path ?? main));
  return {
    commit,
    modified: [...byFolder].some(([folder, some]) =>
      differsFromCommit(
        folder,
        some.flatMap((path) => path ?? []),
        top,
        env,
      ),
    ),
  };
}

/** Whether the commit of the checkout at `top` lacks these files as they are. In a submodule, that must also be at the recorded commit. */
function differsFromCommit(
  folder: string,
  paths: string[],
  top: string | undefined,
  env: NodeJS.ProcessEnv,
): boolean {
  const status = ["status", "--porcelain", "--ignored", "--untracked-files=all", "--ignore-submodules=dirty"];
  if (git(folder, env, ...status, "--", ...paths) !== "") return true;
  const own = git(folder, env, "rev-parse", "--show-toplevel");
  if (own === top) return false;
  const outer = own && git(own, env, "rev-parse", "--show-superproject-working-tree");
  return !own || !outer || differsFromCommit(outer, [own], top, env);
}
