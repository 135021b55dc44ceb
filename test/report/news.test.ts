import { describe, expect, test } from "vitest";
import { wrapped } from "../../src/report/shared/wrap.js";
import { coded, including } from "../support/expect.js";
import { disk, sampleHost, tune, withPaths } from "../support/in-memory.js";
import { FABRIC_B_DOWN, hostWithGroups, twelveHosts } from "../support/used.js";
import { fileAndHost, fleetOf } from "../support/workspace.js";

// What a reader sees first, and last.

const ORA = "db02 disk3 (redo-a), disk1, vgora: /u01, /oradata";
const firstScreen = ({ stdout }) => stdout.split("\n").slice(0, 40).join("\n");
const lastLines = ({ stdout }, amount) => stdout.trimEnd().split("\n").slice(-amount).join("\n");
const timesIn = ({ stdout }, text) => stdout.split(text).length - 1;

describe("a one-line change on hosts with old trouble", () => {
  const troubled = () => {
    const space = twelveHosts("luns: [{ match: { device: disk5 }, runtime: { max_q_depth: 4 } }]");
    return space.saveHost(
      tune(space.host("db07.json"), `save_attr -D ${disk(6)} -a esd_secs=45`),
      "db07.json",
    );
  };

  test.each(["text", "markdown"])(
    "%s has the message, what the plan causes, and one line for the rest",
    async (format) => {
      const { stdout } = await troubled().run("plan", "--format", format, "-m", "CHG0042");
      const visiblePart = stdout.split("</summary>")[0];
      expect(visiblePart).toMatch(/CHG0042[^]*lost-at-reboot \(this plan causes it\)[^]*max_q_depth 8 -> 4/);
      expect(visiblePart).toContain(
        "Existed before this plan: 4 paths down on db02; 1 other finding (unmanaged)",
      );
      expect(visiblePart).not.toMatch(/leaves|have failed|esd_secs/);
    },
  );

  test("JSON keeps every finding, each with its effect, and --verbose lists them", async () => {
    const space = troubled();
    expect(
      (await space.json("plan")).hosts[1].findings.map(({ code, effect }) => `${code} ${effect}`),
    ).toEqual(["path-unhealthy keeps", "path-unhealthy keeps", "lost-at-reboot causes"]);
    expect((await space.run("plan", "--verbose")).stdout).toMatch(
      /Existed before this plan\n.*have failed[^]*esd_secs/,
    );
  });

  test("an old finding that fails the run is listed", async () => {
    expect((await troubled().run("plan", "--fail-on", "unmanaged")).stdout).toMatch(
      /unmanaged \(existed before this plan\): esd_secs[^]*failing on unmanaged \(db07\)/,
    );
  });
});

test("the first screen of a Markdown plan is a change ticket", async () => {
  const screen = firstScreen(
    await twelveHosts(FABRIC_B_DOWN).run("plan", "--format", "markdown", "-m", "CHG0042"),
  );
  for (const fact of [
    "CHG0042",
    "db01, db02",
    "db12",
    "disable 214",
    "Switch firmware",
    "last-path",
    ORA,
    "scsicfg revert",
  ])
    expect(screen).toContain(fact);
  // Each host sends 8 to each of its six XP disks and two NetApp disks.
  expect(screen).toContain("0x50060e8006d7f901, 0x50060e8006d7f903: 576 -> 0");
  expect(screen).toContain("0x200000a098b1c201, 0x200000a098b1c203: 192 -> 0");
  expect(screen.split("<details>")[0]).not.toContain("scsimgr -f");
});

