import { expect, test } from "vitest";
import { readSavedPlan } from "../../src/apply/saved-plan.js";
import { coded, failsWith, failsWithCode, including } from "../support/expect.js";
import { problemsFrom, sampleHost, tune } from "../support/in-memory.js";
import { ALLOW, expectMixedApplied, MIXED_FILE, mixedHost } from "../support/scenarios.js";
import { changeWhatDoesNotMatter, FABRIC_B, failFabricAOfDisk2, STALE_HOSTS } from "../support/staleness.js";
import { Workspace } from "../support/workspace.js";

const EVERY_RISK = ["--allow", "last-path,enable-lun,disable-open-lun"];

async function planned(state = mixedHost(), file = MIXED_FILE) {
  const space = new Workspace({ "scsicfg.yaml": file }).saveHost(state);
  expect((await space.run("plan", "--target", "sim:host.json", "--out", "plan.json")).status).toBe(0);
  space.write("scsicfg.yaml", "a saved plan needs no file");
  return { state, space };
}

const APPLY = ["apply", "--plan", "plan.json", ...EVERY_RISK];
const stale = (...facts) => coded("stale-plan", ...facts);
const invalid = (...facts) => coded("invalid-stored-file", ...facts);

async function expectRefusal(space, state, error) {
  expect(await space.saveHost(state).json(...APPLY)).toMatchObject({ status: 1, errors: including(error) });
  expect(space.host()).toEqual(state);
}

/** A plan that cannot be read gives no document, so the code is the reader's. */
async function expectUnread(space, state, error) {
  const problems = await problemsFrom(() => readSavedPlan(space.fs, "plan.json"));
  expect(problems).toMatchObject([error]);
  expect(await space.run(...APPLY)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(problems[0].summary),
  });
  expect(space.host()).toEqual(state);
}

test.concurrent.each(STALE_HOSTS)("stale: %s", async (_name, change, error) => {
  const { state, space } = await planned();
  change(state);
  await expectRefusal(space, state, error);
});

test("stale: a disable that has come to take a last path", async () => {
  const { state, space } = await planned(sampleHost(), FABRIC_B);
  failFabricAOfDisk2(state);
  await expectRefusal(space, state, stale("last-path", "disk2"));
});

test("stale: the target path through which a port is written has failed, and another works", async () => {
  const host = sampleHost({}, 2);
  for (const path of host.luns.flatMap(({ paths }) => paths))
    path.address = path.address.replace("f901.", "f900.");
  const { state, space } = await planned(
    host,
    'version: 1\nports: [{ match: { target_port: "0x50060e8006d7f900" }, saved: { tport_alias: a } }]',
  );
  for (const path of state.luns.flatMap(({ paths }) => paths))
    if (path.address.startsWith("0/2/1/0")) path.condition = "failed";
  await expectRefusal(space, state, stale("0/2/1/0.0x50060e8006d7f900"));
});

test("stale: another device in place of one without a WWID", async () => {
  const host = sampleHost();
  host.luns[1].wwid = "";
  const { state, space } = await planned(host, "version: 1\naliases: { disk1: a }");
  state.luns[1].serial = "OTHER";
  await expectRefusal(space, state, stale("disk1", "no WWID"));
});

test.concurrent.each([
  [
    "its alias, saved on another LUN",
    (state) => tune(state, "save_attr -D /dev/rdisk/disk2 -a alias=ora"),
    stale("alias", "ora"),
  ],
  [
    "its alias, running on another LUN",
    (state) => tune(state, "set_attr -D /dev/rdisk/disk2 -a alias=ora"),
    stale("alias", "ora"),
  ],
  [
    "a preferred path that is gone",
    (state) => state.luns[1].paths.shift(),
    stale(sampleHost().luns[1].paths[0].address, "disk1"),
  ],
])("stale: %s", async (_name, change, error) => {
  const { state, space } = await planned(
    sampleHost(),
    "version: 1\nluns: [{ match: { device: disk1 }, saved: { alias: ora, preferred_path: lunpath1 } }]",
  );
  change(state);
  await expectRefusal(space, state, error);
});

