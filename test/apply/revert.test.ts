import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { readJournal } from "../../src/apply/journal/read.js";
import { coded, failsWithCode, including } from "../support/expect.js";
import { OPEN_V, problemsFrom, tune, valuesOf, visibleState } from "../support/in-memory.js";
import { ALLOW, MIXED_FILE, mixedHost } from "../support/scenarios.js";
import { onSim } from "../support/workspace.js";

const original = () => tune(mixedHost(), "save_attr -a escsi_maxphys=100", "set_attr -a escsi_maxphys=200");

async function applied() {
  const space = onSim(original(), MIXED_FILE);
  expect((await space.run("apply", "--yes", ...ALLOW)).status).toBe(0);
  const journal = `.scsicfg/${readdirSync(space.path(".scsicfg"))[0]}`;
  return { space, journal, revert: (...more) => space.json("revert", journal, ...more) };
}

test("revert restores saved and running values separately, with the same risks and confirmation", async () => {
  const { space, revert } = await applied();
  expect(await revert("--yes")).toMatchObject({
    status: 1,
    errors: [{ code: "risk-refused", hint: expect.stringContaining("--allow enable-lun") }],
  });
  expect(await revert(...ALLOW)).toMatchObject({ status: 1, stderr: expect.stringContaining("no terminal") });
  expect((await revert("--yes", ...ALLOW)).status).toBe(0);
  expect(valuesOf(space.host(), [], "escsi_maxphys")).toBe("200/512/100");
  expect(visibleState(space.host())).toBe(visibleState(original()));
  expect(await revert("--yes")).toMatchObject({ status: 0, hosts: [{ status: "in-sync" }] });
});

test.each([
  [
    (state) => tune(state, "set_attr -a escsi_maxphys=7"),
    ["escsi_maxphys", "global", "now 7", "saved as 256", "at 256"],
  ],
  [
    (state) => tune(state, "set_attr -a escsi_maxphys=7", "save_attr -a escsi_maxphys=512"),
    ["escsi_maxphys", "global"],
  ],
  [(state) => tune(state, `save_attr -N '${OPEN_V}' -a esd_secs=7`), ["also holds", "esd_secs"]],
  [(state) => (state.luns[3].wwid = "0x1111111111111111"), ["disk3", "0x1111111111111111"]],
])("it does not overwrite what has changed since", async (change, facts) => {
  const { space, revert } = await applied();
  const state = space.host();
  change(state);
  space.saveHost(state);
  expect(await revert("--yes", ...ALLOW)).toMatchObject(failsWithCode("changed-since", ...facts));
  expect(space.host()).toEqual(state);
  expect(await revert("--yes", "--skip-changed", ...ALLOW)).toMatchObject({
    status: 0,
    warnings: including(coded("changed-since", ...facts)),
  });
  expect(space.host().luns[8].disabled).toBe(false);
});

test("a torn last line does not make the journal unreadable, even when a later run follows it", async () => {
  const { space, journal, revert } = await applied();
  const text = space.read(journal);
  space.write(journal, text.slice(0, text.lastIndexOf('"outcome":')));
  expect((await space.run("apply", "--yes", "--journal", journal)).status).toBe(0);
  expect(await revert("--yes", ...ALLOW)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("run 1"),
  });
  expect(visibleState(space.host())).toBe(visibleState(original()));
});

test.each([
  [(text) => text.replace('"type":"intent"', '"type":"int'), coded("invalid-stored-file", "jsonl:3")],
  [(text) => text.replace('"enable","-D"', '"activate","-D"'), coded("invalid-stored-file", "edited")],
  [(text) => text.replace('"formatVersion":1', '"formatVersion":2'), coded("newer-format", "2")],
  [() => "hello", coded("invalid-stored-file", "not a journal")],
])("a damaged journal is refused", async (edit, error) => {
  const { space, journal } = await applied();
  space.write(journal, edit(space.read(journal)));
  const problems = await problemsFrom(() => readJournal(space.fs, journal));
  expect(problems).toMatchObject([error]);
  expect(await space.run("revert", journal, "--yes", ...ALLOW)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(problems[0].summary),
  });
});
