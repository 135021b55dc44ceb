// What was not seen is never called safe, in sync or unchanged, and a sign is not taken for proof.
import { describe, expect, test } from "vitest";
import { createHost } from "../../src/sim/create.js";
import { unpresentLun } from "../../src/sim/hardware.js";
import { coded, failsWithCode, including } from "../support/expect.js";
import { disk, sampleHost, tune, weigh, weighted, withPaths } from "../support/in-memory.js";
import { fileAndHost, fleetOf, Workspace } from "../support/workspace.js";

const [A, B] = ["0/2/1/0", "0/4/1/0"];
const PORT = "0x50060e8006d7f900";
const withLun = (instance, facts, state = sampleHost()) => (
  Object.assign(state.luns[instance], facts),
  state
);
const codesOf = (findings = []) => findings.map(({ code }) => code);
const nagios = (space, ...args) => space.run("drift", "--format", "nagios", ...args);

/** Takes a snapshot, and cuts out the replies to the commands that match. */
async function snapshotWithout(space, commands) {
  await space.run("snapshot", "--out", "s.snapshot");
  const frames = space.read("s.snapshot").split(/(?=@@scsicfg (?:call|end))/);
  space.write("s.snapshot", frames.filter((frame) => !commands.test(frame.split("\n")[0])).join(""));
  return "snapshot:s.snapshot";
}
const WEIGHTS = /all_lpt|-H 0/;

describe("a host's checks count whether or not it was read", () => {
  const fleet = (checks) =>
    fleetOf(
      "",
      { db01: sampleHost(), db02: sampleHost() },
      { db01: `checks: { ${checks} }`, db02: "scopes: [{ driver: esdisk, saved: { max_q_depth: 64 } }]" },
    );
  const limit = (amount) => `port_queue: [{ target_port: "${PORT}", limit: ${amount} }]`;
  const PLAN = ["plan", "--fail-on", "port-overcommitted"];

  test("under --limit", async () => {
    expect(await fleet(limit(100)).json(...PLAN, "--limit", "db02")).toMatchObject({
      status: 2,
      hosts: [{ findings: including({ code: "port-overcommitted" }) }],
    });
  });

  test("when it is down", async () => {
    const space = fleet(limit(100));
    space.write("db01.json", "");
    expect((await space.run(...PLAN, "--skip-unreadable")).status).toBe(2);
  });

  test("the hosts that were read keep their status beside one that is down", async () => {
    const space = fleet(limit(9999));
    space.write("db02.json", "");
    expect((await space.json("drift", "--strict")).hosts).toMatchObject([
      { status: "in-sync" },
      { status: "error" },
    ]);
  });

  test("a sum that is under its limit and only a lower bound cannot be judged", async () => {
    const space = fleet(limit(9999));
    expect(await space.json(...PLAN, "--limit", "db02")).toMatchObject(failsWithCode("cannot-judge", PORT));
    expect(await space.json("apply", "--yes", ...PLAN.slice(1), "--limit", "db02")).toMatchObject(
      failsWithCode("cannot-judge"),
    );
    expect([
      (await space.run(...PLAN)).status,
      (await space.run("drift", "--strict", "--limit", "db01")).status,
    ]).toEqual([0, 0]);
  });

  test("nor can a value that another host may share", async () => {
    const args = ["plan", "--fail-on", "hosts-disagree", "--limit", "db02"];
    expect(await fleet("same_on_shared_luns: [alias]").json(...args)).toMatchObject(
      failsWithCode("cannot-judge"),
    );
  });
});

test.each([
  ["a fleet's", "version: 1\nprnue: true\nhosts: { a: { target: 'sim:host.json' } }", 1],
  ["a mistyped `hosts`", "version: 1\nhsots: { a: { target: 'sim:host.json' } }", 1],
  ["an included one's", "version: 1\ninclude: lost.yaml", 1],
  ["an empty file's, as during `import >`", "", 0],
])("with SCSICFG_TARGET set, %s error", async (_name, text, status) => {
  const space = new Workspace({ "scsicfg.yaml": text }).saveHost(sampleHost());
  space.env.SCSICFG_TARGET = "sim:host.json";
  expect((await space.run("what-if", "--hba", A)).status).toBe(status);
});

