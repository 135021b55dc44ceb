// A plan's script checks each fact that its plan relied on.
import { describe, expect, test } from "vitest";
import { openLun } from "../../src/sim/events.js";
import { unpresentLun } from "../../src/sim/hardware.js";
import { disk, OPEN_V, tune, twoPathHost, weigh, withPaths } from "../support/in-memory.js";
import { overLocalSsh } from "../support/local-ssh.js";

const ESDISK = "/escsi/esdisk";
const WEIGHTED = `save_attr -N ${ESDISK} -a load_bal_policy=weighted_rr`;
const DISABLE_A = "paths: [{ match: { hba: 0/2/1/0, lun: { device: disk1 } }, state: disabled }]";
const PORT_A = "0x50060e8006d7f900";
const unreadable = (state) => ((state.luns[1].unreadable = true), state);

/** Writes the script, lets `change` act on the host, and runs it. */
async function runScript(state, yaml, change = (state) => void state) {
  const { host, space } = await overLocalSsh(state, `version: 1\n${yaml}`);
  const planned = await space.run("plan", "--format", "sh", "--allow", "last-path,disable-open-lun");
  expect(planned.status).toBe(0);
  space.write("script.sh", planned.stdout);
  change(host.state);
  const finished = await space.shell(`PATH=${host.bin}:$PATH ksh script.sh`);
  host.stop();
  return { ...finished, host };
}

test.concurrent.each([
  [
    "the LUN whose loss was accepted is replaced",
    twoPathHost([0, 0]),
    "scopes: [{ driver: esdisk, saved: { load_bal_policy: weighted_rr } }]",
    (state) => (state.luns[1].wwid = "0x5000c5000a11ce77"),
    /WWID of .*disk1/,
    0,
  ],
  [
    "a LUN that was gone is back, before weighted_rr",
    ((state) => (unpresentLun(state.luns[1]), state))(twoPathHost([0, 0])),
    "scopes: [{ driver: esdisk, saved: { load_bal_policy: weighted_rr } }]",
    (state) => withPaths(state, 1, [0, 1], { condition: "active" }),
    /disk1 is back/,
    0,
  ],
  [
    "the other port has got a cap of 0, before this one does",
    twoPathHost([1, 1]),
    `ports: [{ match: { target_port: "${PORT_A}" }, saved: { tport_max_qdepth: 0, tport_qdepth_enable: true } }]`,
    (state) =>
      tune(state, "set_attr -H 0/4/1/0.0x50060e8006d7f901 -a tport_max_qdepth=0 -a tport_qdepth_enable=true"),
    /tport_(max_qdepth|qdepth_enable) of .*f901/,
    0,
  ],
  [
    "a reset would inherit a hidden weighted_rr",
    twoPathHost(
      [0, 0],
      `save_attr -D ${disk(1)} -a load_bal_policy=round_robin`,
      WEIGHTED,
      `-f ddr_add -N '${OPEN_V}'`,
      `set_attr -N '${OPEN_V}' -a load_bal_policy=weighted_rr`,
    ),
    "scopes: [{ driver: esdisk, saved: { load_bal_policy: round_robin } }]\nluns: [{ match: { device: disk1 }, saved: { load_bal_policy: default } }]",
    undefined,
    /default is 'weighted_rr'/,
    1,
  ],
  [
    "an unreadable disk's other path has got the weight 0",
    unreadable(twoPathHost([1, 1])),
    DISABLE_A,
    (state) => weigh(state, 1, [1, 0]),
    /last-path/,
    0,
  ],
  [
    "the other port's path has failed, before a cap of 0",
    twoPathHost([1, 1]),
    `ports: [{ match: { target_port: "${PORT_A}" }, saved: { tport_qdepth_enable: true } }]`,
    (state) => withPaths(state, 1, [1], { condition: "failed" }),
    /disk1.*last-path/,
    0,
  ],
  [
    "a disabled LUN is enabled, before its weights go",
    twoPathHost([1, 0], WEIGHTED, `-f disable -D ${disk(1)}`),
    DISABLE_A.replace("state: disabled", "saved: { wrr_path_weight: 0 }"),
    (state) => (state.luns[1].disabled = false),
    /disk1 is enabled/,
    0,
  ],
  [
    "a tape that must be closed is open",
    twoPathHost([1, 1]),
    "aliases: { disk1: a }\nluns: [{ match: { device: tape0 }, saved: { lpt_to_lockdown: 0/5/1/0.0x500110a0001f2e31.0x0 } }]",
    (state) => openLun(state.luns[3]),
    /state of .*tape0/,
    0,
  ],
])("it stops where %s", async (_name, state, yaml, change, words, writes) => {
  const { status, stderr, host } = await runScript(state, yaml, change);
  expect([status, stderr, host.writes.length]).toEqual([1, expect.stringMatching(words), writes]);
});

test.concurrent.each([
  ["an unreadable disk keeps a path with a weight", unreadable(twoPathHost([1, 1])), DISABLE_A],
  [
    "a LUN is disabled before its paths and weights go",
    twoPathHost([1, 1], WEIGHTED),
    "luns: [{ match: { device: disk1 }, state: disabled }]\npaths: [{ match: { lun: { device: disk1 } }, state: disabled, saved: { wrr_path_weight: 0 } }]",
  ],
  [
    "one port of two gets a cap of 0",
    twoPathHost([1, 1]),
    `ports: [{ match: { target_port: "${PORT_A}" }, saved: { tport_qdepth_enable: true } }]`,
  ],
])("it runs where %s", async (_name, state, yaml) => {
  expect(await runScript(state, yaml)).toMatchObject({ status: 0, stderr: "" });
});

describe.each(["labelled", "quoted", "sentence", "heading", "bare"])(
  "with %s identifiers",
  (identifierWording) => {
    test.concurrent.each([
      ["old", "ora12", 1],
      [undefined, "Old ora1", 1],
      ["old", "ora1", 0],
      [undefined, "ora1", 0],
    ])("%s is to become ora1, and another host has written %s", async (old, since, status) => {
      const state = { ...twoPathHost([1, 1]), switches: { identifierWording } };
      state.luns[1].identifier = old;
      const { host, ...finished } = await runScript(
        state,
        "luns: [{ match: { device: disk1 }, identifier: ora1 }]",
        (later) => (later.luns[1].identifier = since),
      );
      expect([finished.status, host.state.luns[1].identifier]).toEqual([status, since]);
    });
  },
);
