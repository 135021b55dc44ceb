import fc from "fast-check";
import { expect, test } from "vitest";
import { lossesOfOutage, singlePointsOf } from "../../src/assess/what-if.js";
import { HostFabrics } from "../../src/model/fabrics.js";
import { BASIC_NEEDS } from "../../src/model/needs.js";
import { observe } from "../../src/observe/observe.js";
import { deviceFile, getsIo } from "../../src/sim/devices.js";
import { openLun } from "../../src/sim/events.js";
import { disk, memoryHost, sampleHost, tune } from "../support/in-memory.js";
import { SEEDED } from "../support/random.js";
import { fleetOf } from "../support/workspace.js";

const HBAS = ["0/2/1/0", "0/4/1/0"];
const PORTS = [0, 1, 2, 3].map((number) => `0x50060e8006d7f90${number}`);

const anyPath = fc.record({
  condition: fc.constantFrom("active", "active", "standby", "failed"),
  disabled: fc.nat(5).map((number) => number === 0),
});
const anyLun = fc.record({
  open: fc.boolean(),
  disabled: fc.nat(7).map((number) => number === 0),
  paths: fc.array(anyPath, { minLength: 4, maxLength: 4 }),
});

/** The LUNs that lose I/O on the simulator when the paths through these HBAs and ports fail. */
function cutOffOnSimulator(state, names) {
  const failed = structuredClone(state);
  for (const path of failed.luns.flatMap(({ paths }) => paths))
    if (
      path.address
        .split(".")
        .slice(0, 2)
        .some((part) => names.includes(part))
    )
      path.condition = "failed";
  return state.luns
    .filter((lun, index) => getsIo(lun) && !getsIo(failed.luns[index]))
    .map(deviceFile)
    .sort();
}
const devices = (luns) => luns.map(({ device }) => device).sort();

test("it names exactly the LUNs that lose I/O on the simulator", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(anyLun, { minLength: 9, maxLength: 9 }),
      fc.subarray(HBAS),
      fc.subarray(PORTS),
      async (luns, hbas, ports) => {
        const state = sampleHost({}, 6);
        for (const [index, lun] of state.luns.entries()) {
          const { open, disabled, paths } = luns[index];
          Object.assign(lun, { open: false, disabled: disabled && lun.class === "disk" });
          lun.paths.forEach((path, number) => Object.assign(path, paths[number]));
          if (open && getsIo(lun)) openLun(lun);
        }
        const observed = await observe(memoryHost(state), BASIC_NEEDS);
        const outage = [
          ...hbas.map((name) => ({ kind: "hba", name })),
          ...ports.map((name) => ({ kind: "target_port", name })),
        ];
        expect(devices(lossesOfOutage("h", observed, outage, new HostFabrics([], observed)).cutOff)).toEqual(
          cutOffOnSimulator(state, [...hbas, ...ports]),
        );
        const { points } = singlePointsOf("h", observed);
        for (const name of [...HBAS, ...PORTS])
          expect(devices(points.find((point) => point.name === name)?.cutOff ?? [])).toEqual(
            cutOffOnSimulator(state, [name]),
          );
      },
    ),
    SEEDED,
  ));

/** On db02, fabric A is down for disk1 and disk2, and disk3 is dead. */
function limping() {
  const db02 = tune(sampleHost(), `save_attr -D ${disk(1)} -a alias=redo`);
  for (const each of [1, 2]) for (const index of [0, 2]) db02.luns[each].paths[index].condition = "failed";
  db02.luns[2].paths[3].disabled = true;
  for (const path of db02.luns[3].paths) path.condition = "failed";
  return { space: fleetOf("", { db01: sampleHost(), db02 }), wwid: db02.luns[1].wwid };
}

test("paths that are down count, and LUNs that were dead stand apart", async () => {
  const { space, wwid } = limping();
  const { status, stdout } = await space.run("what-if", "--hba", "0/4/1/0");
  expect(stdout).toMatch(
    new RegExp(
      `^Without HBA 0/4/1/0, 2 LUNs \\(1 open\\)[^]*Already without I/O.*\\n.*disk3[^]*db02 disk1 \\(redo\\).*\\n +disk1 +${wwid} +open`,
    ),
  );
  expect(status).toBe(2);
  const { hosts, onePathLeft } = JSON.parse(
    (await space.run("what-if", "--target-port", "50:06:0E:80:06:D7:F9:01", "--format", "json")).stdout,
  );
  expect(hosts).toMatchObject([
    { findings: [] },
    { findings: [{ code: "lun-unreachable", objects: [disk(2)] }] },
  ]);
  expect(onePathLeft).toMatchObject([{ host: "db02", device: disk(1), alias: "redo", wwid }]);
  expect((await space.run("what-if", "--hba", "0/4/1/0", "--limit", "db01")).status).toBe(0);
});

test.each([
  ["--hba", "0/4/1/1"],
  ["--hba", "0/4/1"],
  ["--hba", ""],
  ["--target-port", "0x50060e8006d7f9ff"],
])("%s %j never looks safe, even beside a right name", async (...args) => {
  expect(await limping().space.run("what-if", "--hba", "0/2/1/0", ...args)).toMatchObject({
    status: 1,
    stdout: "",
  });
});

test("nor does a fleet with a host that was not read", async () => {
  const { space } = limping();
  space.write("db02.json", "");
  expect(await space.run("what-if", "--hba", "0/4/1/0")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/1 host could not be read.*\n$/),
  });
});

test("with no option it lists the single points, the worst last, and sets single-path devices apart", async () => {
  const { space } = limping();
  const { status, stdout } = await space.run("what-if");
  expect(stdout).toMatch(
    /only one path[^]*disk0[^]*Target port 0x50060e8006d7f901: 1 LUN[^]*HBA 0\/4\/1\/0 of db02: 2 LUNs/,
  );
  expect([status, (await space.run("what-if", "--limit", "db01")).status]).toEqual([2, 0]);
  expect((await space.run("drift", "--format", "html")).stdout).toMatch(
    /Array ports[^]*db01 48[^]*HBA 0\/4\/1\/0 of db02.*disk1 \(redo\)/,
  );
});