test("it stays within 40 lines however much there is to say", async () => {
  const depths = [1, 2, 3, 4, 5, 6, 7, 8].map(
    (n) => `{ match: { device: disk${n} }, runtime: { max_q_depth: ${n + 10} }, reason: r${n} }`,
  );
  const space = twelveHosts(
    `paths: [{ match: { fabric: [A, B] }, state: disabled }]\nluns: [${depths.join(", ")}]`,
  );
  const { stdout } = await space.run("plan", "--format", "markdown", "-m", "CHG0042");
  const ticket = stdout.split("\n\n<details>")[0];
  expect(ticket.split("\n").length).toBeLessThanOrEqual(40);
  expect(ticket).toMatch(/more groups below[^]*more changes below[^]*0x200000a098b1c203/);
  expect(stdout).toContain("db12 disk2, vgpkg (inactive)");
});

test("a plan that would cut a LUN off blames the plan, and names what runs on it", async () => {
  const space = twelveHosts(FABRIC_B_DOWN);
  const result = await space.run("plan");
  expect(result.stdout).toMatch(/An open LUN would have no path.*because of this plan/);
  expect(result.stdout).not.toContain("Check the links");
  expect(result.stdout).toContain(
    `last-path: 2 LUNs on 1 host would be left with no usable path\n      ${ORA}\n`,
  );
  expect(lastLines(result, 1)).toMatch(
    /^Plan for 12 hosts.*it leaves 2 LUNs without I\/O on db02.*--allow last-path/,
  );
  const { operations, findings, luns } = (await space.json("plan")).hosts[1];
  const use = "vgora: /u01, /oradata";
  expect(operations).toEqual(including({ risks: ["last-path"], alias: "redo-a", use }));
  expect(findings[0].lunDetails[1]).toEqual({
    device: disk(3),
    alias: "redo-a",
    wwid: luns[disk(3)].wwid,
    use,
    volumeGroup: "vgora",
  });
});

describe("what has failed as a whole is one finding", () => {
  const failing = async (place, ...hosts) => {
    const space = fleetOf("", { db01: sampleHost(), db02: sampleHost() });
    for (const host of hosts) await space.run("sim", "fail-path", `${host}.json`, place);
    return space;
  };

  test.each(["text", "markdown", "html"])("an HBA that reaches four ports, in %s", async (format) => {
    const result = await (await failing("0/2/1/0", "db01")).run("drift", "--format", format);
    expect([timesIn(result, "db01 has lost HBA 0/2/1/0"), timesIn(result, "have failed")]).toEqual([1, 0]);
  });

  test("JSON keeps one for each pair", async () => {
    const [{ findings }] = (await (await failing("0/2/1/0", "db01")).json("drift")).hosts;
    expect(findings.map(({ lost }) => lost)).toEqual(Array(4).fill("HBA 0/2/1/0"));
  });

  test("a port that two hosts have lost", async () => {
    const result = await (await failing("0x50060e8006d7f902", "db01", "db02")).run("drift");
    expect([
      timesIn(result, "db01, db02 have lost target port 0x50060e8006d7f902"),
      timesIn(result, "path-unhealthy"),
    ]).toEqual([1, 1]);
  });

  test("an HBA of which one path works is not lost", async () => {
    const space = await failing("0/2/1/0", "db01");
    await space.run("sim", "heal-path", "db01.json", "lunpath1");
    expect((await space.run("drift")).stdout).not.toContain("lost HBA");
  });
});

