import { expect, test } from "vitest";
import { hbaOf, lunNumberOf } from "../../src/model/names/addresses.js";
import { failsWith, failsWithCode, including } from "../support/expect.js";
import { desiredOf, disk, editing, planOver, sampleHost } from "../support/in-memory.js";
import { FABRICS, withSlots, withStrayHba } from "../support/used.js";
import { fileAndHost, fleetOf } from "../support/workspace.js";

const WINDOW = `${FABRICS}\npaths: [{ match: { fabric: B }, state: disabled }]`;
const hbasIn = ({ operations }) => [...new Set(operations.map(({ object }) => hbaOf(object.path)))];

test("a fabric is every path of its HBAs, whichever slot they sit in", async () => {
  const space = fleetOf(WINDOW, {
    db01: sampleHost(),
    db02: withSlots(sampleHost(), { "0/2/1/0": "0/4/1/0", "0/4/1/0": "0/9/0/1" }),
  });
  const { hosts, warnings } = await space.json("plan");
  expect(hosts.map(hbasIn)).toEqual([["0/4/1/0"], ["0/9/0/1"]]);
  // Also those to the second array, of which the file names no port.
  expect(hosts[0].operations).toHaveLength(18);
  expect(warnings).not.toEqual(including({ code: "unknown-fabric" }));
  expect((await space.run("apply", "--yes")).status).toBe(0);
  expect((await space.run("plan", "--detailed-exitcode")).status).toBe(0);
});

test("an HBA whose paths have all failed stays on its fabric", async () => {
  const space = fileAndHost(WINDOW, sampleHost());
  await space.type("scsicfg sim fail-path host.json 0/4/1/0");
  expect(hbasIn((await space.json("plan")).hosts[0])).toEqual(["0/4/1/0"]);
});

test("an HBA that reaches two fabrics is an error, and nothing is written", async () => {
  const space = fileAndHost(
    WINDOW.replace('"0x50060e8006d7f900"', '["0x50060e8006d7f900", "0x50060e8006d7f903"]'),
    sampleHost(),
  );
  expect(await space.json("apply", "--yes")).toMatchObject(failsWithCode("name-clash", "0/4/1/0", "A", "B"));
  expect(await space.run("show", "paths")).toMatchObject(failsWith(/reaches two fabrics/));
});

test("a Fibre Channel HBA that reaches no fabric is named, and an internal one is not", async () => {
  const { warnings } = await fileAndHost(WINDOW, withStrayHba(sampleHost())).json("plan");
  expect(warnings).toEqual(including({ code: "unknown-fabric", objects: ["0/7/1/0"] }));
});

test("a host that is not on the fabric is an error, unless the entry is optional", async () => {
  const file = (more) =>
    `fabrics: { C: "0x5000000000000001" }\npaths: [{ match: { fabric: C }, state: disabled${more} }]`;
  expect(await fileAndHost(file(""), sampleHost()).json("plan")).toMatchObject(
    failsWithCode("not-found", "C"),
  );
  expect((await fileAndHost(file(", optional: true"), sampleHost()).json("plan")).status).toBe(0);
});

test.each([
  [`${FABRICS}\npaths: [{ match: { fabric: b }, state: disabled }]`, /:4:.*no fabric b\n[^]*are A, B/],
  ["paths: [{ match: { fabric: B }, state: disabled }]", /no fabric B\n[^]*top level/],
  ['fabrics: { A: "0x50060e8006d7f900", B: 50060E8006D7F900 }', /is on two fabrics, A and B/],
  ["fabrics: { A: [] }", /list for A is empty/],
  ["fabrics: { A: 0/4/1/0 }", /is not a target port/],
  [
    "checks: { redundancy: [{ match: { driver: esdisk }, fabrics: 2 }] }",
    /asks for 2 fabrics, and the file names 0/,
  ],
  [`groups: { db: { ${FABRICS} } }`, /Move `fabrics` to the top level/],
])("validate refuses %s", async (yaml, message) => {
  expect(await fileAndHost(yaml, sampleHost()).run("validate")).toMatchObject(failsWith(message));
});

