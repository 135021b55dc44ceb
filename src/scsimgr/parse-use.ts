import { groupName, type ListedGroup, type UseResults } from "../model/use.js";
import type { ReplyParser } from "./parser.js";

// Reads the replies that say what disks are used for.

/** A parser that gathers into `result`. `take` says whether it understood the line. */
function gathering<Result>(
  result: Result,
  take: (line: string, result: Result) => boolean,
): ReplyParser<Result> {
  return { take: (line) => take(line.trimEnd(), result), finish: () => result };
}

/** Reads `strings /etc/lvmtab`: each group, then its disks. Other lines are binary ids that happen to be printable. */
export const lvmtabParser = (): ReplyParser<ListedGroup[]> =>
  gathering<ListedGroup[]>([], (line, groups) => {
    if (/^\/dev\/[^/\s]+$/.test(line)) groups.push({ name: groupName(line), disks: [] });
    else if (/^\/dev\/\S+$/.test(line)) groups.at(-1)?.disks.push(line);
    else return false;
    return true;
  });

/** Reads `vgdisplay -v -F`. */
export const vgdisplayParser = (): ReplyParser<ListedGroup[]> =>
  gathering<ListedGroup[]>([], (line, groups) => {
    if (!/^\w+=/.test(line)) return false;
    const row = new Map(line.split(":").map((field) => field.split("=") as [string, string]));
    const [name, disks] = [row.get("vg_name"), row.get("pv_name")];
    if (name !== undefined)
      groups.push({ name: groupName(name), disks: [], isInactive: row.get("vg_status") === "deactivated" });
    else if (disks !== undefined && !row.has("pvg_name")) groups.at(-1)?.disks.push(...disks.split(","));
    return true;
  });

/** VxVM leaves the folder out. An enclosure's own name for a disk stays as it is. */
function vxvmFile(name: string): string {
  if (/^disk\d+(_p\d+)?$/.test(name)) return `/dev/disk/${name}`;
  return /^c\d+t\d+d\d+(s\d+)?$/.test(name) ? `/dev/dsk/${name}` : name;
}

/** Reads `vxdisk list`, whose columns are DEVICE, TYPE, DISK, GROUP and STATUS. */
export const vxdiskParser = (): ReplyParser<ListedGroup[]> =>
  gathering<ListedGroup[]>([], (line, groups) => {
    const [, device, name] =
      /^(\S+)\s+(?:-|[a-z]+(?::\S+)?)\s+\S+\s+([\w.+()-]+)\s+(?:LVM|[a-z])/.exec(line) ?? [];
    if (device === undefined || name === undefined || device.endsWith(":")) return line.startsWith("DEVICE");
    const disk = device === "-" ? /\bwas:(\S+)/.exec(line)?.[1] : device;
    if (name !== "-")
      groups.push({
        name: name.replace(/[()]/g, ""),
        disks: disk === undefined ? [] : [vxvmFile(disk)],
        isInactive: name.startsWith("("),
      });
    return true;
  });

/** Reads `mount -v`. */
export const mountParser = (): ReplyParser<UseResults["mounts"]> =>
  gathering<UseResults["mounts"]>([], (line, mounts) => {
    const [, device, directory] = /^(\S+) on (\/.*?) type /.exec(line) ?? [];
    if (device === undefined || directory === undefined) return false;
    if (device.startsWith("/dev/")) mounts.push({ device, directory });
    return true;
  });

/** Reads `swapinfo -dt`. Its columns can run together, so only a row's two ends count. */
export const swapParser = (): ReplyParser<string[]> =>
  gathering<string[]>([], (line, devices) => {
    devices.push(...(/^dev.*?(\/dev\/\S+)$/.exec(line)?.slice(1) ?? []));
    return /^(Kb|TYPE|dev|total)/.test(line);
  });

/** Reads `setboot`. */
export const bootPathParser = (): ReplyParser<string[]> =>
  gathering<string[]>([], (line, places) => {
    const row = /bootpath\s*:\s*(\S+)?(?:.*\((\/dev\/[^)]+)\))?/i.exec(line);
    const place = row?.[2] ?? row?.[1];
    if (place !== undefined) places.push(place);
    return row !== null;
  });

/** Reads `ioscan -m dsf`. A line that starts with a legacy file goes on with the row above it. */
export function legacyFileParser(): ReplyParser<Map<string, string>> {
  let persistent = "";
  return gathering(new Map<string, string>(), (line, files) => {
    if (!line.startsWith("/dev/")) return /^(Persistent|=+$)/.test(line);
    for (const file of line.split(/\s+/)) {
      if (/^\/dev\/(r?dsk|rmt|rac|rscsi)\//.test(file)) files.set(file, persistent);
      else persistent = file;
    }
    return true;
  });
}
