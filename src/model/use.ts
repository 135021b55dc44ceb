// What disks are used for, as far as the volume managers, the mount table and the boot paths say. A disk that none of
// them names may still be in use, as a raw disk of Oracle ASM is. So its use is unknown, and never "unused".
import { listSome } from "../util/text.js";
import type { Warning } from "./diagnostics.js";

/** A volume group of LVM or a disk group of VxVM, as one reply lists it. */
export interface ListedGroup {
  name: string;
  /** Device files, in any of their forms. */
  disks: string[];
  isInactive?: boolean;
}

/** What each of the reads gives. */
export interface UseResults {
  lvmtab: ListedGroup[];
  lvmtabP: ListedGroup[];
  mounts: { device: string; directory: string }[];
  /** Volumes and disks. */
  swap: string[];
  /** The persistent file of each legacy one. */
  legacyFiles: Map<string, string>;
  diskGroups: ListedGroup[];
  /** Device files, or else hardware paths. */
  bootPaths: string[];
  volumeGroups: ListedGroup[];
}
export type UseSource = keyof UseResults;

export interface UseReplies {
  /** Without the reads that failed, or were not tried. */
  results: Partial<UseResults>;
  /** Why reads are missing, each as words that can follow "since". */
  failures: string[];
}

/** What lies on a volume group, or on a whole disk. */
export interface Contents {
  swap: boolean;
  mounts: string[];
}

export interface VolumeGroup extends Contents {
  /** Without /dev/. */
  name: string;
  manager: "lvm" | "vxvm";
  isInactive: boolean;
  /** Whether a list that has all of a group's disks named it. */
  isListedWhole: boolean;
  /** Its disks that may be LUNs of this host, under names that lead to none. */
  unplaced: string[];
}

export interface DiskUse extends Contents {
  groups: VolumeGroup[];
  boot: boolean;
}

export interface HostUse {
  groups: VolumeGroup[];
  /** By device. */
  disks: ReadonlyMap<string, DiskUse>;
  /** Whether the host can have no groups but these. */
  hasAllGroups: boolean;
  failures: string[];
}

const MOST_MOUNTS = 12;

export const groupName = (name: string): string => name.replace(/^\/dev\//, "");

export function groupNames(use: DiskUse | undefined): string[] {
  return use?.groups.map(({ name }) => name) ?? [];
}

/** "vgora: /u01, /oradata". The mounts are those of the whole group. Empty if the use is unknown. */
export function useText(use: DiskUse | undefined): string {
  if (!use) return "";
  const holders = [use, ...use.groups];
  const mounts = [...new Set(holders.flatMap((holder) => holder.mounts))];
  const groups = use.groups.map(({ name, isInactive }) => (isInactive ? `${name} (inactive)` : name));
  const contents = [
    use.boot && "boot",
    holders.some(({ swap }) => swap) && "swap",
    listSome(mounts, MOST_MOUNTS),
  ];
  return [groups.join(", "), contents.filter(Boolean).join(", ")].filter(Boolean).join(": ");
}

export function useWarnings(use: HostUse | undefined): Warning[] {
  const unplaced = use?.groups.filter((group) => group.unplaced.length > 0) ?? [];
  const causes = [
    ...(use?.failures ?? []),
    ...unplaced
      .slice(0, 3)
      .map(
        ({ name, unplaced: [first = ""] }) =>
          `${name} has disks under names such as ${first}, which lead to no device file`,
      ),
  ];
  if (causes.length === 0) return [];
  const extent = use?.disks.size === 0 ? "unknown" : "partly unknown";
  return [
    { code: "not-read", summary: `The use of the disks is ${extent}, since ${causes.join("; and ")}.` },
  ];
}
