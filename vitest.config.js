import { defineConfig } from "vitest/config";

const shared = { testTimeout: 120_000, hookTimeout: 120_000, globalSetup: "test/support/scratch-root.ts" };

export default defineConfig({
  test: {
    projects: [
      // Needs only Node.js and the usual Unix tools.
      { test: { ...shared, name: "core", include: ["test/**/*.test.ts"], exclude: ["test/system/**"] } },
      // Needs what .ci/run installs, and fails without it.
      { test: { ...shared, name: "system", include: ["test/system/**/*.test.ts"] } },
    ],
  },
});
