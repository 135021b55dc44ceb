// What people type from habit, or copy from a report, a log or a web page.
import { describe, expect, test } from "vitest";
import { dateAdvice } from "../../src/util/dates.js";
import { coded, failsWith, including } from "../support/expect.js";
import {
  commandsOf,
  desiredOf,
  desiredOfFile,
  disk,
  planOn,
  problemsFrom,
  sampleHost,
  tune,
} from "../support/in-memory.js";
import { fileAndHost, fleetOf } from "../support/workspace.js";

const errorsOf = (yaml) => problemsFrom(() => desiredOf(yaml));

describe("an attribute under the name that it has elsewhere", () => {
  test.each([
    ["scsi_max_qdepth", "max_q_depth"],
    ["queue_depth", "max_q_depth"],
    ["Queue-Depth", "max_q_depth"],
    ["algorithm", "load_bal_policy"],
    ["rw_timeout", "esd_secs"],
  ])("%s leads to %s", async (name, meant) => {
    const [{ hint }] = await errorsOf(`scopes: [{ driver: esdisk, saved: { ${name}: 16 } }]`);
    expect(hint).toBe(`Did you mean ${meant}?`);
  });

  test.each([
    ["global: { saved: { scsi_max_qdepth: 16 } }", /max_q_depth\? It belongs on the esdisk scope/],
    ["scopes: [{ driver: esdisk, queue_depth: 16 }]", /Put max_q_depth under `saved`/],
    ["checks: { same_on_shared_luns: [queue_depth] }", /max_q_depth/],
  ])("also in %s", async (yaml, hint) => {
    expect(await errorsOf(yaml)).toMatchObject([{ hint: expect.stringMatching(hint) }]);
  });

  test("also under `unchecked`, and on the command line", async () => {
    const space = fileAndHost(
      "luns: [{ match: { device: disk1 }, saved: { unchecked: { queue_depth: 4 } } }]",
      sampleHost(),
    );
    const refused = failsWith("Did you mean max_q_depth");
    expect(await space.run("plan")).toMatchObject(refused);
    expect(await space.run("history", "--attribute", "scsi_max_qdepth")).toMatchObject(refused);
    expect(await fileAndHost("", sampleHost()).run("explain", "disk1", "queue_depth")).toMatchObject(refused);
  });
});

describe("names that the host or scsicfg prints", () => {
  const commandsFor = async (match, values = "alias: a") =>
    commandsOf(await planOn(sampleHost(), `luns: [{ match: ${match}, saved: { ${values} } }]`));
  const instanceOf = (kind) => sampleHost().luns.find((lun) => lun.class === kind).instance;

  test("a controller is ctl2 as well as pt2", async () => {
    const instance = instanceOf("ctl");
    expect(await commandsFor(`{ device: ctl${instance} }`)).toEqual([
      `save_attr -D /dev/pt/pt${instance} -a alias=a`,
    ]);
  });

  test.each(["disk1-3", "disk1-disk3", "/dev/rdisk/disk1-3", "[disk1-2, disk3]"])(
    "%s is three disks",
    async (range) => {
      expect(await commandsFor(`{ device: ${range} }`, "esd_secs: 60")).toEqual(
        [1, 2, 3].map((instance) => `save_attr -D /dev/rdisk/disk${instance} -a esd_secs=60`),
      );
    },
  );

  test("each disk of a range must be there", async () => {
    expect(await problemsFrom(() => commandsFor("{ device: disk8-9 }", "esd_secs: 60"))).toMatchObject([
      coded("not-found", "disk9"),
    ]);
  });

  test.each([
    "luns: [{ match: { device: disk3-1 } }]",
    "luns: [{ match: { device: disk1-99999 } }]",
    "aliases: { disk1-3: a }",
  ])("%s is refused", async (yaml) => {
    expect(await errorsOf(yaml)).toMatchObject([{ hint: expect.stringContaining("A range") }]);
  });

  test("explain takes a lunpath, by its name or its hardware path", async () => {
    const state = sampleHost();
    const { instance, address } = state.luns[2].paths[1];
    for (const name of [`lunpath${instance}`, address])
      expect((await fileAndHost("", state).run("explain", name)).stdout).toMatch(/^\/dev\/rdisk\/disk2 on/);
  });

  test("path_lockdown holds for a tape with no command, and is an error for a disk or a scope", async () => {
    const policy = "load_bal_policy: path_lockdown";
    expect(await commandsFor(`{ device: tape${instanceOf("tape")} }`, policy)).toEqual([]);
    expect(await problemsFrom(() => commandsFor("{ product: OPEN-V }", policy))).toEqual(
      including(coded("unsupported", "disk1")),
    );
    expect(await errorsOf(`scopes: [{ driver: esdisk, saved: { ${policy} } }]`)).toMatchObject([
      coded("invalid-file", "path_lockdown"),
    ]);
  });
});

