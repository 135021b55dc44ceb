import fc from "fast-check";
import { expect, test } from "vitest";
import { disk, sampleHost, withPaths } from "../support/in-memory.js";
import { SEEDED } from "../support/random.js";
import { withSlots } from "../support/used.js";
import { Workspace } from "../support/workspace.js";

const GROUPS = ["vg00", "vgora", "vg.app-1", "oradg"];
const SLOTS = ["0/2/1/0", "0/4/1/0", "0/4/1/0/4/0", "1/0/12/1/0.0"];

/** The ways in which a volume manager may name disk N. */
const NAMES = {
  persistent: (n) => `/dev/disk/disk${n}`,
  partition: (n) => `/dev/disk/disk${n}_p2`,
  legacy: (n) => `/dev/dsk/c4t0d${n}`,
  legacyPartition: (n) => `/dev/dsk/c6t0d${n}s2`,
  // A cluster file has the number of another disk's persistent one.
  cluster: (n) => `/dev/cdisk/disk${9 - n}`,
};

const eight = (arbitrary) => fc.array(arbitrary, { minLength: 8, maxLength: 8 });
const hosts = fc.record({
  groups: eight(fc.record({ manager: fc.constantFrom("lvm", "lvm2", "vxvm"), inactive: fc.boolean() })),
  disks: eight(
    fc.record({
      group: fc.constantFrom(undefined, ...GROUPS),
      naming: fc.constantFrom(...Object.keys(NAMES)),
    }),
  ),
  slots: fc.shuffledSubarray(SLOTS, { minLength: 2, maxLength: 2 }),
  /** Which of its four ports the file names for each fabric. */
  ports: fc.tuple(fc.nat(3), fc.nat(3)),
  failed: fc.subarray([0, 1, 2, 3], { maxLength: 3 }),
});

function build({ groups, disks, slots, ports, failed }) {
  const state = sampleHost();
  const paths = state.luns.flatMap((lun) => lun.paths);
  const fabricOfPath = paths.map(
    ({ address }) => ({ "0/2/1/0": "A", "0/4/1/0": "B" })[address.split(".")[0]] ?? "",
  );
  const portOn = (side) =>
    state.luns[ports[side] < 2 ? 1 : 4].paths[side + 2 * (ports[side] % 2)].address.split(".")[1];
  const file = `fabrics: { A: "${portOn(0)}", B: "${portOn(1)}" }`;
  withSlots(state, { "0/2/1/0": slots[0], "0/4/1/0": slots[1] });
  state.volumeGroups = GROUPS.map((name, index) => ({
    name,
    ...groups[index],
    disks: [],
    mounts: [`/on/${name}`],
  }));
  disks.forEach(({ group, naming }, index) => {
    const [n, owner] = [index + 1, state.volumeGroups.find(({ name }) => name === group)];
    const lun = withPaths(state, n, failed, { condition: "failed" }).luns[n];
    lun.legacyFiles = [`/dev/rdsk/c4t0d${n}`, `/dev/rdsk/c6t0d${n}`];
    lun.files = [NAMES.cluster(n), NAMES.persistent(n), disk(n)];
    // VxVM leaves the folder out, so it has no cluster names.
    owner?.disks.push(NAMES[owner.manager === "vxvm" && naming === "cluster" ? "persistent" : naming](n));
  });
  return { state, file, fabrics: new Map(paths.map(({ address }, index) => [address, fabricOfPath[index]])) };
}

test("each disk's group and each path's fabric are the simulator's own", async () => {
  const space = new Workspace({});
  const rows = async (kind) => JSON.parse((await space.run("show", kind, "--format", "json")).stdout).rows;
  await fc.assert(
    fc.asyncProperty(hosts, async (shape) => {
      const { state, file, fabrics } = build(shape);
      space.saveHost(state).write("scsicfg.yaml", `version: 1\ntarget: sim:host.json\n${file}`);
      const useOf = (name) => {
        if (name === undefined) return { volume_group: "", use: "" };
        const { inactive } = shape.groups[GROUPS.indexOf(name)];
        return { volume_group: name, use: inactive ? `${name} (inactive)` : `${name}: /on/${name}` };
      };
      expect((await rows("luns")).slice(1, 9)).toMatchObject(
        shape.disks.map(({ group }, index) => ({ device: disk(index + 1), ...useOf(group) })),
      );
      expect(new Map((await rows("paths")).map(({ path, fabric }) => [path, fabric]))).toEqual(fabrics);
    }),
    { ...SEEDED, numRuns: Math.ceil(SEEDED.numRuns / 3) },
  );
});
