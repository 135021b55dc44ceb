// `npm run mutate`. It breaks the safety rules one small change at a time, and lists the changes that no test notices.
export default {
  mutate: [
    // I/O and risks
    "src/model/io.ts",
    "src/plan/projection.ts",
    "src/plan/safety/{risks,io-steps}.ts",
    "src/plan/order/early-disables.ts",
    // Consent and the guard
    "src/apply/{consent,timed-reading}.ts",
    "src/apply/run/{guard,stages,run-steps,read-back}.ts",
    // Staleness
    "src/plan/safety/stale.ts",
    "src/apply/{checks,apply-host}.ts",
    // Rollback
    "src/apply/rollback/*.ts",
    "src/plan/revert/revert.ts",
    "src/operations/applied-changes.ts",
    // Each type's own checks of staleness, and its undo
    "src/operations/{attribute,scope,state}.ts",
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
