// `npm run mutate`. It breaks the safety rules one small change at a time, and lists the changes that no test notices.
export default {
  mutate: [
    // I/O and risks
    "src/model/io.ts",
    "src/plan/{risks,weighing}.ts",
    // Consent and the guard
    "src/apply/{consent,guard,run-steps,read-back,timed-reading}.ts",
    // Staleness
    "src/plan/stale.ts",
    "src/apply/{checks,apply-host}.ts",
    // Rollback
    "src/apply/{undo,undone}.ts",
    "src/plan/{revert,touches}.ts",
  ],
  buildCommand: "node test/mutation/bundle.js",
  testRunner: "vitest",
  vitest: { configFile: "test/mutation/vitest.config.js", related: false },
  concurrency: 2,
  reporters: ["clear-text", "json", "html", "progress-append-only"],
  clearTextReporter: { logTests: false, reportTests: false },
  disableTypeChecks: false,
  thresholds: { break: 90 },
};
