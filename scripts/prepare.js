// npm runs this to build the command: after `npm ci`, before `npm pack`, and when installing from a git URL.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

const npm = (...args) =>
  execFileSync(process.execPath, [process.env.npm_execpath, ...args, "--global=false", "--prefix=."], {
    stdio: ["ignore", 2, 2],
  });

// For `npm install --global GIT_URL`, npm "installs the dependencies" of its temporary clone globally too. That
// installs none, and replaces the package's folder with a link to the clone, which is then deleted.
if (process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === "true") {
  const folder = join(process.env.npm_config_global_prefix, "lib/node_modules/scsicfg");
  if (existsSync(folder) && realpathSync(folder) === realpathSync(".")) {
    unlinkSync(folder);
    mkdirSync(folder);
  }
}
if (!existsSync("node_modules/esbuild")) npm("ci", "--include=dev", "--ignore-scripts");
npm("run", "--silent", "build");
