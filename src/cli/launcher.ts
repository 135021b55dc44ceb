// Starts the bundled program from V8's code cache, which saves compiling it on every start. V8 itself refuses a
// cache that another version of Node.js made, and then compiles as usual.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const program = join(__dirname, "program.cjs");
// Loading a cache takes time too, so the quickest command has a small one of its own.
const cache = join(__dirname, process.argv[2] === "validate" ? "validate.cache" : "program.cache");

const script = new Script(`(function (require) {${readFileSync(program).toString("utf8")}\n})`, {
  filename: program,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
// Only the build sets this.
if (process.env.SCSICFG_WRITE_CODE_CACHE)
  process.on("exit", () => writeFileSync(cache, script.createCachedData()));
(script.runInThisContext() as (load: NodeJS.Require) => void)(require);
