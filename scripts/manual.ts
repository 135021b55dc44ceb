import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import manifest from "../package.json" with { type: "json" };
import { bashCompletion } from "../src/cli/manual/bash-completion.js";
import { manPage } from "../src/cli/manual/man-page.js";
import { outlineOf } from "../src/cli/manual/outline.js";
import { zshCompletion } from "../src/cli/manual/zsh-completion.js";
import { buildProgram } from "../src/cli/program/program.js";

/** Under the names and folders where man, bash and zsh look for them. */
export function writeManual(folder: string): void {
  const program = outlineOf(buildProgram({}, () => () => Promise.resolve()));
  const files = {
    "man/man1/scsicfg.1": manPage(program, manifest.version, new Date().toISOString().slice(0, 10)),
    "bash-completion/completions/scsicfg": bashCompletion(program),
    "zsh/site-functions/_scsicfg": zshCompletion(program),
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}