test("an included file can name the fabrics", async () => {
  const space = fileAndHost(
    "include: san.yaml\npaths: [{ match: { fabric: B }, state: disabled }]",
    sampleHost(),
  );
  space.write("san.yaml", FABRICS);
  expect(hbasIn((await space.json("plan")).hosts[0])).toEqual(["0/4/1/0"]);
});

const check = (amounts) =>
  `${FABRICS}\nchecks: { redundancy: [{ match: { device: [disk2, disk4] }, ${amounts} }] }`;

test("`active` does not count standby paths", async () => {
  const [host] = (await fileAndHost(check("paths: 4, active: 3"), sampleHost()).json("drift")).hosts;
  expect(host.findings).toMatchObject([
    { code: "low-redundancy", objects: [disk(4)], message: expect.stringContaining("(2 active)") },
  ]);
});

test("`fabrics` counts two HBAs on one fabric once", async () => {
  const oneFabric = check("hbas: 2, fabrics: 2").replace(
    FABRICS,
    'fabrics: { A: ["0x50060e8006d7f900", "0x50060e8006d7f901"], B: "0x5000000000000001" }',
  );
  expect((await fileAndHost(check("fabrics: 2"), sampleHost()).json("drift")).hosts[0].findings).toEqual([]);
  expect((await fileAndHost(oneFabric, sampleHost()).json("drift")).hosts[0].findings).toMatchObject([
    { code: "low-redundancy", objects: [disk(2), disk(4)] },
  ]);
});

test("`fabrics` cannot be judged where it depends on an HBA of unknown fabric", async () => {
  const space = fileAndHost(check("fabrics: 2"), withStrayHba(sampleHost()));
  await space.type("scsicfg sim fail-path host.json 0/4/1/0");
  const [host] = (await space.json("drift")).hosts;
  expect(host.findings).toEqual(including({ code: "low-redundancy", objects: [disk(4)] }));
  expect(host.unjudged).toMatchObject([{ code: "low-redundancy", objects: [disk(2)] }]);
});

test.each([
  ["0x400f000000000000", 15],
  ["0x7fff000000000000", 16383],
  ["0x0", 0],
  ["0x3000000000000", 3],
  ["0x8001000000000000", undefined],
  ["0x4001400200000000", undefined],
])("the LUN number in %s is %s", (part, number) => {
  expect(lunNumberOf(`0/4/1/0.0x50060e8006d7f901.${part}`)).toBe(number);
});

test("show paths gives each path's instance, LUN number, fabric and lock", async () => {
  const rowsOf = async (switches) => {
    const space = fileAndHost(FABRICS, sampleHost(switches));
    await space.type("scsicfg sim open host.json tape0");
    return JSON.parse((await space.run("show", "paths", "--format", "json")).stdout).rows;
  };
  const rows = await rowsOf({});
  expect(rows).toEqual(
    including({
      device: disk(3),
      hba: "0/4/1/0",
      lunpath: "lunpath10",
      lun_id: 3,
      fabric: "B",
      locked: false,
    }),
  );
  expect(rows.filter(({ locked }) => locked)).toMatchObject([
    { device: "/dev/rtape/tape0_BEST", fabric: "" },
  ]);
  expect(await rowsOf({ lockdownPath: "hidden" })).toEqual(
    including({ device: "/dev/rtape/tape0_BEST", locked: null }),
  );
});

test("an HBA whose transport the host does not show may be on a fabric", async () => {
  const host = editing(withStrayHba(sampleHost()), "lun_map", (reply) =>
    reply.replace(/^SCSI transport.*\n/gm, ""),
  );
  expect((await planOver(host, desiredOf(WINDOW))).warningDetails).toEqual(
    including({ code: "unknown-fabric", objects: expect.arrayContaining(["0/7/1/0"]) }),
  );
});