describe("a weighted_rr LUN in a snapshot without weights", () => {
  const prepared = async (instance, yaml = "") => {
    const space = fileAndHost(yaml, weighted(sampleHost(), instance));
    return { space, target: ["--target", await snapshotWithout(space, WEIGHTS)] };
  };

  test("is UNKNOWN to Nagios if it is open, and is named in every report", async () => {
    const { space, target } = await prepared(1);
    expect((await nagios(space, ...target)).status).toBe(3);
    for (const format of ["text", "markdown", "html", "junit"])
      expect((await space.run("drift", "--format", format, ...target)).stdout).toMatch(
        /1 LUN whose I\/O cannot be told[^]*were not read[^]*disk1/,
      );
    expect(await space.json("drift", "--fail-on", "lun-unreachable", ...target)).toMatchObject(
      failsWithCode("cannot-judge", "disk1"),
    );
    expect((await space.run("drift", ...target)).status).toBe(0);
  });

  test.each([
    ["closed", 2, ""],
    ["accepted", 1, "accept: [{ finding: lun-unreachable, reason: known }]"],
  ])("is OK to Nagios if it is %s", async (_name, instance, yaml) => {
    const { space, target } = await prepared(instance, yaml);
    expect((await nagios(space, ...target)).status).toBe(0);
  });

  test.each([[[]], [["--hba", A]]])("what-if %j names it", async (args) => {
    const { space, target } = await prepared(1);
    const { status, stdout } = await space.run("what-if", ...args, ...target, "--format", "json");
    expect([status, JSON.parse(stdout).unknown]).toMatchObject([1, [{ device: disk(1) }]]);
  });
});

test("an open tape with a failed path, on a host that hides its lock, is UNKNOWN to Nagios", async () => {
  const state = withPaths(withLun(10, { open: true }, sampleHost({ lockdownPath: "hidden" })), 10, [1], {
    condition: "failed",
  });
  expect((await nagios(fileAndHost("", state))).status).toBe(3);
});

describe("a disk that cannot be read", () => {
  const state = () => withPaths(withLun(1, { unreadable: true }), 1, [0, 1, 2], { condition: "failed" });
  const checked = (match) =>
    fileAndHost(`checks: { redundancy: [{ match: { ${match} }, paths: 2 }] }`, state());

  test.each([
    ["product: OPEN-V", 2],
    ["vendor: HP, product: OPEN-V", 2],
    ["product: LUN C-Mode", 0],
    ["product: OPEN", 0],
    ["alias: 'ora*'", 1],
    ["product: OPEN-V, revision: 7006", 1],
  ])("under a check by %s", async (match, status) => {
    expect((await checked(match).run("drift", "--fail-on", "low-redundancy")).status).toBe(status);
  });

  test("is not called in sync, and fails --strict", async () => {
    const space = fileAndHost("", withLun(1, { unreadable: true }));
    expect((await space.run("drift")).stdout).toMatch(/^No drift on db01, but 1 disk cannot be read/);
    expect(await space.json("drift", "--strict")).toMatchObject(failsWithCode("cannot-judge", "disk1"));
  });
});

test("one name of a check's list that fits nothing is reported", async () => {
  const space = fileAndHost(
    "checks: { redundancy: [{ match: { device: [disk1, disk99] }, paths: 2 }] }",
    sampleHost(),
  );
  expect((await space.json("drift")).hosts[0].findings).toMatchObject([
    { code: "no-match", message: expect.stringContaining("disk99") },
  ]);
});

describe("an open disk that is disabled", () => {
  test("is CRITICAL, and has no usable path", async () => {
    const space = fileAndHost("", withLun(1, { disabled: true }));
    expect((await nagios(space)).status).toBe(2);
    expect(
      JSON.parse((await space.run("show", "luns", "--format", "json")).stdout).rows[1].usable_paths,
    ).toBe(0);
    expect(JSON.parse((await space.run("what-if", "--format", "json")).stdout).alreadyDead).toMatchObject([
      { device: disk(1) },
    ]);
  });

  test("is in sync where the file says so, also after the apply of a saved plan", async () => {
    const space = fileAndHost("luns: [{ match: { device: disk1 }, state: disabled }]", sampleHost());
    await space.run("plan", "--out", "p.json");
    expect(
      (
        await space.run(
          "apply",
          "--plan",
          "p.json",
          "--allow",
          "disable-open-lun",
          "--fail-on",
          "lun-unreachable",
        )
      ).status,
    ).toBe(0);
    expect((await nagios(space)).status).toBe(0);
  });

  test("stops a saved plan under --fail-on, if the stack has disabled it since", async () => {
    const space = fileAndHost("aliases: { disk2: a }", sampleHost());
    await space.run("plan", "--out", "p.json");
    space.saveHost(withLun(1, { disabled: true }));
    expect(await space.json("apply", "--plan", "p.json", "--fail-on", "lun-unreachable")).toMatchObject(
      failsWithCode("failing-finding", "disk1"),
    );
  });
});

