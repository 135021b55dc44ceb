import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { OPEN_V, tune, valuesOf, visibleState } from "../support/in-memory.js";
import { ALLOW, MIXED_FILE, mixedHost } from "../support/scenarios.js";
import { Workspace } from "../support/workspace.js";

const original = () => tune(mixedHost(), "save_attr -a escsi_maxphys=100", "set_attr -a escsi_maxphys=200");

async function applied() {
  const space = new Workspace({ "scsicfg.yaml": `${MIXED_FILE}target: sim:host.json` }).saveHost(original());
  expect((await space.run("apply", "--yes", ...ALLOW)).status).toBe(0);
  const journal = `.scsicfg/${readdirSync(space.path(".scsicfg"))[0]}`;
  return { space, journal, revert: (...more) => space.run("revert", journal, ...more) };
}

test("revert restores saved and running values separately, with the same risks and confirmation", async () => {
  const { space, revert } = await applied();
  expect(await revert("--yes")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--allow enable-lun"),
  });
  expect(await revert(...ALLOW)).toMatchObject({ status: 1, stderr: expect.stringContaining("no terminal") });
  expect((await revert("--yes", ...ALLOW)).status).toBe(0);
  expect(valuesOf(space.host(), [], "escsi_maxphys")).toBe("200/512/100");
  expect(visibleState(space.host())).toBe(visibleState(original()));
  expect(await revert("--yes")).toMatchObject({ status: 0, stdout: expect.stringContaining("No changes") });
});

test.each([
  [
    (state) => tune(state, "set_attr -a escsi_maxphys=7"),
    /escsi_maxphys of global is running 7, saved 256; the apply left it running 256/,
  ],
  [
    (state) => tune(state, "set_attr -a escsi_maxphys=7", "save_attr -a escsi_maxphys=512"),
    /escsi_maxphys of global/,
  ],
  [(state) => tune(state, `save_attr -N '${OPEN_V}' -a esd_secs=7`), /has gained esd_secs/],
  [(state) => (state.luns[3].wwid = "0x1111111111111111"), /disk3 now leads to WWID/],
])("it does not overwrite what has changed since", async (change, message) => {
  const { space, revert } = await applied();
  const state = space.host();
  change(state);
  space.saveHost(state);
  expect(await revert("--yes", ...ALLOW)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(space.host()).toEqual(state);
  expect(await revert("--yes", "--skip-changed", ...ALLOW)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(message),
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
    stderr: expect.stringContaining("reverts run 1"),
  });
  expect(visibleState(space.host())).toBe(visibleState(original()));
});

test.each([
  [(text) => text.replace('"type":"intent"', '"type":"int'), /jsonl:3 is not a line of a journal/],
  [(text) => text.replace('"enable","-D"', '"activate","-D"'), /was edited/],
  [(text) => text.replace('"formatVersion":1', '"formatVersion":2'), /format version 2/],
  [() => "hello", /not a journal/],
])("a damaged journal is refused", async (edit, message) => {
  const { space, journal, revert } = await applied();
  space.write(journal, edit(space.read(journal)));
  expect(await revert("--yes", ...ALLOW)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});
