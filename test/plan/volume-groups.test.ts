import { expect, test } from "vitest";
import { coded, failsWith, failsWithCode, including } from "../support/expect.js";
import { disk, planOn, sampleHost } from "../support/in-memory.js";
import { hostInMemory } from "../support/live.js";
import { hostWithGroups, readsUse, SUDO_REFUSAL } from "../support/used.js";
import { fileAndHost } from "../support/workspace.js";

const depthOn = (match) => `luns: [{ match: ${match}, saved: { max_q_depth: 32 } }]`;
const devicesIn = ({ operations }) => operations.map(({ object }) => object.device);

test.each([
  ["vgora", [1, 3]],
  ["/dev/vgora", [1, 3]],
  ["vgpkg", [2]],
  ['"vg[op]*"', [1, 2, 3]],
  ["[vg00, vgpkg]", [0, 2]],
])("volume_group: %s", async (group, instances) => {
  const plan = await planOn(hostWithGroups(), depthOn(`{ volume_group: ${group} }`));
  expect(devicesIn(plan)).toEqual(instances.map(disk));
});

test("a group narrows a match of paths, and of a check", async () => {
  const space = fileAndHost(
    `paths: [{ match: { hba: 0/4/1/0, lun: { volume_group: vgora } }, state: disabled }]
checks: { redundancy: [{ match: { volume_group: "vg*" }, hbas: 2 }] }`,
    hostWithGroups(),
  );
  const [host] = (await space.json("plan")).hosts;
  expect(new Set(devicesIn(host))).toEqual(new Set([disk(1), disk(3)]));
  expect(host.findings).toMatchObject([
    { code: "low-redundancy", objects: [disk(0)], effect: "keeps" },
    { code: "low-redundancy", objects: [disk(1), disk(3)], effect: "causes" },
    { code: "unmanaged" },
  ]);
});

test("a group that the host lacks is a finding", async () => {
  const space = fileAndHost(depthOn("{ volume_group: vgorb }"), hostWithGroups());
  expect(await space.json("plan")).toMatchObject({
    status: 0,
    hosts: [{ findings: [{ code: "no-match" }, { code: "unmanaged" }] }],
  });
});

test("apply reads the groups once, before its lock and its steps", async () => {
  const { space, host } = hostInMemory(hostWithGroups(), `version: 1\n${depthOn("{ volume_group: vgora }")}`);
  const { calls } = host;
  expect((await space.run("apply", "--yes")).status).toBe(0);
  expect(calls.filter(([program]) => program === "setboot")).toHaveLength(1);
  expect(calls.findLastIndex(readsUse)).toBeLessThan(calls.findIndex(([program]) => program === "scsimgr"));
  expect((await space.run("plan", "--detailed-exitcode")).status).toBe(0);
});

test.each([
  depthOn("{ volume_group: vgora }"),
  "luns: [{ match: { volume_group: vgora }, optional: true, saved: { max_q_depth: 32 } }]",
  "paths: [{ match: { lun: { volume_group: vgora } }, state: enabled }]",
  "checks: { redundancy: [{ match: { volume_group: vgora }, paths: 2 }] }",
  "accept: [{ finding: pending, match: { volume_group: vgora }, reason: known }]",
])("groups that cannot be read are an error for %s", async (yaml) => {
  const { space, host } = hostInMemory(hostWithGroups(), `version: 1\n${yaml}`);
  host.intercept = (argv, run) => (readsUse(argv) ? SUDO_REFUSAL : run());
  for (const command of [["plan"], ["drift"], ["apply", "--yes"]])
    expect(await space.json(...command)).toMatchObject(failsWithCode("unreadable", "vgora", "sudo"));
  expect(await space.run("doctor")).toMatchObject(failsWith(/groups cannot be read/));
  expect(host.writes).toEqual([]);
});

test("without one list of groups, a name that another has is answered, and a glob is not", async () => {
  const planWith = async (group) => {
    const { space, host } = hostInMemory(
      hostWithGroups(),
      `version: 1\n${depthOn(`{ volume_group: "${group}" }`)}`,
    );
    host.intercept = (argv, run) =>
      argv[0] === "vxdisk" ? { status: 1, stdout: "", stderr: "vxconfigd is down\n" } : run();
    return space.json("plan");
  };
  expect(devicesIn((await planWith("vgora")).hosts[0])).toEqual([disk(1), disk(3)]);
  expect(await planWith("*ora")).toMatchObject(failsWithCode("unreadable", "vxdisk"));
});

test("a group with a disk under an enclosure's name is an error", async () => {
  const state = hostWithGroups();
  state.volumeGroups.push({ name: "oradg", manager: "vxvm", disks: ["/dev/disk/disk5", "xp12k0_7"] });
  expect(await fileAndHost(depthOn("{ volume_group: oradg }"), state).json("plan")).toMatchObject(
    failsWithCode("unreadable", "oradg", "xp12k0_7"),
  );
});

test("a serial number matches without its padding, and every LUN that has it", async () => {
  const state = sampleHost();
  for (const instance of [2, 5]) state.luns[instance].serial = "  0012345 ";
  expect(devicesIn(await planOn(state, depthOn("{ serial: 0012345 }")))).toEqual([disk(2), disk(5)]);
});

test("a disk that cannot be read may have any serial number, and is named", async () => {
  const state = sampleHost();
  state.luns[2].unreadable = true;
  const { warnings } = await fileAndHost(depthOn("{ serial: SIM00001 }"), state).json("plan");
  expect(warnings).toEqual(including(coded("passed-over", disk(2))));
});
