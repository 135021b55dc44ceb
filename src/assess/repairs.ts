// The commands that a person may want to run after a disk was replaced, or where only standby paths are left.
// scsicfg never runs them: one rescans the hardware, and the other changes the array for every host.
import { isUsable, usablePaths } from "../model/io.js";
import { targetPathOf } from "../model/names/addresses.js";
import { devicesOf, type LunView, type PathView } from "../model/observed.js";
import { lunSelector } from "../objects/lun.js";
import { commandLine } from "../scsimgr/quoting.js";
import { groupBy } from "../util/grouping.js";
import { listSome } from "../util/text.js";

export interface Advice {
  message: string;
  hint: string;
}

const isUnauthenticated = ({ condition, disabled }: PathView): boolean =>
  condition === "unauthenticated" && !disabled;
const replacing = (...selector: string[]): string =>
  commandLine(["scsimgr", "replace_wwid", ...selector, "dsf"]);

const DEVICE_FILES =
  "In the command below, the keyword `dsf` gives the new disk the old one's device file; without it, the new disk gets another. A legacy file (/dev/rdsk) that was open also needs closing, and then `replace_leg_dsf -D FILE`.";
const STILL_ANSWERS =
  "The old disk still answers on other paths, so check the zoning first, and leave out `dsf` if that disk is to stay in use.";

const FILES_MAY_CHANGE =
  "HP's white paper says that the command for a target path cannot pass device files on. To be sure of keeping them, run `replace_wwid -D FILE dsf` for each LUN instead.";

/** The target paths behind which several disks stand, and another disk answers for each. */
export function replacedTargetPaths(luns: LunView[]): Set<string> {
  if (!luns.some(({ paths }) => paths.some(isUnauthenticated))) return new Set();
  const paths = luns.flatMap((lun) => (lun.isDisk && !lun.gone ? lun.paths : []));
  const behind = [...groupBy(paths, ({ address }) => targetPathOf(address))];
  return new Set(
    behind.flatMap(([targetPath, all]) => (all.length > 1 && all.every(isUnauthenticated) ? targetPath : [])),
  );
}

/** For an unauthenticated path: the command for its whole target path, for its LUN, or for single paths. */
export function replacementAdvice(lun: LunView, { address }: PathView, replaced: Set<string>): Advice {
  const stillAnswers = lun.paths.some(isUsable);
  const advice = (message: string, commands: string[], caveat = ""): Advice => ({
    message,
    hint: [
      stillAnswers && STILL_ANSWERS,
      DEVICE_FILES,
      caveat,
      `If the replacement was meant, accept it with: ${commands.join("; ")}`,
    ]
      .filter(Boolean)
      .join(" "),
  });
  const targetPath = targetPathOf(address);
  if (replaced.has(targetPath)) {
    const message = `All paths behind the target path ${targetPath} are unauthenticated, since other disks answer on them`;
    return advice(
      stillAnswers ? `${message} than on their LUNs' other paths` : message,
      [replacing("-H", targetPath)],
      FILES_MAY_CHANGE,
    );
  }
  const paths = lun.paths.filter(
    (path) => isUnauthenticated(path) && !replaced.has(targetPathOf(path.address)),
  );
  return advice(
    `Paths to ${lun.device} are unauthenticated, since another disk answers on them`,
    paths.length > 1 && !stillAnswers
      ? [replacing(...lunSelector(lun.device))]
      : paths.map((path) => replacing("-H", path.address)),
  );
}

export function hasOnlyStandbyPaths(lun: LunView): boolean {
  const usable = usablePaths(lun);
  return !lun.disabled && usable.length > 0 && usable.every(({ condition }) => condition === "standby");
}

export function activationHint({ device }: LunView): string {
  const command = commandLine(["scsimgr", "activate", ...lunSelector(device)]);
  return `An array with explicit asymmetric access can make standby paths active. That holds for all its hosts, and a second call undoes it, so run this once for each such LUN, on one host: ${command}`;
}

/** The disk that has taken a gone one's paths or, if it has none left, the newest disks. Only the first kind is sure. */
export type SuccessorFinder = (old: LunView) => { luns: LunView[]; isSure: boolean };

export function successorsAmong(all: LunView[]): SuccessorFinder {
  const number = ({ hardwarePath }: LunView): number => Number(hardwarePath.split("/").at(-1));
  const newestFirst = all.some(({ gone }) => gone)
    ? all.filter(({ gone }) => !gone).sort((a, b) => number(b) - number(a))
    : [];
  const owners = new Map(newestFirst.flatMap((lun) => lun.paths.map(({ address }) => [address, lun])));
  const pathless = all.filter(({ gone, paths }) => gone && paths.length === 0);
  return (old) => {
    const sharing = old.paths.flatMap(({ address }) => owners.get(address) ?? []);
    if (old.paths.length > 0) return { luns: sharing.slice(0, 1), isSure: true };
    const newer = newestFirst.filter((lun) => lun.class === old.class && number(lun) > number(old));
    return { luns: newer.slice(0, pathless.filter((lun) => lun.class === old.class).length), isSure: false };
  };
}

/** For a LUN that is gone. `message` follows "A LUN". */
export function goneAdvice(old: LunView, successorOf: SuccessorFinder): Advice {
  const { luns, isSure } = successorOf(old);
  const [first] = luns;
  if (first) {
    const isClear = isSure || (luns.length === 1 && !first.open);
    const files = isClear ? ["-d", old.device, "-n", first.device] : ["-d", "OLD_FILE", "-n", "NEW_FILE"];
    return {
      message: `is gone (NO_HW), and ${listSome(devicesOf(luns), 4)} ${isSure ? "has" : "may have"} taken its place`,
      // This is HP's step after `replace_wwid` without `dsf`.
      hint: `Keep the device files of both. Check the new disk's WWID at the array. If it replaces the old disk, give it the old file with: ${commandLine(["io_redirect_dsf", ...files])}`,
    };
  }
  const message = "is gone (NO_HW)";
  if (old.open) return { message, hint: "Something still has it open. Present it to the host again." };
  if (old.paths.some(({ disabled }) => disabled))
    return { message, hint: "It may still answer on its disabled paths. Enable them to find out." };
  return {
    message,
    hint: "Present it to the host again. If it is gone for good, and no new disk is to get its device file, remove it with rmsf.",
  };
}
