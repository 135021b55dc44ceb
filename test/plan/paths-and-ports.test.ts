import { describe, expect, test } from "vitest";
import { coded } from "../support/expect.js";
import {
  commandsOf,
  desiredOf,
  disk,
  memoryHost,
  planOn,
  planOver,
  problemsFrom,
  sampleHost,
  tune,
} from "../support/in-memory.js";
import { REFUSAL } from "../support/watched-host.js";
import { fileAndHost } from "../support/workspace.js";

const PORT = "0x50060e8006d7f900";
const pathsOf = (state, instance) => state.luns[instance].paths.map(({ address }) => address);
const WEIGHT_OF_DISK1 =
  "paths: [{ match: { hba: 0/4/1/0, lun: { device: disk1 } }, saved: { wrr_path_weight: 3 } }]";
const CAP = `ports: [{ match: { target_port: "${PORT}" }, saved: { tport_max_qdepth: 256 } }]`;

async function readsOf(state, yaml) {
  const host = memoryHost(state);
  await planOver(host, desiredOf(yaml));
  return host.calls.map((argv) => argv.slice(2).join(" ")).filter((call) => /all_lpt|^-H \S+\./.test(call));
}

test("a weight is written to each matched path, with no state", async () => {
  const state = sampleHost();
  expect(commandsOf(await planOn(state, WEIGHT_OF_DISK1))).toEqual(
    pathsOf(state, 1)
      .slice(1)
      .filter((_, index) => index !== 1)
      .map((path) => `save_attr -H ${path} -a wrr_path_weight=3`),
  );
});

test("a port that two HBAs reach is written once, through a target path that works", async () => {
  const state = sampleHost();
  for (const path of state.luns.flatMap(({ paths }) => paths)) {
    if (path.address.startsWith("0/2/1/0")) path.condition = "failed";
    path.address = path.address.replace("0x50060e8006d7f901", PORT);
  }
  expect(commandsOf(await planOn(state, CAP))).toEqual([
    `save_attr -H 0/4/1/0.${PORT} -a tport_max_qdepth=256`,
  ]);
});

test.each([WEIGHT_OF_DISK1, CAP])("a release that lacks the attribute is one error: %s", async (yaml) => {
  const space = fileAndHost(
    `global: { saved: { max_lunid: 9 } }\n${yaml}`,
    sampleHost({ pathAttributes: "absent" }),
  );
  expect(await space.json("apply", "--yes")).toMatchObject({
    status: 1,
    errors: [coded("unsupported", "release", /(wrr|tport)_/)],
  });
  expect(space.host()).toEqual(sampleHost({ pathAttributes: "absent" }));
});

test("a path or port that cannot be read is an error that quotes the host", async () => {
  for (const yaml of [WEIGHT_OF_DISK1, CAP]) {
    const host = memoryHost(sampleHost(), (argv, output) =>
      /all_lpt|-H \S+\./.test(argv.join(" ")) ? REFUSAL : output,
    );
    expect(await problemsFrom(() => planOver(host, desiredOf(yaml)))).toMatchObject([
      { code: "unreadable", quote: [expect.stringContaining("not today")] },
    ]);
  }
});

test("one alias on two ports is a warning", async () => {
  const state = tune(sampleHost(), "save_attr -H 0/4/1/0.0x50060e8006d7f901 -a tport_alias=a");
  const warnings = async (alias) =>
    (await planOn(state, CAP.replace("tport_max_qdepth: 256", `tport_alias: ${alias}`))).warningDetails;
  expect([await warnings("a"), await warnings("b")]).toMatchObject([
    [{ ...coded("may-be-refused", "tport_alias a"), objects: [`port ${PORT}`, "port 0x50060e8006d7f901"] }],
    [],
  ]);
});

describe("what is read", () => {
  test("nothing of paths or ports for a file that needs none", async () => {
    expect(
      await readsOf(sampleHost(), "prune: true\npaths: [{ match: { hba: 0/4/1/0 }, state: enabled }]"),
    ).toEqual([]);
  });

  test("each port once, and no path, for a file that disables paths", async () => {
    const reads = await readsOf(sampleHost(), "paths: [{ match: { hba: 0/4/1/0 }, state: disabled }]");
    expect(reads).toEqual(Array(10).fill(expect.stringMatching(/^-H [\d/]+\.\w+$/)));
  });

  test("the paths of a weighted_rr LUN, and no others", async () => {
    const state = tune(sampleHost(), `set_attr -D ${disk(2)} -a load_bal_policy=weighted_rr`);
    expect((await readsOf(state, "")).toSorted()).toEqual(
      pathsOf(state, 2)
        .map((path) => `-H ${path}`)
        .toSorted(),
    );
  });

  test.each(["complete", "by-name"])("one call for all paths, where that is %s", async (bulkPathRead) => {
    expect(await readsOf(sampleHost({ bulkPathRead }), WEIGHT_OF_DISK1)).toEqual(["all_lpt"]);
  });

  test("only the matched LUN's paths of a large host that refuses the bulk read, with a warning", async () => {
    const state = sampleHost({ bulkPathRead: "refused" }, 300);
    expect(await readsOf(state, WEIGHT_OF_DISK1)).toHaveLength(5);
    expect((await planOn(state, WEIGHT_OF_DISK1)).warningDetails).toMatchObject([{ code: "not-read" }]);
  });

  test("a bulk block that breaks off is read again", async () => {
    const host = memoryHost(sampleHost(), (argv, output) =>
      argv.includes("all_lpt")
        ? { ...output, stdout: output.stdout.replace(/(0\/4\/1\/0[^]*?)name = wrr[^]*/, "$1") }
        : output,
    );
    expect(commandsOf(await planOver(host, desiredOf(WEIGHT_OF_DISK1)))).toHaveLength(2);
  });
});