describe("NO_HW", () => {
  const hintsOf = async (space) =>
    (await space.json("drift")).hosts[0].findings.map(({ hint }) => hint).join();

  test("with paths that work is a warning, and the disk is planned like any other", async () => {
    const space = fileAndHost(
      `paths: [{ match: { hba: ${B} }, state: disabled }]`,
      withLun(1, { gone: true }),
    );
    const { hosts, warnings, stdout } = await space.json("plan");
    expect([hosts[0].findings, warnings]).toMatchObject([[], [coded("anomaly", "disk1", "NO_HW")]]);
    expect(hosts[0].operations.filter(({ object }) => object.device === disk(1))).toHaveLength(2);
    expect(stdout).not.toContain("rmsf");
    expect((await space.run("apply", "--yes")).status).toBe(0);
  });

  test.each([
    [1, false],
    [2, true],
  ])("of disk%i, whose paths have failed, advises rmsf: %s", async (instance, advises) => {
    const state = sampleHost();
    unpresentLun(state.luns[instance]);
    expect((await hintsOf(fileAndHost("", state))).includes("rmsf")).toBe(advises);
  });

  test("whose working paths were disabled gets them enabled again", async () => {
    const state = withPaths(withLun(2, { gone: true }), 2, [0, 1, 2, 3], { disabled: true });
    const space = fileAndHost(`paths: [{ match: { hba: [${A}, ${B}] }, state: enabled }]`, state);
    expect(await hintsOf(space)).not.toContain("rmsf");
    expect((await space.json("plan")).hosts[0].operations).toHaveLength(4);
  });

  test("of two replaced disks fills in no command, since either new disk may be meant", async () => {
    const space = fileAndHost("", sampleHost());
    for (const instance of [2, 6])
      await space.type(
        `scsicfg sim replace-lun host.json disk${instance} && scsicfg sim run host.json scsimgr -f replace_wwid -D ${disk(instance)}`,
      );
    expect(await hintsOf(space)).toMatch(/io_redirect_dsf -d OLD_FILE -n NEW_FILE$/);
  });

  test("after replace_wwid without dsf names the new disk, and io_redirect_dsf", async () => {
    const space = fileAndHost("", sampleHost());
    await space.type(
      `scsicfg sim replace-lun host.json disk2 && scsicfg sim run host.json scsimgr -f replace_wwid -D ${disk(2)}`,
    );
    expect(await hintsOf(space)).toContain(`io_redirect_dsf -d ${disk(2)} -n ${disk(9)}`);
    expect((await space.run("plan")).stdout).not.toContain("rmsf");
  });
});

test.each([
  ["0/0/2/0.0", "0/0/2/0.1"],
  ["0/3/0/0", "0/3/0/0.0x11"],
])("%s and %s are one card", async (...hbas) => {
  const state = sampleHost({}, 1);
  for (const [index, path] of state.luns[1].paths.entries())
    path.address = path.address.replace(/^[^.]+/, hbas[index % 2]);
  const space = fileAndHost("checks: { redundancy: [{ match: { device: disk1 }, hbas: 2 }] }", state);
  expect(codesOf((await space.json("drift")).hosts[0].findings)).toEqual(["low-redundancy"]);
  expect(JSON.parse((await space.run("what-if", "--format", "json")).stdout).points).toMatchObject([
    { name: hbas[0].split(".")[0] },
  ]);
});

test("what-if names the LUNs that would have only standby paths", async () => {
  const ports = ["--target-port", "0x200000a098b1c200,0x200000a098b1c201"];
  expect((await fileAndHost("", sampleHost()).run("what-if", ...ports)).stdout).toMatch(
    /only standby paths.*2 LUNs[^]*disk4[^]*disk8/,
  );
});

