// The plan's script and the collector, under real shells.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { mayWrite, runProgram } from "../../src/sim/programs.js";
import { emptyStore } from "../../src/sim/values.js";
import { disk, lunGetsIo, OPEN_V, sampleHost, tune } from "../support/in-memory.js";
import { overLocalSsh } from "../support/local-ssh.js";
import {
  ALLOW,
  AWKWARD_ALIAS,
  breakOffDisk,
  MIXED_FILE,
  MIXED_STEPS,
  mixedHost,
  OLD_SCOPE,
  SCENARIOS,
  WEIGHED_FILE,
  WEIGHED_STEPS,
  weighedHost,
} from "../support/scenarios.js";
import { ROOT } from "../support/scratch-folder.js";
import { changeWhatDoesNotMatter, FABRIC_B, failFabricAOfDisk2, STALE_HOSTS } from "../support/staleness.js";
import { readsUse } from "../support/used.js";

/** HP-UX's sh has aliases of these names built in, so no function of ours may bear one. */
const HP_UX_ALIASES = "autoload command functions history integer local nohup r stop suspend type"
  .split(" ")
  .map((name) => `alias ${name}='echo built in'\n`)
  .join("");
const CLEAN = { status: 0, stdout: "", stderr: "" };

describe.concurrent.each(["dash", "ksh"])("under %s", (shell) => {
  async function prepared(state, file, ...command: string[]) {
    const { host, space } = await overLocalSsh(state, file);
    space.write(
      "script.sh",
      (await space.run(...(command.length > 0 ? command : ["plan", "--format", "sh", ...ALLOW]))).stdout,
    );
    space.write("aliases", HP_UX_ALIASES);
    // The awk that System V's descends from, which has none of GNU's or mawk's additions.
    if (shell === "ksh") host.addProgram("awk", '#!/bin/sh\nexec original-awk "$@"\n');
    const runScript = () =>
      space.shell(`cat aliases script.sh > run.sh; PATH=${host.bin}:$PATH ${shell} run.sh`);
    return { host, space, runScript, shellcheck: () => space.shell("shellcheck --shell=sh script.sh") };
  }

  test.each(SCENARIOS)("the script does $name", async ({ host: makeHost, file, check }) => {
    const { host, space, runScript, shellcheck } = await prepared(
      makeHost(shell === "ksh" ? { errors: "stdout", scopeList: "bare-trimmed" } : {}),
      file,
    );
    expect(await shellcheck()).toEqual(CLEAN);
    expect(await runScript()).toMatchObject({ status: 0, stderr: "" });
    check(host.state);
    expect((await space.run("drift")).status).toBe(0);
  });

  test("awkward aliases stay text in it", async () => {
    const state = sampleHost();
    state.luns[1].values.running.alias = "`id` \x1b[2J %s \\";
    const alias = `${AWKWARD_ALIAS} "\`id\`" ~/* \\`;
    const { host, runScript, shellcheck } = await prepared(
      state,
      `version: 1\naliases: { disk1: ${JSON.stringify(alias)} }`,
    );
    expect(await shellcheck()).toEqual(CLEAN);
    expect([(await runScript()).status, host.state.luns[1].values.saved]).toEqual([0, { alias }]);
  });

  test.each(STALE_HOSTS)("it refuses %s with no write", async (_name, change) => {
    const { host, runScript } = await prepared(mixedHost(), MIXED_FILE);
    change(host.state);
    expect(await runScript()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Nothing was changed"),
    });
    expect(host.writes).toEqual([]);
  });

  test("it checks the spare paths, before all and again after its enables", async () => {
    const early = await prepared(sampleHost(), FABRIC_B);
    failFabricAOfDisk2(early.host.state);
    expect([(await early.runScript()).stderr, early.host.writes]).toEqual([
      expect.stringMatching(/disk2 .*last-path/),
      [],
    ]);

    const late = await prepared(mixedHost(), MIXED_FILE);
    for (const index of [0, 2]) late.host.state.luns[1].paths[index].condition = "failed";
    expect((await late.runScript()).stderr).toMatch(/disk1 .*last-path/);
    expect(late.host.writes.flat()).not.toContain("disable");
  });

  test("it looks at a LUN's spare paths before each of its disables, however the replies are spaced", async () => {
    const { host, runScript } = await prepared(sampleHost(), FABRIC_B);
    host.intercept = (argv, run) => {
      if (mayWrite(argv)) failFabricAOfDisk2(host.state);
      const output = run();
      return { ...output, stdout: output.stdout.replace(/ *= /g, "=") };
    };
    expect([(await runScript()).stderr, host.writes.length]).toEqual([
      expect.stringMatching(/disk2 .*last-path/),
      2,
    ]);
  });

  test.each([
    ["a disable", WEIGHED_FILE, "disable"],
    ["a policy", WEIGHED_FILE, "load_bal_policy=weighted_rr"],
  ])("it looks at the weights before %s", async (_name, file, word) => {
    const { host, runScript } = await prepared(weighedHost(), file);
    const previous = word === "disable" ? "set_devid" : "wrr_path_weight=0";
    host.intercept = (argv, run) => {
      const output = run();
      if (argv.includes(previous))
        for (const path of host.state.luns[1].paths)
          (path.values ??= emptyStore()).running.wrr_path_weight = "0";
      return output;
    };
    expect((await runScript()).stderr).toMatch(/disk1 .*weight above 0/);
    expect(host.writes.flat()).not.toContain(word);
  });

  describe("the policy that counts is the host's, and not the plan's", () => {
    const WEIGHTED = `set_attr -D ${disk(1)} -a load_bal_policy=weighted_rr`;
    const onScope = (policy) => `scopes: [{ driver: esdisk, saved: { load_bal_policy: ${policy} } }]\n`;
    const zero = (hbas) =>
      `paths: [{ match: { hba: ${hbas}, lun: { device: disk1 } }, saved: { wrr_path_weight: 0 } }]`;
    const weightless = (...indexes) =>
      indexes.map(
        (index) => `save_attr -H ${sampleHost().luns[1].paths[index].address} -a wrr_path_weight=0`,
      );
    const OWN = `save_attr -D ${disk(1)} -a load_bal_policy=round_robin`;
    const OWN_SCOPE = [
      `-f ddr_add -N '${OPEN_V}'`,
      `save_attr -N '${OPEN_V}' -a load_bal_policy=round_robin`,
    ];
    const addDisk = (state) => {
      const paths = [{ ...state.luns[1].paths[0], address: "0/9/1/0.0x50.0x9", instance: 99 }];
      state.luns.push({ ...structuredClone(state.luns[1]), instance: 9, wwid: "0x1111111111111111", paths });
      tune(state, "save_attr -H 0/9/1/0.0x50.0x9 -a wrr_path_weight=0");
    };

    async function outcome(tuning, yaml, change) {
      const { host, runScript } = await prepared(tune(sampleHost({}, 2), ...tuning), `version: 1\n${yaml}`);
      change(host.state);
      const { status, stderr } = await runScript();
      return { status, stderr, cutOff: host.state.luns.filter((lun) => !lunGetsIo(host.state, lun)).length };
    }

    test.each([
      ["a disable", weightless(0, 2), FABRIC_B.replace("version: 1\n", ""), (state) => tune(state, WEIGHTED)],
      ["a weight of 0", weightless(0, 2), zero("0/4/1/0"), (state) => tune(state, WEIGHTED)],
      ["a new disk under the scope", [], onScope("weighted_rr"), addDisk],
      [
        "a LUN that has lost its own policy",
        [OWN, ...weightless(0, 1, 2, 3)],
        onScope("weighted_rr"),
        (state) => tune(state, OWN.replace("round_robin", "default")),
      ],
      [
        "a narrower scope that has lost its own",
        [...OWN_SCOPE, ...weightless(0, 1, 2, 3)],
        onScope("weighted_rr"),
        (state) => tune(state, OWN_SCOPE[1].replace("round_robin", "default")),
      ],
    ])("for %s", async (_name, tuning, yaml, change) => {
      expect(await outcome(tuning, yaml, () => undefined)).toEqual({ status: 0, stderr: "", cutOff: 0 });
      expect(await outcome(tuning, yaml, change)).toEqual({
        status: 1,
        stderr: expect.stringMatching(/last-path|load_bal_policy/),
        cutOff: 0,
      });
    });

    test("for a LUN that stays under weighted_rr by an own value that did not show", async () => {
      const [tuning, yaml] = [
        ["save_attr -N /escsi/esdisk -a load_bal_policy=weighted_rr"],
        onScope("round_robin") + zero("[0/2/1/0, 0/4/1/0]"),
      ];
      expect(await outcome(tuning, yaml, () => undefined)).toMatchObject({ status: 0, cutOff: 0 });
      expect(await outcome(tuning, yaml, (state) => tune(state, WEIGHTED))).toMatchObject({
        status: 1,
        cutOff: 0,
      });
    });

    test("for a LUN that the plan takes out of weighted_rr before its disables", async () => {
      const yaml = `luns: [{ match: { device: disk1 }, runtime: { load_bal_policy: round_robin } }]\n${FABRIC_B.replace("version: 1\n", "")}`;
      expect(await outcome([WEIGHTED, ...weightless(0, 2)], yaml, () => undefined)).toMatchObject({
        status: 0,
        cutOff: 0,
      });
    });
  });

  test("it neither overwrites an identifier that has changed, nor takes an old one that holds the text for the new", async () => {
    const changed = await prepared(weighedHost(), WEIGHED_FILE);
    changed.host.state.luns[3].identifier = "theirs";
    expect([(await changed.runScript()).stderr, changed.host.writes]).toEqual([
      expect.stringMatching(/identifier of \S+disk3 shows as/),
      [],
    ]);

    const { host, runScript } = await prepared(weighedHost(), WEIGHED_FILE);
    host.intercept = (argv, run) =>
      argv.includes("set_devid") && argv.includes(disk(3))
        ? runProgram(structuredClone(host.state), argv)
        : run();
    expect((await runScript()).stderr).toMatch(/Engineering 200', and the plan expects/);
  });

  test.each(["complete", "by-name", "stops", "refused"])(
    "the collector records weights, ports and identifiers where the bulk read is %s",
    async (bulkPathRead) => {
      const state = tune(
        weighedHost({ bulkPathRead }),
        `set_attr -D ${disk(1)} -a load_bal_policy=weighted_rr`,
      );
      const { space, runScript } = await prepared(
        state,
        WEIGHED_FILE,
        "snapshot",
        "--script",
        "--identifiers",
      );
      space.write("host.snapshot", (await runScript()).stdout);
      const planned = async (...target) => (await space.json("plan", ...target)).hosts[0];
      const recorded = await planned("--target", "snapshot:host.snapshot");
      expect(recorded).toMatchObject({ status: "changes", operations: (await planned()).operations });
      expect(recorded.warnings.join().includes("were not read")).toBe(bulkPathRead === "refused");
    },
  );

  const DELETE = "version: 1\nscopes: [{ vendor: COMPAQ, state: absent }]";

  test.each([
    ["awk", "exit 2"],
    ["awk", "exit 0"],
    ["awk", '/usr/bin/awk "$@"; exit 2'],
    ["sed", "exit 2"],
    ["date", "exit 1"],
    ["hostname", "exit 1"],
    ["ioscan", "exit 0"],
  ])("it changes nothing where %s does `%s`", async (tool, text) => {
    const { host, runScript } = await prepared(mixedHost(), MIXED_FILE);
    host.addProgram(tool, `#!/bin/sh\n${text}\n`);
    expect([await runScript(), host.writes]).toMatchObject([
      { status: 1, stderr: expect.stringContaining("Nothing was changed") },
      [],
    ]);
  });

  test("whichever call of awk fails, a scope that has gained a value stays", async () => {
    const { host, space, runScript } = await prepared(
      tune(mixedHost(), `save_attr -N '${OLD_SCOPE}' -a esd_secs=default`),
      DELETE,
    );
    tune(host.state, `save_attr -N '${OLD_SCOPE}' -a max_retries=3`);
    for (const failing of [1, 2, 3]) {
      space.write("calls", "");
      host.addProgram(
        "awk",
        `#!/bin/sh\necho >> calls\n[ $(wc -l < calls) = ${failing} ] && exit 2\nexec /usr/bin/awk "$@"\n`,
      );
      expect([(await runScript()).status, host.writes]).toEqual([1, []]);
    }
  });

  test("an empty list of scopes is no proof that one is gone", async () => {
    const { host, runScript } = await prepared(mixedHost(), DELETE);
    const silence = { status: 0, stdout: "", stderr: "" };
    host.intercept = (argv, run) => (host.writes.flat().includes("ddr_del") ? silence : run());
    expect(await runScript()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("cannot read the list"),
    });
  });

  test.each([
    [
      "a new estape scope that shows no attributes",
      "scopes: [{ driver: estape, type: 0x1 }]",
      (text) => text.replace(/(\/escsi\/estape\/0x1\n\n)name[^]*/, "$1"),
    ],
    [
      "words that the host respells",
      "scopes: [{ driver: esdisk, saved: { disable_flags: 'WCE,RW16' } }]",
      (text) => text.replaceAll("WCE,RW16", "rw16 wce"),
    ],
    [
      "a number that the host prints in hex",
      "global: { saved: { max_lunid: 255 } }",
      (text) => text.replaceAll("= 255", "= 0xFF"),
    ],
    [
      "a disable that only lun_map shows",
      "paths: [{ match: { path: lunpath2 }, state: disabled }]",
      (text) => text.replace(/(lunpath .*) disabled/, "$1 offline"),
    ],
  ])("it succeeds as apply does with %s", async (_name, yaml, respell) => {
    const { host, space, runScript } = await prepared(sampleHost(), `version: 1\n${yaml}`);
    host.intercept = (_argv, run) => {
      const output = run();
      return { ...output, stdout: respell(output.stdout) };
    };
    expect([await runScript(), host.writes.length]).toMatchObject([{ status: 0, stderr: "" }, 1]);
    host.state = { ...sampleHost(), nodeName: host.state.nodeName };
    expect((await space.run("apply", "--yes")).status).toBe(0);
  });

  test("on 3,000 LUNs it passes no reply to printf, which takes only so much", async () => {
    const yaml = "version: 1\naliases: { disk9: a }\npaths: [{ match: { path: lunpath2 }, state: disabled }]";
    const { host, space, runScript } = await prepared(sampleHost({}, 3000), yaml);
    // Linux takes 128 KB in one argument of a program.
    space.write("aliases", "alias printf=/usr/bin/printf\n");
    expect([await runScript(), host.writes.length]).toMatchObject([{ status: 0, stderr: "" }, 2]);
  });

  test.each([
    ["locked to a path that stays", {}, 0],
    ["locked to a path that goes", { lockedTo: "0/4/1/0.0x50060e8006d7f901.0x0" }, 1],
    ["unreadable", { unreadable: true }, 1],
    ["closed again and unreadable", { open: false, unreadable: true }, 0],
  ])("a controller that has been opened since, and is %s", async (_name, facts, status) => {
    const { host, runScript } = await prepared(sampleHost({}, 1), FABRIC_B);
    Object.assign(host.state.luns.at(-1), { open: true }, facts);
    expect([(await runScript()).status, host.writes.length]).toEqual([status, status === 0 ? 4 : 0]);
  });

  test("one UNOPEN path does not show an unreadable device closed", async () => {
    const { host, runScript } = await prepared(sampleHost({}, 1), FABRIC_B);
    Object.assign(host.state.luns.at(-1), { open: true, unreadable: true });
    host.intercept = (argv, run) => {
      const output = run();
      return argv.includes("lun_map")
        ? { ...output, stdout: output.stdout.replace(/^(State *= )ACTIVE/m, "$1UNOPEN") }
        : output;
    };
    expect([(await runScript()).stderr, host.writes]).toEqual([
      expect.stringMatching(/is open.*last-path/),
      [],
    ]);
  });

  test.each([
    ["sticks", 0],
    ["only claims success", 1],
  ])("it reads back a reset that waits for a reboot, and that %s", async (_name, status) => {
    const { host, runScript } = await prepared(
      tune(sampleHost(), "save_attr -a hwp_alias_enable=true"),
      "version: 1\nglobal: { saved: { hwp_alias_enable: default } }",
    );
    host.intercept = (argv, run) => (status === 0 ? run() : runProgram(structuredClone(host.state), argv));
    expect([(await runScript()).status, host.writes.length]).toEqual([status, 1]);
  });

  test.each(["complete", "skips", "stops"])(
    "it refuses an alias that another LUN has got (bulk reply: %s)",
    async (bulkRead) => {
      const { host, runScript } = await prepared(
        sampleHost({ bulkRead }),
        "version: 1\naliases: { disk1: ora }",
      );
      tune(host.state, "save_attr -D /dev/rdisk/disk2 -a alias=ora");
      expect([(await runScript()).stderr, host.writes]).toEqual([
        expect.stringContaining("has got the alias 'ora'"),
        [],
      ]);
      tune(host.state, "save_attr -D /dev/rdisk/disk2 -a alias=default");
      expect((await runScript()).status).toBe(0);
    },
  );

  test("the collector reads again a LUN whose block breaks off", async () => {
    const { host, space, runScript } = await prepared(sampleHost(), MIXED_FILE, "snapshot", "--script");
    host.intercept = (argv, run) =>
      argv.includes("all_lun") ? { ...run(), stdout: breakOffDisk(run().stdout, 0) } : run();
    space.write("host.snapshot", (await runScript()).stdout);
    expect(
      await space.run("explain", "disk0", "max_q_depth", "--target", "snapshot:host.snapshot"),
    ).toMatchObject({ status: 0 });
  });

  test("it minds no other change, and takes apply's lock", async () => {
    const { host, space, runScript } = await prepared(mixedHost(), MIXED_FILE);
    changeWhatDoesNotMatter(host.state);
    let rival;
    host.intercept = async (argv, run) => (
      mayWrite(argv) && (rival ??= await space.run("apply", "--yes", "--lock-timeout", "0")),
      run()
    );
    expect([(await runScript()).status, host.writes.length]).toEqual([0, MIXED_STEPS]);
    expect(rival.stderr).toContain("locked by a plan script");
  });

  test.each([1, 3, 5, 8, 9, 10])("it stops at step %i if that only claims success", async (step) => {
    const { host, runScript } = await prepared(mixedHost(), MIXED_FILE);
    host.intercept = (argv, run) =>
      mayWrite(argv) && host.writes.length === step ? runProgram(structuredClone(host.state), argv) : run();
    expect([(await runScript()).status, host.writes.length]).toEqual([1, step]);
  });

  test.each([
    {},
    { bulkRead: "stops", scopeList: "quoted-trimmed", errors: "stdout" },
    { bulkRead: "skips", scopeList: "bare-trimmed", inquiryAttributes: "absent", inquiryText: "bare" },
  ])("the collector's output plans and imports as the live host does, with %o", async (switches) => {
    const scopes = [
      OPEN_V.trimEnd(),
      `${OPEN_V}/7006`,
      "/escsi/esdisk/0x0/HP      /P2000G3 FC/iSCSI",
      "/escsi/estape/0x1/O'NEIL  ",
    ];
    const state = tune(
      mixedHost({ ...switches, unpaddedScope: "registered" }),
      ...scopes.slice(0, 3).map((scope) => `-f ddr_add -N '${scope}'`),
    );
    runProgram(state, ["scsimgr", "-f", "ddr_add", "-N", scopes[3]]);
    const { host, space, runScript, shellcheck } = await prepared(
      state,
      `${MIXED_FILE}prune: true`,
      "snapshot",
      "--script",
    );
    expect(await shellcheck()).toEqual(CLEAN);
    const { stdout, stderr } = await runScript();
    space.write("host.snapshot", stdout);
    expect([stderr, host.writes]).toEqual(["", []]);

    const both = (...args) =>
      Promise.all(
        [[], ["--target", "snapshot:host.snapshot"]].map(
          async (target) => (await space.run(...args, ...target)).stdout,
        ),
      );
    const [live, recorded] = (await both("plan", "--format", "json")).map(
      (text) => JSON.parse(text).hosts[0],
    );
    expect(recorded).toMatchObject({
      status: "changes",
      operations: live.operations,
      findings: live.findings,
      warnings: live.warnings,
    });
    const [liveYaml, recordedYaml] = (await both("import")).map((text) => text.slice(text.indexOf("\n\n")));
    expect(recordedYaml).toBe(liveYaml);
  });
});

