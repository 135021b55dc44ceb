import { expect, test } from "vitest";
import { coded } from "../support/expect.js";
import { disk, planOn, sampleHost, tune, withPaths } from "../support/in-memory.js";

const pathOfLun = (instance) => sampleHost().luns[instance].paths[0].address;
const onScope = (values) => `scopes: [{ driver: esdisk, saved: { ${values} } }]`;
const onLun = (device, values) => `luns: [{ match: { device: ${device} }, saved: { ${values} } }]`;
const disabling = (path) => `paths: [{ match: { path: ${path} }, state: disabled }]`;
const withoutTape = () => ({
  ...sampleHost(),
  luns: sampleHost().luns.filter((lun) => lun.class !== "tape"),
});
const warningsOf = async (state, yaml) =>
  (await planOn(state, yaml)).warningDetails.filter(({ code }) => code !== "path-caveat");

test.each([
  ["global: { saved: { escsi_maxphys: 0 } }", withoutTape(), "escsi_maxphys 0"],
  ["global: { saved: { escsi_maxphys: 256 } }", sampleHost(), "tape0_BEST"],
  [onScope("esd_secs: 0"), sampleHost(), "esd_secs 0"],
  [onScope("max_q_depth: 1"), sampleHost(), "max_q_depth 1"],
  [onScope("max_q_depth: 3200"), sampleHost(), "max_q_depth 3200"],
  [onLun("[disk1, disk2]", "path_fail_secs: 0"), sampleHost(), "disk2: path_fail_secs 0"],
  [
    onLun("disk1", `preferred_path: ${pathOfLun(1)}`),
    withPaths(sampleHost(), 1, [0], { disabled: true }),
    "disabled",
  ],
  [
    onLun("disk1", `preferred_path: ${pathOfLun(1)}`),
    withPaths(sampleHost(), 1, [0], { condition: "failed" }),
    "down",
  ],
  [
    `${onLun("pt0", `lpt_to_lockdown: ${pathOfLun(10)}`)}\n${disabling(pathOfLun(10))}`,
    sampleHost(),
    "next open",
  ],
  [
    disabling(pathOfLun(10)),
    tune(sampleHost(), `save_attr -D /dev/pt/pt0 -a lpt_to_lockdown=${pathOfLun(10)}`),
    "next open",
  ],
])("%s gets a warning", async (yaml, state, words) => {
  expect(await warningsOf(state, yaml)).toMatchObject([coded("dangerous-value", words)]);
});

test.each([
  ["global: { saved: { escsi_maxphys: 256 } }", withoutTape()],
  ["global: { saved: { escsi_maxphys: 1024 } }", sampleHost()],
  [onScope("esd_secs: 5, max_q_depth: 256"), sampleHost()],
  [onLun("disk1", `max_q_depth: 1, preferred_path: ${pathOfLun(1)}`), sampleHost()],
  [onScope("esd_secs: 0"), tune(sampleHost(), "save_attr -N /escsi/esdisk -a esd_secs=0")],
])("%s gets none, or needs no step", async (yaml, state) => {
  expect(await warningsOf(state, yaml)).toEqual([]);
});

test.each([
  ["nothing else", 1, "", true],
  ["far less than it removes", 6, "aliases: { disk8: a }", true],
  ["a value, and removes a few", 2, "aliases: { disk8: a }", false],
  ["nothing, and removes nothing", 0, "", false],
])("a file with prune that declares %s", async (_name, tuned, yaml, warns) => {
  const state = tune(
    sampleHost(),
    ...Array.from({ length: tuned }, (_, index) => `save_attr -D ${disk(index)} -a esd_secs=9`),
  );
  expect(await warningsOf(state, `prune: true\n${yaml}`)).toMatchObject(
    warns ? [{ code: "broad-prune" }] : [],
  );
});
