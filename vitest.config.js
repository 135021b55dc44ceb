import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

/** The files whose `liveHost` cases depend on write.sh and lock.sh. They run in memory, and again through a real shell. */
const SHELL_FILES = [
  "test/apply/{faults,no-surprise,io-property,cost,consent,weights,io-guard,gone-luns,safety,undone,restore,identifier,identity,host-bytes}.test.ts",
  "test/probe/probe.test.ts",
];

const PROPERTY_FILES = readdirSync("test", { recursive: true })
  .map((name) => `test/${name}`)
  .filter(
    (file) =>
      /^test\/(?!shell|system).*\.test\.ts$/.test(file) && readFileSync(file, "utf8").includes("SEEDED"),
  );

const project = (name, files) => ({
  test: {
    name,
    env: { SUITE: name },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    globalSetup: "test/support/scratch-root.ts",
    // Loading the source again for each file would take longer than most files do.
    isolate: false,
    ...files,
  },
});

export default defineConfig({
  test: {
    maxWorkers: "100%",
    reporters: ["minimal"],
    coverage: {
      include: ["src/**/*.ts"],
      exclude: ["src/generated/**", "**/*.d.ts"],
      reporter: ["text-summary", "html"],
      reportsDirectory: "reports/coverage",
      thresholds: { branches: 90, statements: 96 },
    },
    projects: [
      // Commands run in process, and hosts are in memory. Needs only Node.js and the usual Unix tools.
      project("core", { include: ["test/**/*.test.ts"], exclude: ["test/{shell,system}/**"] }),
      // The same, for all cases of each property.
      project("properties", { include: PROPERTY_FILES }),
      // Commands run in process, and a host's text goes through a real shell. Needs what .ci/run installs.
      project("shell", { include: [...SHELL_FILES, "test/shell/*.test.ts"] }),
      // The built command runs. Needs the same.
      project("system", { include: ["test/system/**/*.test.ts"] }),
    ],
  },
});