test("stale: a dead path that someone has enabled, which revert would disable", async () => {
  const { state, space } = await planned();
  Object.assign(state.luns[1].paths[0], { disabled: false, condition: "failed" });
  await expectRefusal(space, state, stale("enabled", "disabled"));
});

test("a value under `unchecked` goes into a saved plan and out again", async () => {
  const { space } = await planned(
    sampleHost(),
    "version: 1\nluns: [{ match: { device: disk1 }, saved: { unchecked: { sim_extra_secs: 5 } } }]",
  );
  expect((await space.run("apply", "--plan", "plan.json")).status).toBe(0);
});

function rewrite({ operations }, attribute, value) {
  const step = operations[3];
  Object.assign(step.changes[0], { attribute, value });
  step.argv[5] = `${attribute}=${value}`;
}

test("a change that does not bear on the plan does not make it stale; running it twice does", async () => {
  const { state, space } = await planned();
  changeWhatDoesNotMatter(state);
  expect(await space.saveHost(state).json("apply", "--plan", "plan.json")).toMatchObject(
    failsWithCode("risk-refused", "enable-lun"),
  );
  expect((await space.run("apply", "--plan", "plan.json", ...ALLOW)).status).toBe(0);
  expectMixedApplied(space.host());
  await expectRefusal(space, space.host(), stale());
});

test.concurrent.each([
  [
    "another verb in argv",
    (host) => (host.operations[1].argv[1] = "replace_wwid"),
    invalid("step 2", "scsimgr replace_wwid"),
  ],
  [
    "another verb everywhere",
    (host) => (host.operations[1].argv[1] = host.operations[1].verb = "activate"),
    invalid("operations/1/verb"),
  ],
  ["an added option", (host) => host.operations.at(-1).argv.push("skip_cra"), invalid("step 12")],
  [
    "an option for a device",
    (host) => (host.operations[1].object.device = "-F"),
    invalid("operations/1/object/device"),
  ],
  [
    "a verb on the wrong object",
    (host) => (host.operations[1].object = { kind: "global" }),
    invalid("step 2", "fit together"),
  ],
  [
    "a value out of range",
    (host) => rewrite(host, "max_q_depth", "0"),
    invalid("step 4", "max_q_depth", "from 1"),
  ],
  ["a read-only attribute", (host) => rewrite(host, "wwid", "1"), invalid("wwid", "read-only")],
  [
    "an attribute of another level",
    (host) => rewrite(host, "max_lunid", "1"),
    invalid("max_lunid", "cannot be set"),
  ],
  ["a control character", (host) => rewrite(host, "alias", "a\x1b"), invalid("plain text")],
  ["another order", (host) => host.operations.reverse(), invalid("order")],
  ["a risk taken out", (host) => (host.operations[1].risks = []), stale("enable-lun")],
  ["an option for ssh", (host) => (host.target = "ssh://-oProxyCommand=true"), /not a target/],
])("a plan edited to hold %s runs nothing", async (_name, edit, error) => {
  const { state, space } = await planned();
  const plan = JSON.parse(space.read("plan.json"));
  edit(plan.hosts[0]);
  space.write("plan.json", JSON.stringify(plan));
  // The target is parsed after the plan is read, and before there is a document.
  if (error instanceof RegExp)
    expect([await space.run(...APPLY), space.host()]).toEqual([
      expect.objectContaining(failsWith(error)),
      state,
    ]);
  else await (error.code === "stale-plan" ? expectRefusal : expectUnread)(space, state, error);
});

test.each([
  [(text) => text.slice(0, 900), invalid("cut short")],
  [
    (text) => text.replace('"formatVersion": 1', '"formatVersion": 2'),
    { ...coded("newer-format", "2"), hint: expect.stringContaining("Upgrade") },
  ],
  [(text) => text.replace('"kind": "plan"', '"kind": "drift"'), invalid("drift")],
])("a file that is no plan of this version", async (edit, error) => {
  const { state, space } = await planned();
  space.write("plan.json", edit(space.read("plan.json")));
  await expectUnread(space, state, error);
});