test.each([
  ["```yaml\nversion: 1\nprune: true\n```\n", [1, 4]],
  ["Use this:\n\n~~~\nversion: 1\n~~~\n", [3, 5]],
  ["version: 1\nprune: true\n```\n", [3]],
  ["Use this:\n  ```yaml\n  version: 1\n  ```\n", [2, 4]],
  ["  ```\n  version: 1\n  ```", [1, 3]],
])("in %j, the errors name each Markdown fence and nothing else", async (text, lines) => {
  expect(await problemsFrom(() => desiredOfFile(text))).toMatchObject(
    lines.map((line) => ({ ...coded("invalid-file", "Markdown fence"), source: { line } })),
  );
});

describe("a date", () => {
  const until = (date) => `global:\n  until: ${date}`;

  test.each([
    ...[
      "2027/01/31",
      "2027.1.31",
      "20270131",
      "31.01.2027",
      "31/1/2027",
      "01/31/2027",
      "31 Jan 2027",
      "31-JAN-2027",
      "January 31st, 2027",
    ].map((date) => [date, "2027-01-31"]),
    ["03/03/2027", "2027-03-03"],
    ["3 Sept 2027", "2027-09-03"],
    ["2027/03/01", "2027-03-01"],
  ])("%s is %s", (date, day) => {
    expect(desiredOf(until(date))[0].deadlines).toMatchObject([{ value: day }]);
  });

  test.each([
    ["03/01/2027", "2027-01-03 or 2027-03-01"],
    ["03.01.2027", "2027-01-03 or 2027-03-01"],
    ...["31/01/27", "30 Feb 2027", "2027/31/01", "3 Ju 2027", "Jan 2027", "tomorrow"].map((date) => [
      date,
      "year, month and day",
    ]),
  ])("%s is refused", async (date, hint) => {
    expect(await errorsOf(until(date))).toMatchObject([{ hint: expect.stringContaining(hint) }]);
  });

  test("is read alike on the command line", async () => {
    const space = fileAndHost("aliases: { disk1: a }", sampleHost());
    await space.run("apply", "--yes");
    expect((await space.run("history", "--after", "31 Jan 2020")).stdout).toContain("disk1");
    expect(await space.run("history", "--after", "03/01/2027")).toMatchObject(failsWith("two days"));
  });
});

test("--limit all is every host, unless a group has that name", async () => {
  const hosts = { a: sampleHost(), b: sampleHost() };
  const chosen = async (space, limit) =>
    (await space.json("plan", "--limit", limit)).hosts.map(({ name }) => name);
  expect(await chosen(fleetOf("", hosts), "all")).toEqual(["a", "b"]);
  expect(await chosen(fleetOf("", hosts), "all,!a")).toEqual(["b"]);
  expect(await chosen(fleetOf("groups: { all: }", hosts, { b: "groups: all" }), "all")).toEqual(["b"]);
  expect(await chosen(fileAndHost("", sampleHost()), "all")).toEqual(["db01"]);
});

test("an alias goes before a controller of that name", async () => {
  const space = fileAndHost("", tune(sampleHost(), `save_attr -D ${disk(1)} -a alias=ctl0`));
  expect((await space.json("explain", "ctl0")).hosts).toMatchObject([{ lun: { device: disk(1) } }]);
});

test("a date that can mean two days is told so with a time too", () => {
  expect(dateAdvice("03/01/2027 10:00")).toContain("two days");
});
