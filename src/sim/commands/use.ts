import type { SimGroup, SimLun, SimState } from "../../generated/sim-host.js";
import { deviceFile, Refusal } from "../devices.js";

// The programs that say what disks are used for.

const groupsOf = ({ volumeGroups = [] }: SimState, ...managers: SimGroup["manager"][]): SimGroup[] =>
  volumeGroups.filter(({ manager = "lvm" }) => managers.includes(manager));

const lines = (rows: string[]): string => rows.map((row) => `${row}\n`).join("");

function requireArguments(args: string[], simulated: string): void {
  if (args.join(" ") !== simulated) throw new Refusal(`only the arguments "${simulated}" are simulated`);
}

function volumeFile({ name, manager }: SimGroup, number: number): string {
  return manager === "vxvm" ? `/dev/vx/dsk/${name}/vol${number}` : `/dev/${name}/lvol${number}`;
}

const activeGroups = ({ volumeGroups = [] }: SimState): SimGroup[] =>
  volumeGroups.filter(({ inactive }) => !inactive);
const blockFile = (lun: SimLun): string => deviceFile(lun).replace("/rdisk/", "/disk/");

export function strings(state: SimState, [file = ""]: string[]): string {
  const groups =
    file === "/etc/lvmtab" ? groupsOf(state, "lvm") : file === "/etc/lvmtab_p" ? groupsOf(state, "lvm2") : [];
  if (groups.length === 0) throw new Refusal(`${file}: No such file or directory`);
  return lines(groups.flatMap(({ name, disks }) => [`/dev/${name}`, "Q7x@", ...disks]));
}

export function vgdisplay(state: SimState, args: string[]): string {
  requireArguments(args, "-v -F");
  const groups = groupsOf(state, "lvm", "lvm2");
  if (groups.length === 0) throw new Refusal("there is no volume group");
  return lines(
    groups.flatMap(({ name, inactive, disks }) =>
      inactive
        ? `vg_name=/dev/${name}:vg_status=deactivated`
        : [
            `vg_name=/dev/${name}:vg_write_access=read,write:vg_status=available:cur_pv=${disks.length}`,
            `lv_name=/dev/${name}/lvol1:lv_status=available,syncd:used_pv=1`,
            ...disks.map((disk) => `pv_name=${disk}:pv_status=available:autoswitch=On`),
          ],
    ),
  );
}

export const hasVxvm = (state: SimState): boolean => groupsOf(state, "vxvm").length > 0;

export function vxdisk(state: SimState, args: string[]): string {
  requireArguments(args, "list");
  const rows = groupsOf(state, "lvm", "lvm2", "vxvm").flatMap(({ name, manager, inactive, disks }) =>
    disks.map((disk, index) => {
      const owner = inactive ? `- (${name})` : `${name}0${index + 1} ${name}`;
      return `${disk.replace(/.*\//, "").padEnd(12)} ${manager === "vxvm" ? `auto:cdsdisk ${owner} online` : "auto:LVM - - LVM"}`;
    }),
  );
  return lines(["DEVICE       TYPE            DISK         GROUP        STATUS", ...rows]);
}

export function mount(state: SimState, args: string[]): string {
  requireArguments(args, "-v");
  const row = (device: string, directory: string): string =>
    `${device} on ${directory} type vxfs log on Mon Jan  5 06:00:00 2026`;
  return lines([
    ...activeGroups(state).flatMap((group) =>
      (group.mounts ?? []).map((directory, index) => row(volumeFile(group, index + 2), directory)),
    ),
    ...state.luns.flatMap((lun) => (lun.mounts ?? []).map((directory) => row(blockFile(lun), directory))),
    "-hosts on /net type autofs ignore,indirect on Mon Jan  5 06:00:00 2026",
  ]);
}

export function swapinfo(state: SimState, args: string[]): string {
  requireArguments(args, "-dt");
  const devices = [
    ...activeGroups(state).flatMap((group) => (group.swap ? volumeFile(group, 1) : [])),
    ...state.luns.flatMap((lun) => (lun.swap ? blockFile(lun) : [])),
  ];
  return lines([
    "             Kb      Kb      Kb   PCT              Kb",
    "TYPE      AVAIL    USED    FREE  USED   START RESERVE  PRI  NAME",
    ...devices.map((device) => `dev     4194304       0 4194304    0%       0       -    1  ${device}`),
  ]);
}

export function setboot({ luns }: SimState, args: string[]): string {
  requireArguments(args, "");
  const places = luns
    .filter(({ boot }) => boot)
    .map((lun) => ` ${lun.paths[0]?.address ?? "0/0"} (${deviceFile(lun)})`);
  const rows = ["Primary", "HA Alternate", "Alternate"].map(
    (kind, index) => `${kind} bootpath :${places[index] ?? ""}`,
  );
  return lines([...rows, "", "Autoboot is ON (enabled)"]);
}

export function listLegacyFiles({ luns }: SimState): string {
  const rows = luns.flatMap((lun) =>
    (lun.legacyFiles ?? []).map(
      (file, index) => `${(index === 0 ? deviceFile(lun) : "").padEnd(24)} ${file}`,
    ),
  );
  return lines(["Persistent DSF           Legacy DSF(s)", "=".repeat(40), ...rows]);
}