describe("drift on twelve hosts", () => {
  const drifted = () => {
    const space = twelveHosts("luns: [{ match: { device: disk3 }, saved: { max_q_depth: 16 } }]");
    const change = (name, edit) => space.saveHost(edit(space.host(`${name}.json`)), `${name}.json`);
    for (let number = 1; number <= 12; number++)
      change(`db${String(number).padStart(2, "0")}`, (state) =>
        tune(state, `save_attr -D ${disk(3)} -a max_q_depth=16`),
      );
    change("db04", (state) => tune(state, `set_attr -D ${disk(3)} -a max_q_depth=77`));
    change("db05", (state) => tune(state, `set_attr -D ${disk(5)} -a esd_secs=88`));
    change("db09", (state) => withPaths(state, 3, [0, 1, 2, 3], { condition: "failed" }));
    return space;
  };

  test("its last lines have the dead LUN and the verdict", async () => {
    expect(lastLines(await drifted().run("drift"), 6)).toMatch(
      /db09 disk3 \(redo-a\), vgora: \/u01, \/oradata[^]*\n1 LUN without I\/O.*Drift on 1 of 12/,
    );
  });

  test.each(["text", "markdown"])("%s tells each fact once, with the alias", async (format) => {
    const result = await drifted().run("drift", "--format", format);
    expect([/\b77\b/, /\b88\b/].map((value) => timesIn(result, value))).toEqual([1, 1]);
    expect(result.stdout).toMatch(/disk3 \(redo-a\): wanted 16, running 77/);
    expect(result.stdout).not.toMatch(/have failed.*db09/);
  });

  test.each([
    ["text", "--fail-on", "path-unhealthy,pending"],
    ["text", "--strict"],
    ["nagios"],
    ["html", "--strict"],
  ])("%s %s counts the hosts that differ", async (...args) => {
    expect((await drifted().run("drift", "--format", ...args)).stdout).toContain("Drift on 1 of 12 hosts");
  });
});

test("doctor gives a line for each host and a verdict, and the rest with --verbose", async () => {
  const space = twelveHosts();
  const result = await space.run("doctor");
  expect(result.stdout.trimEnd().split("\n")).toHaveLength(14);
  expect(lastLines(result, 1)).toMatch(/^All 12 hosts passed every check\./);
  expect((await space.run("doctor", "--verbose")).stdout).toContain("scsimgr lun_map");
  space.write("db03.json", "");
  expect(await space.run("doctor")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/FAILED +db03[^]*1 of 12 hosts failed a check: db03/),
  });
});

test.each([["plan"], ["plan", "-v"], ["drift"], ["what-if", "--fabric", "B"], ["what-if"], ["doctor"]])(
  "%s %s fits 80 columns, and breaks no word",
  async (...args) => {
    const space = twelveHosts(FABRIC_B_DOWN);
    const whole = (await space.run(...args)).stdout;
    space.env.COLUMNS = "80";
    const { stdout } = await space.run(...args);
    const words = (text) => text.split(/\s+/).filter((word) => !["\\", "#"].includes(word));
    expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
    expect(words(stdout)).toEqual(words(whole));
  },
);

test("a command that is broken across lines can still be pasted", () => {
  const scope = "'/escsi/esdisk/0x0/HP      /OPEN-V          '";
  expect(
    wrapped(
      `  $ scsimgr save_attr -N ${scope} -a max_q_depth=16  # on db01, db02, db03, db04, db05, db06, db07`,
      56,
    ),
  ).toEqual([
    "  $ scsimgr save_attr -N \\",
    `      ${scope} -a \\`,
    "      max_q_depth=16  # on db01, db02, db03, db04, db05,",
    "      # db06, db07",
  ]);
  expect(wrapped("  Accept it with: scsimgr replace_wwid -D /dev/rdisk/disk4 dsf", 46)).toEqual([
    "  Accept it with:",
    "    scsimgr replace_wwid -D /dev/rdisk/disk4 \\",
    "      dsf",
  ]);
});

