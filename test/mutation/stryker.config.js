// `npm run mutate`. It breaks the safety rules one small change at a time, and lists the changes that no test notices.
export default {
  mutate: [
    "src/model/io.ts",
    "src/plan/safety/{risks,weighing,stale}.ts",
    "src/plan/revert/*.ts",
    "src/operations/{applied-changes,attribute,state,scope}.ts",
    "src/apply/{apply-host,checks,consent,timed-reading}.ts",
    "src/apply/run/{guard,run-steps,read-back}.ts",
    "src/apply/rollback/*.ts",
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
