// Bundles the tests that guard the safety rules with Stryker's copy of the source. Each mutant starts a new worker, which
// loads one file several times faster than it loads hundreds.
import { readdirSync } from "node:fs";
import { build } from "esbuild";
import picomatch from "picomatch";
import stryker from "./stryker.config.js";

/** A mutant's run ends at its first failure, so the quick files go first. The long matrices are left out. */
const FILES = [
  ...readdirSync("test/safety-rules").map((name) => `safety-rules/${name.replace(".test.ts", "")}`),
  ...["operations", "paths-and-ports", "shipped-scopes", "tapes", "path-aliases"].map(
    (name) => `plan/${name}`,
  ),
  ..."consent io-guard weights asking gone-luns cost safety undone revert restore saved-plan identifier host-bytes identity"
    .split(" ")
    .map((name) => `apply/${name}`),
  ...["cli/fail-on", "assess/what-if", "assess/health", "assess/checks", "assess/unknowns"],
];

// A module that a command loads on first use would seem to be covered by that one test alone.
const mutated = readdirSync("src", { recursive: true })
  .map((name) => `src/${name}`)
  .filter((file) => picomatch.isMatch(file, stryker.mutate));
const entries = [...mutated, ...FILES.map((name) => `test/${name}.test.ts`)];

await build({
  stdin: { contents: entries.map((file) => `import "./${file}";`).join("\n"), resolveDir: "." },
  bundle: true,
  platform: "node",
  format: "esm",
  external: ["#validators", "vitest", "fast-check", "yaml", "commander", "picomatch", "picocolors"],
  outfile: "build/mutation/all.test.js",
});