test.each([
  [
    "without its optional lines",
    mixedHost({ bulkRead: "skips" }),
    MIXED_FILE,
    MIXED_STEPS,
    /Cmnd_Alias SCSICFG_OPTIONAL[^#]*/,
  ],
  ["with them", weighedHost(), WEIGHED_FILE, WEIGHED_STEPS, ""],
])(
  "the sudoers example is valid, and %s covers every command of an apply",
  async (_name, state, file, steps, leftOut) => {
    const { host, space } = await overLocalSsh(state, file);
    space.write("sudoers", readFileSync(`${ROOT}/examples/ci/sudoers`));
    expect((await space.shell("/usr/sbin/visudo -cf sudoers")).status).toBe(0);
    await space.run("apply", "--yes", ...ALLOW);
    const allowed = space
      .read("sudoers")
      .replace(leftOut, "")
      .match(/(?<=\/usr\/sbin\/)[^,\n]+/g)
      .map((pattern) => new RegExp(`^${pattern.replace("*", ".*")}$`));
    const isAllowed = (line) => allowed.some((pattern) => pattern.test(line));
    expect(host.writes).toHaveLength(steps);
    expect(
      host.calls
        .filter((argv) => !readsUse(argv))
        .map((argv) => argv.join(" "))
        .filter((line) => !isAllowed(line)),
    ).toEqual(["uname -r", "uname -n", "hostname"]);
    expect(["ioscan", "scsimgr -f replace_wwid -D /dev/rdisk/disk1"].filter(isAllowed)).toEqual([]);
  },
);

test("no awk program has a regular expression that HP-UX's awk takes for the operator /=", () => {
  const programs = readdirSync(`${ROOT}/src/shell`, { recursive: true }).filter((name) =>
    /\.(awk|sh)$/.test(name),
  );
  expect(programs.length).toBeGreaterThan(10);
  expect(
    programs.filter((name) => /^[^#\n]*\/=/m.test(readFileSync(`${ROOT}/src/shell/${name}`, "utf8"))),
  ).toEqual([]);
});
