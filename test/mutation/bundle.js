// Bundles the tests that guard the safety rules with Stryker's copy of the source. Each mutant starts a new worker, which
// loads one file several times faster than it loads hundreds.
import { readdirSync } from "node:fs";
import { build } from "esbuild";

/** A mutant's run ends at its first failure, so the quick files go first. The long matrices are left out. */
const FILES = [
  ...readdirSync("test/safety-rules").map((name) => `safety-rules/${name.replace(".test.ts", "")}`),
  ...["operations", "paths-and-ports"].map((name) => `plan/${name}`),
  ..."consent io-guard weights asking gone-luns cost safety undone revert restore saved-plan identifier host-bytes"
    .split(" ")
    .map((name) => `apply/${name}`),
  ...["cli/fail-on", "assess/what-if", "assess/health", "assess/checks"],
];

await build({
  stdin: { contents: FILES.map((name) => `import "./test/${name}.test.ts";`).join("\n"), resolveDir: "." },
  bundle: true,
  platform: "node",
  format: "esm",
  external: ["#validators", "vitest", "fast-check", "yaml", "commander", "picomatch", "picocolors"],
  outfile: "build/mutation/all.test.js",
});
