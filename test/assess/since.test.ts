import { expect, test } from "vitest";
import { coded } from "../support/expect.js";
import { disk, OPEN_V, sampleHost, tune } from "../support/in-memory.js";
import { fileAndHost } from "../support/workspace.js";

/** Takes a snapshot, lets `change` work on the host, and reports drift since then. */
async function driftAfter(yaml, change, state = sampleHost()) {
  const space = fileAndHost(yaml, state);
  await space.run("snapshot", "--out", "old.snapshot");
  change(state);
  space.saveHost(state);
  const since = (format) => space.run("drift", "--since", "snapshot:old.snapshot", "--format", format);
  const { status, stdout } = await since("json");
  const [host] = JSON.parse(stdout).hosts;
  const changes = host.since?.changes.map(({ kind, object, setting, before, after }) =>
    [kind, object.kind, object.device ?? object.scope, setting, before, after].filter(Boolean).join(" "),
  );
  return { status, host, changes, since, space };
}

test("a host that moved is told from a file that did", async () => {
  const { host, changes, since } = await driftAfter(
    "luns: [{ match: { device: [disk1, disk2] }, saved: { max_q_depth: 4 } }]",
    (state) => tune(state, `set_attr -D ${disk(1)} -a max_q_depth=2`),
    tune(sampleHost(), `save_attr -D ${disk(1)} -a max_q_depth=4`),
  );
  expect(host.differences.map(({ object, cause }) => [object.device, cause])).toEqual([
    [disk(1), "host"],
    [disk(2), "file"],
  ]);
  expect(changes).toEqual([]);
  expect((await since("text")).stdout).toMatch(/disk1.*cause: host[^]*disk2.*cause: file/);
});

test("what came, went and changed is listed, declared or not, and is no drift", async () => {
  const { status, changes, since } = await driftAfter("", (state) => {
    tune(state, `-f ddr_add -N '${OPEN_V}'`, `save_attr -D ${disk(1)} -a esd_secs=9`);
    state.luns[2].paths[0].condition = "failed";
    state.luns[3].paths.pop();
    state.luns[4].wwid = "0x1111111111111111";
    state.luns[5].open = false;
  });
  expect(changes).toEqual([
    `came scope ${OPEN_V}`,
    `went lun ${disk(4)}`,
    `changed lun ${disk(1)} esd_secs 30 9`,
    `changed path ${disk(2)} state usable failed`,
    `went path ${disk(3)}`,
    `came lun ${disk(4)}`,
  ]);
  expect(status).toBe(0);
  for (const format of ["text", "markdown", "html", "junit"])
    expect((await since(format)).stdout).toMatch(
      /Also changed since[^]*0x1111111111111111\) came[^]*30 -(>|&#62;) 9/,
    );
});

test("a LUN is followed by its WWID when it gets another device file", async () => {
  const state = sampleHost();
  const { host, changes } = await driftAfter(
    `luns: [{ match: { wwid: "${state.luns[2].wwid}" }, saved: { max_q_depth: 4 } }]`,
    ({ luns }) => (luns[2].instance = 77),
    state,
  );
  expect(host.differences).toMatchObject([{ object: { device: disk(77) }, cause: "file" }]);
  expect(changes).toEqual([`changed lun ${disk(77)} device ${disk(2)} ${disk(77)}`]);
});

test("a path that only failed has not moved from the state that the file is about", async () => {
  const { host } = await driftAfter(
    "paths: [{ match: { hba: 0/4/1/0, lun: { device: disk1 } }, state: disabled }]",
    ({ luns }) => (luns[1].paths[1].condition = "failed"),
  );
  expect(host.differences.map(({ cause }) => cause)).toEqual(["file", "file"]);
});

test("another host's snapshot is an error beside the differences, and so is none", async () => {
  const { status, host, space } = await driftAfter(
    "global: { saved: { max_lunid: 9 } }",
    (state) => (state.nodeName = "db09"),
  );
  expect([status, host.errors, host.differences.length]).toMatchObject([1, [coded("wrong-host", "db01")], 1]);
  expect(await space.run("drift", "--since", "snapshot:missing")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/--since.* missing/),
  });
  space.write("empty/.keep", "");
  expect(await space.json("drift", "--since", "snapshot:empty")).toMatchObject({
    status: 2,
    warnings: [coded("not-read", "empty")],
  });
});
