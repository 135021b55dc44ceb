import { describe, expect, test } from "vitest";
import { feed } from "../../src/scsimgr/parser.js";
import { useReads } from "../../src/scsimgr/reads.js";
import { areCapturesAtHand, capturedReplies } from "../support/captures.js";

function parsed(source, name, index = 0) {
  const parser = useReads[source].parser();
  for (const line of capturedReplies(`use/${name}`)[index].split("\n")) feed(parser, line);
  return parser.finish();
}

const disksOf = (groups, name) => groups.filter((group) => group.name === name).flatMap(({ disks }) => disks);

describe.runIf(areCapturesAtHand)("published output about the use of disks", () => {
  test.each([
    ["lvmtab", "lvmtab-agile", "vg17", ["/dev/disk/disk1338", "/dev/disk/disk1654"]],
    ["lvmtab", "lvmtab-legacy", "vg00", ["/dev/dsk/c0t6d0s2", "/dev/dsk/c10t6d0s2"]],
    ["lvmtabP", "lvmtab_p", "vgtestl2", [79, 80, 81, 82, 83, 84, 85].map((n) => `/dev/disk/disk${n}`)],
    ["volumeGroups", "vgdisplay-vF", "vg00", ["/dev/disk/disk1_p2"]],
    [
      "volumeGroups",
      "vgdisplay-vF-mirrored",
      "vg00",
      ["7_p2", 9, "11_p2", 10].map((n) => `/dev/disk/disk${n}`),
    ],
    ["diskGroups", "vxdisk-list", "rootdg", ["/dev/dsk/c0t8d0s2", "/dev/dsk/c0t9d0s2"]],
    [
      "diskGroups",
      "vxdisk-list-enclosure",
      "dg1",
      [91, 92, 93, 282, 283, 284].map((n) => `emc_clariion0_${n}`),
    ],
  ])("%s from %s", (source, name, group, disks) => {
    expect(disksOf(parsed(source, name), group)).toEqual(disks);
  });

  test.each(["lvmtab-agile", "lvmtab-legacy"])(
    "each /dev/ line of %s is a group or a disk, and no junk is",
    (name) => {
      const names = parsed("lvmtab", name).flatMap(({ name: group, disks }) => [`/dev/${group}`, ...disks]);
      expect(names).toEqual(capturedReplies(`use/${name}`)[0].match(/^\/dev\/.*/gm));
    },
  );

  test("a group's row alone", () => {
    expect(parsed("volumeGroups", "vgdisplay-F")[0]).toEqual({ name: "vg00", disks: [], isInactive: false });
  });

  test("VxVM lists LVM's disks in no group, under either kind of name", () => {
    for (const index of [0, 2])
      expect(new Set(parsed("diskGroups", "vxdisk-list", index).map(({ name }) => name))).toEqual(
        new Set(["labdg", "rootdg"]),
      );
  });

  test("mounts", () => {
    expect(parsed("mounts", "mount-v")).toEqual([
      { device: "/dev/vg00/lvol3", directory: "/" },
      { device: "/dev/vg00/lvol1", directory: "/stand" },
    ]);
  });

  test.each([
    ["swapinfo-dt", 0],
    ["swapinfo-dt", 1],
  ])("swap from %s, host %i", (name, index) => {
    expect(parsed("swap", name, index)).toEqual(["/dev/vg00/lvol2"]);
  });

  test.each([
    ["setboot-one-path", ["/dev/rdisk/disk21"]],
    ["setboot-v", ["/dev/rdisk/disk20", "/dev/rdisk/disk22"]],
    ["setboot-legacy", ["0/0/0/3/0.6.0", "0/0/0/0/0.0.0", "0/0/0/3/0.5.0"]],
  ])("boot paths from %s", (name, places) => {
    expect(parsed("bootPaths", name)).toEqual(places);
  });

  test("legacy files, also on further lines", () => {
    expect(Object.fromEntries(parsed("legacyFiles", "ioscan-m-dsf"))).toMatchObject({
      "/dev/rdsk/c2t1d0s2": "/dev/rdisk/disk2_p2",
      "/dev/rdsk/c22t0d1": "/dev/rdisk/disk72",
      "/dev/rdsk/c23t0d1": "/dev/rdisk/disk72",
    });
  });
});