test.each([
  ["a weight", WEIGHTS, `paths: [{ match: { path: lunpath1 }, saved: { wrr_path_weight: 2 } }]`],
  ["a LUN's value", /^$/, "luns: [{ match: { device: disk1 }, saved: { esd_secs: 5 } }]"],
  ["an identifier", /get_devid/, "luns: [{ match: { device: disk1 }, identifier: a }]"],
])("--since gives no cause for %s that the earlier snapshot lacks", async (name, commands, yaml) => {
  const space = fileAndHost(yaml, name === "a LUN's value" ? withLun(1, { unreadable: true }) : sampleHost());
  const since = await snapshotWithout(space, commands);
  const [difference] = (await space.saveHost(sampleHost()).json("drift", "--since", since)).hosts[0]
    .differences;
  expect([difference.cause, difference.whyNoCause]).toEqual([undefined, expect.stringContaining("lacks")]);
});

test("--since says which objects it could not compare", async () => {
  const space = fileAndHost("", sampleHost());
  const since = await snapshotWithout(space, WEIGHTS);
  space.saveHost(weigh(sampleHost(), 1, [5]));
  expect((await space.json("drift", "--since", since)).warnings).toMatchObject([
    { code: "not-read", objects: [sampleHost().luns[1].paths[0].address] },
  ]);
});

test.each(["text", "markdown", "html"])("in %s, each gone disk stands with its host", async (format) => {
  const [a, b] = [sampleHost(), sampleHost()];
  [a.luns[2], b.luns[4]].forEach(unpresentLun);
  expect((await fleetOf("", { a, b }).run("drift", "--format", format)).stdout).toMatch(
    /\ba disk2, use unknown[^]*\bb disk4, use unknown/,
  );
});

describe("a WWID that the host lacks", () => {
  const { wwid } = sampleHost().luns[3];
  const errorFor = async (typed) =>
    (await fileAndHost(`aliases:\n  "${typed}": ora  # disk1`, sampleHost()).json("plan")).errors[0];

  test("one wrong digit offers the WWID that was meant, and not the disk of a stale comment", async () => {
    const error = await errorFor(wwid.replace("40d7", "41d7"));
    expect(error).toMatchObject({
      ...coded("not-found", "disk3", wwid),
      paste: [expect.stringContaining(wwid)],
    });
    expect(error.summary + error.hint).not.toMatch(/new disk|rdisk\/disk1/);
  });

  test("a comment alone makes no disk new", async () => {
    const error = await errorFor("0x5000c5000a11ce99");
    expect([error.code, error.summary]).toEqual(["not-found", expect.not.stringContaining("new")]);
  });
});

describe("a port's cap", () => {
  const twoPaths = () => createHost({ nodeName: "db01", disks: 2, pathsPerDisk: 2 });

  test("that cannot be read may be 0, where the LUN's other port has caps", async () => {
    const space = fileAndHost(`paths: [{ match: { hba: ${A} }, state: disabled }]`, twoPaths());
    const target = ["--target", await snapshotWithout(space, /f901\]/)];
    expect((await space.json("plan", ...target)).hosts[0].operations[0].risks).toEqual(["last-path"]);
    expect((await space.run("what-if", "--hba", A, ...target)).status).toBe(1);
  });

  test("of 0 on every port is UNKNOWN to Nagios, whatever the file says", async () => {
    const capped = [`${A}.${PORT}`, `${B}.0x50060e8006d7f901`].map(
      (path) => `set_attr -H ${path} -a tport_max_qdepth=0 -a tport_qdepth_enable=true`,
    );
    expect((await nagios(fileAndHost("", tune(twoPaths(), ...capped)))).status).toBe(3);
  });
});

test("what-if cannot judge a LUN whose only live path shows no state", async () => {
  const state = withPaths(sampleHost(), 1, [1, 2, 3], { condition: "failed" });
  withPaths(state, 1, [0], { missingFrom: ["lun_map", "health"] });
  expect((await fileAndHost("", state).run("what-if", "--hba", A)).status).toBe(1);
});

test("a disable warns of a closed LUN that may take up weighted_rr at its next open", async () => {
  const state = tune(
    sampleHost({ scopeReach: "next-open" }),
    "save_attr -N /escsi/esdisk -a load_bal_policy=weighted_rr",
  );
  const { warnings } = await fileAndHost(`paths: [{ match: { hba: ${A} }, state: disabled }]`, state).json(
    "plan",
  );
  expect(warnings).toEqual(including(coded("path-caveat", "disk2", "weighted_rr")));
});