describe("undeclared values", () => {
  const state = sampleHost();
  const [path] = pathsOf(state, 2);
  tune(
    state,
    `save_attr -H ${path} -a wrr_path_weight=5`,
    `save_attr -H 0/2/1/0.${PORT} -a tport_alias=cl1a`,
    `save_attr -D ${disk(2)} -a load_bal_policy=weighted_rr`,
  );
  const OWN = "luns: [{ match: { device: disk2 }, saved: { load_bal_policy: weighted_rr } }]\n";

  test.each([
    ["", []],
    [WEIGHT_OF_DISK1, [path]],
    [CAP, [`port ${PORT}`]],
  ])("are reported and pruned only where the file declares one of their kind: %s", async (yaml, objects) => {
    const { findings, operations } = await planOn(state, OWN + yaml);
    expect(findings.flatMap((finding) => finding.objects)).toEqual(objects);
    const pruned = await planOn(state, `prune: true\n${OWN}${yaml}`);
    expect(pruned.operations.flatMap(({ changes }) => changes).length - operations.length).toBe(
      objects.length,
    );
  });
});

test.each([
  ["paths: [{ match: { hba: 0/4/1/0 } }]", coded("invalid-file", "lacks", "state")],
  ["paths: [{ match: { hba: 0/4/1/0 }, state: off }]", coded("invalid-file", "state must")],
  ["paths: [{ match: { hba: 0/4/1/0 }, saved: { max_q_depth: 1 } }]", coded("invalid-file", "level")],
  ["luns: [{ match: { device: disk1 }, saved: { wrr_path_weight: 1 } }]", coded("invalid-file", "level")],
  [
    `ports: [{ match: { target_port: "${PORT}" }, saved: { tport_alias: 1a } }]`,
    coded("invalid-file", "letter"),
  ],
  [
    "ports: [{ match: { target_port: '0x5006' }, saved: { tport_qd_dyn: no } }]",
    coded("not-found", "target port", "0x5006"),
  ],
])("one error for %s", async (yaml, error) => {
  expect(await problemsFrom(() => planOn(sampleHost(), yaml))).toMatchObject([error]);
});

describe("the order", () => {
  const state = sampleHost();
  const [a, b, c, d] = pathsOf(state, 1).toSorted();
  const VIA = `-H 0/2/1/0.${PORT}`;
  const onDisk1 = (values) => `luns: [{ match: { device: disk1 }, ${values} }]\n`;
  const onPort = (values) => `ports: [{ match: { target_port: "${PORT}" }, ${values} }]`;
  const weights = (byPath) =>
    `paths: ${JSON.stringify(Object.entries(byPath).map(([path, wrr_path_weight]) => ({ match: { path }, saved: { wrr_path_weight } })))}\n`;
  const WEIGHTED = `save_attr -D ${disk(1)} -a load_bal_policy=weighted_rr`;
  const weigh = (path, weight) => `save_attr -H ${path} -a wrr_path_weight=${weight}`;

  test.each([
    [
      "weights, reset or not, before their policy",
      [weigh(b, 5)],
      onDisk1("saved: { load_bal_policy: weighted_rr }") + weights({ [a]: 3, [b]: "default" }),
      [weigh(a, 3), weigh(b, "default"), WEIGHTED],
    ],
    [
      "a weight rises before another falls to 0",
      [WEIGHTED, weigh(b, 0), weigh(c, 0), weigh(d, 0)],
      weights({ [a]: 0, [d]: 2 }),
      [weigh(d, 2), weigh(a, 0)],
    ],
    [
      "a LUN leaves the policy before its weights fall",
      [WEIGHTED],
      onDisk1("saved: { load_bal_policy: default }") + weights({ [a]: 0 }),
      [`save_attr -D ${disk(1)} -a load_bal_policy=default`, weigh(a, 0)],
    ],
    [
      "a preferred path before its policy",
      [],
      onDisk1(`saved: { load_bal_policy: preferred_path, esd_secs: 9, preferred_path: ${a} }`),
      [`save_attr -D ${disk(1)} -a preferred_path=${a} -a load_bal_policy=preferred_path -a esd_secs=9`],
    ],
    [
      "a running preferred port before its saved policy",
      [],
      onDisk1(`saved: { load_bal_policy: pref_tport }, runtime: { pref_tport: "${PORT}" }`),
      [
        `set_attr -D ${disk(1)} -a pref_tport=${PORT}`,
        `save_attr -D ${disk(1)} -a load_bal_policy=pref_tport`,
      ],
    ],
    [
      "a cap before its switch",
      [],
      onPort("saved: { tport_qd_dyn: true, tport_qdepth_enable: true, tport_max_qdepth: 256 }"),
      [`save_attr ${VIA} -a tport_max_qdepth=256 -a tport_qdepth_enable=true -a tport_qd_dyn=true`],
    ],
    [
      "a switch goes off before its cap does",
      [`save_attr ${VIA} -a tport_max_qdepth=256 -a tport_qdepth_enable=true`],
      onPort("saved: { tport_max_qdepth: default, tport_qdepth_enable: false }"),
      [`save_attr ${VIA} -a tport_qdepth_enable=false -a tport_max_qdepth=default`],
    ],
  ])("%s", async (_name, tuning, yaml, commands) => {
    expect(commandsOf(await planOn(tune(sampleHost(), ...tuning), yaml))).toEqual(commands);
  });
});
