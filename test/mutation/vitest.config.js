import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["build/mutation/all.test.js"],
    globalSetup: `${import.meta.dirname}/../support/scratch-root.ts`,
  },
});
