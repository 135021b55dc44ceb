import { type Lun, type Observed, pathNamed } from "../../model/observed.js";
import type { Contents, DiskUse, HostUse, UseReplies, UseResults, VolumeGroup } from "../../model/use.js";
import { getOrAdd } from "../../util/grouping.js";

// Joins the replies about use to the LUNs, whose disks they name in four ways: persistent, by partition, legacy and by
// cluster file.

/** The same for a disk's block and character files, and for its partitions. */
function wholeDisk(file: string): string {
  return file
    .replace(/^\/dev\/r(c?disk|dsk)\//, "/dev/$1/")
    .replace(/(?<=\/disk\d+)_p\d+$|(?<=\/c\d+t\d+d\d+)s\d+$/, "");
}

class DiskFinder {
  private readonly devices = new Map<string, string>();
  /** The folders of which every file is known, so that any other name there is that of a disk which is gone. */
  private readonly knownFolders = ["/dev/disk/"];

  constructor(luns: Lun[], legacyFiles: UseResults["legacyFiles"] | undefined) {
    const disks = luns.filter(({ isDisk }) => isDisk);
    for (const { device, ownFile = device } of disks) this.devices.set(wholeDisk(ownFile), device);
    for (const { device, files } of disks)
      for (const file of files) this.devices.set(wholeDisk(file), device);
    if ([...this.devices.keys()].some((file) => file.startsWith("/dev/cdisk/")))
      this.knownFolders.push("/dev/cdisk/");
    if (legacyFiles) this.knownFolders.push("/dev/dsk/");
    for (const [legacy, persistent] of legacyFiles ?? []) {
      const device = this.find(persistent);
      if (device !== undefined) this.devices.set(wholeDisk(legacy), device);
    }
  }

  find(file: string): string | undefined {
    return this.devices.get(wholeDisk(file));
  }

  isGone(file: string): boolean {
    return this.knownFolders.some((folder) => wholeDisk(file).startsWith(folder));
  }
}

/** The key of the group that holds a volume. */
function groupOfVolume(file: string): string {
  const diskGroup = /^\/dev\/vx\/r?dsk\/([^/]+)\//.exec(file)?.[1];
  return diskGroup === undefined ? `lvm ${file.split("/")[2] ?? ""}` : `vxvm ${diskGroup}`;
}

function assembleUse({ results, failures }: UseReplies, luns: Lun[]): HostUse {
  const finder = new DiskFinder(luns, results.legacyFiles);
  const [groups, disks] = [new Map<string, VolumeGroup>(), new Map<string, DiskUse>()];
  const diskAt = (device: string | undefined): DiskUse | undefined =>
    device === undefined
      ? undefined
      : getOrAdd(disks, device, () => ({ groups: [], boot: false, swap: false, mounts: [] }));
  const holderOf = (file: string): Contents | undefined =>
    diskAt(finder.find(file)) ?? groups.get(groupOfVolume(file));

  for (const source of ["lvmtab", "lvmtabP", "diskGroups", "volumeGroups"] as const) {
    const manager = source === "diskGroups" ? "vxvm" : "lvm";
    for (const { name, disks: files, isInactive = false } of results[source] ?? []) {
      const group = getOrAdd(groups, `${manager} ${name}`, (): VolumeGroup => ({
        name,
        manager,
        isInactive,
        isListedWhole: source !== "volumeGroups",
        swap: false,
        mounts: [],
        unplaced: [],
      }));
      group.isInactive ||= isInactive;
      for (const file of files) {
        const disk = diskAt(finder.find(file));
        if (disk && !disk.groups.includes(group)) disk.groups.push(group);
        if (!disk && !finder.isGone(file)) group.unplaced.push(file);
      }
    }
  }
  for (const { device, directory } of results.mounts ?? []) holderOf(device)?.mounts.push(directory);
  for (const device of results.swap ?? []) Object.assign(holderOf(device) ?? {}, { swap: true });
  for (const place of results.bootPaths ?? []) {
    const device = finder.find(place) ?? luns.find((lun) => pathNamed(lun, place))?.device;
    Object.assign(diskAt(device) ?? {}, { boot: true });
  }

  const unlisted = [...groups.values()].find(({ isListedWhole }) => !isListedWhole);
  const areListsRead = [results.lvmtab, results.lvmtabP, results.diskGroups].every(Boolean);
  return {
    groups: [...groups.values()],
    disks,
    hasAllGroups: areListsRead && !unlisted,
    failures:
      areListsRead && unlisted ? [...failures, `neither lvmtab lists the group ${unlisted.name}`] : failures,
  };
}

export function withUse(observed: Observed, replies: UseReplies): Observed {
  return { ...observed, use: assembleUse(replies, [...observed.luns.values()]) };
}
