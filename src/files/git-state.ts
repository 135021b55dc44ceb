import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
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

/** The commit of the checkout that holds the main file, which comes last. Nothing without git or a checkout. */
export function gitStateOf(
  fs: FileSystem,
  env: NodeJS.ProcessEnv,
  files: string[],
): { commit?: string; modified?: boolean } {
  const paths = files.map((file) => fs.realName(file));
  const main = paths.at(-1);
  const commit = main && git(dirname(main), env, "rev-parse", "--verify", "HEAD");
  if (!main || !commit) return {};
  // git fails for a file outside the checkout, of which the commit says nothing either.
  const changes = git(
    dirname(main),
    env,
    "status",
    "--porcelain",
    "--ignored",
    "--untracked-files=all",
    "--",
    ...paths.flatMap((path) => path ?? []),
  );
  return { commit, modified: changes !== "" };
}