test("aliases that move on two hosts are one error, whose fix works", async () => {
  const state = sampleHost({}, 120);
  const numbers = Array.from({ length: 60 }, (_, index) => index + 1);
  tune(state, ...numbers.map((n) => `save_attr -D ${disk(n)} -a alias=ora${n}`));
  const other = structuredClone(state);
  for (const lun of other.luns.slice(1, -2)) lun.instance += 200;
  const space = fleetOf(
    `aliases:\n${numbers.map((n) => `  "${state.luns[n + 60].wwid}": ora${n}`).join("\n")}`,
    { db01: state, db02: other },
  );
  const { stderr } = await space.run("plan");
  expect(stderr.match(/error:/g)).toHaveLength(1);
  expect(stderr).toMatch(
    new RegExp(`db01, db02: .*60 aliases[^]*ora1 +${state.luns[1].wwid} +${state.luns[61].wwid}`),
  );
  expect((await space.run("plan", "--format", "markdown")).stdout).toContain(
    `      "${state.luns[60].wwid}": default`,
  );
  space.write(
    "scsicfg.yaml",
    space.read("scsicfg.yaml") + stderr.slice(stderr.indexOf("    optional_aliases:")).replace(/^ {4}/gm, ""),
  );
  expect((await space.run("apply", "--yes")).status).toBe(0);
});

test.each([
  ["luns: [{ match: { device: disk2 }, saved: { max_q_depth: 4 } }]", "max_q_depth 4"],
  ["paths: [{ match: { hba: 0/4/1/0 }, state: disabled }]", "17 more"],
  ["scopes: [{ vendor: NETAPP }]", "present"],
])("a revert says that the file still has %s", async (yaml, fact) => {
  const space = fileAndHost(yaml, sampleHost());
  const revertWith = async (file) => {
    space.write("scsicfg.yaml", `version: 1\ntarget: sim:host.json\n${yaml}`);
    await space.run("apply", "--yes", "--journal", "j");
    space.write("scsicfg.yaml", file ?? space.read("scsicfg.yaml"));
    const { status, warnings } = await space.json("revert", "j", "--yes");
    return [status, warnings.filter(({ code }) => code === "still-declared")];
  };
  expect(await revertWith(undefined)).toMatchObject([0, [coded("still-declared", fact, "scsicfg.yaml:3")]]);
  expect(await revertWith("version: 1")).toEqual([0, []]);
  expect(await revertWith("not: [valid")).toEqual([0, []]);
});

test("a revert in a copied folder says that it goes to the original's host", async () => {
  const space = fileAndHost("global: { saved: { escsi_maxphys: 256 } }", sampleHost());
  space.write("copy.json", space.read("host.json"));
  space.write("copy.yaml", "version: 1\ntarget: sim:copy.json");
  space.write("same.yaml", "version: 1\ntarget: sim:./host.json");
  await space.run("apply", "--yes", "--journal", "j", "--target", "sim:host.json");
  const warningsWith = async (...args) =>
    (await space.json("revert", "j", "--yes", ...args)).warnings.filter(
      ({ code }) => code === "other-target",
    );
  expect(await warningsWith("-f", "copy.yaml")).toMatchObject([
    coded("other-target", space.path("host.json"), space.path("copy.json")),
  ]);
  expect(await warningsWith("-f", "same.yaml")).toEqual([]);
  expect(await warningsWith("-f", "copy.yaml", "--target", "sim:host.json")).toEqual([]);
});

test("every dead LUN of twelve hosts is named, and stands in each verdict", async () => {
  const names = Array.from({ length: 12 }, (_, index) => `h${index}`);
  const space = fleetOf(
    "",
    Object.fromEntries(
      names.map((name) => [name, withPaths(hostWithGroups(), 1, [0, 1, 2, 3], { condition: "failed" })]),
    ),
  );
  const [page, answer] = [
    await space.run("drift", "--format", "markdown"),
    await space.run("what-if", "--hba", "0/2/1/0"),
  ];
  for (const name of names)
    for (const { stdout } of [page, answer]) expect(stdout).toContain(`${name} disk1, vgora`);
  expect(lastLines(answer, 1)).toContain("on 12 hosts already without I/O");
});

test("a verdict without drift counts the findings", async () => {
  const space = fileAndHost("checks: { redundancy: [{ match: { device: disk0 }, paths: 2 }] }", sampleHost());
  expect(lastLines(await space.run("drift"), 1)).toMatch(/^No drift.*; 1 finding\.$/);
});
