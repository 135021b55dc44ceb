import { describe, expect, test } from "vitest";
import { notingUndone, undoneBy } from "../../src/apply/rollback/undone.js";
import { appliedChangesOf, isAccountedFor, mayHaveRun } from "../../src/operations/applied-changes.js";
import { coded } from "../support/expect.js";
import { lunObject, scopeObject, shown, writeOf } from "../support/steps.js";
import { Workspace } from "../support/workspace.js";

// What a revert takes for the apply's own doing, and what it notes as undone.

const sent = (number, operation, result = { outcome: "done" }, readBack = true) => ({
  number,
  operation,
  result,
  readBack,
});
const TAPE_SCOPE = scopeObject("/escsi/estape/0x1");

describe("a running value that no reply had shown", () => {
  const [reset, write] = ["default", "4"].map((value) => ({ value, after: shown("4", "4") }));
  test.each([
    ["after a reset on a scope that HP may have shipped", TAPE_SCOPE, [write, write, reset], "", true],
    ["after a write there", TAPE_SCOPE, [reset, write], "", false],
    ["with a saved value", TAPE_SCOPE, [reset], "4", false],
    ["on a LUN", lunObject(1), [reset], "", false],
  ])("is built in %s", (_name, object, changes, saved, isAccounted) => {
    const applied = { object, name: "max_q_depth", before: shown("8"), changes, sets: [], got: [] };
    expect(isAccountedFor(applied, shown("70", saved))).toBe(isAccounted);
  });
});

test.each([
  ["set_attr", { max_q_depth: "8", esd_secs: "5" }, [["max_q_depth"]]],
  ["set_attr", { max_q_depth: "8" }, []],
  ["set_attr", { max_q_depth: "4", esd_secs: "5" }, []],
  ["save_attr", { max_q_depth: "8", esd_secs: "5" }, []],
])(
  "of a failed %s of %o that shows no effect, only a write of the running value may have run",
  (verb, values, attributes) => {
    const steps = mayHaveRun([
      sent(1, writeOf(lunObject(1), values, { verb }), { outcome: "failed", effect: "none" }),
    ]);
    expect(steps.map(({ operation }) => operation.changes.map(({ attribute }) => attribute))).toEqual(
      attributes,
    );
  },
);

test("only a set_attr counts among the values that the apply set", () => {
  const steps = ["save_attr", "set_attr"].map((verb, index) =>
    sent(index, writeOf(lunObject(1), { max_q_depth: String(index) }, { verb })),
  );
  expect(appliedChangesOf(steps)[0].sets).toEqual(["1"]);
});

const [DEPTH, SECONDS] = [{ max_q_depth: "4" }, { esd_secs: "5" }].map((values) =>
  writeOf(lunObject(1), values),
);

test.each([
  ["it was read back", [sent(1, DEPTH), sent(2, SECONDS, { outcome: "failed" })], [1]],
  ["it was not", [sent(1, DEPTH, { outcome: "done" }, false)], []],
  ["it failed, though the read-back holds", [sent(1, DEPTH, { outcome: "failed" })], []],
  [
    "only one of its two steps was sent",
    [sent(1, DEPTH), sent(2, DEPTH, { outcome: "not-tried" }, false)],
    [],
  ],
  ["it needed no step, and its object's steps hold", [sent(1, SECONDS)], [1]],
])("a depth is undone by a revert that stopped, where %s", (_name, undoing, steps) => {
  expect(undoneBy([sent(1, DEPTH)], new Set(), undoing, false)).toEqual({ steps });
});

test.each([
  ["-", /standard input.*should not be reverted again/],
  ["gone/journal", /gone\/journal.*should not be reverted again/],
])("a revert that cannot note its work in %s says so", (file, words) => {
  const space = new Workspace({ gone: "a file" });
  const note = notingUndone(space, file, { number: 1, key: "k" }, [sent(1, DEPTH)], { contested: new Set() });
  expect(note("db01", [sent(1, DEPTH)], [])).toMatchObject([coded("journal-not-written", words)]);
  expect(note("db01", [], [{ code: "locked", summary: "" }])).toEqual([]);
});
