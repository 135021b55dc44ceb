import type { SimLun, SimPath, SimState } from "../../generated/sim-host.js";
import { adapterPath, carriesIo, deviceFiles, Refusal, virtualPath } from "../devices.js";
import { listLegacyFiles } from "./use.js";

const PATH_HEALTH = {
  active: "online",
  standby: "standby",
  failed: "offline",
  unauthenticated: "unusable",
  testing: "testing",
};

function pathHealth(path: SimPath): string {
  return path.disabled ? "disabled" : PATH_HEALTH[path.condition];
}

function lunHealth({ disabled, paths }: SimLun): string {
  if (disabled) return "disabled";
  if (!paths.some(carriesIo)) return "offline";
  return paths.every(carriesIo) ? "online" : "limited";
}

function row(kind: string, instance: number, ...columns: string[]): string {
  return `${kind.padEnd(7)} ${String(instance).padStart(4)}  ${columns.join("  ")}\n`;
}

function table(heads: string, rows: string[]): string {
  return `${heads}\n${"=".repeat(heads.length)}\n${rows.join("")}`;
}

function listLuns(luns: SimLun[]): string {
  const rows = luns
    .filter((lun) => !lun.unlisted)
    .map((lun) => {
      const description = lun.vendor.padEnd(8) + lun.product;
      const paths = lun.paths.map((path) => `             ${path.address}\n`).join("");
      const head = row(
        lun.class,
        lun.instance,
        virtualPath(lun),
        lun.driver,
        lun.gone ? "NO_HW     " : "CLAIMED   ",
        "DEVICE     ",
        lunHealth(lun),
        description,
      );
      return `${head}${paths}                      ${deviceFiles(lun).toSorted().join("   ")}\n`;
    });
  return table("Class     I  Lun H/W Path  Driver  S/W State   H/W Type     Health  Description", rows);
}

function listHealth(luns: SimLun[], withPaths: boolean): string {
  const paths = withPaths
    ? luns.flatMap((lun) => lun.paths).filter((path) => !path.missingFrom?.includes("health"))
    : [];
  const adapters = [...new Set(paths.map(adapterPath))];
  return table("Class     I  H/W Path  health", [
    ...adapters.map((adapter, instance) => row("fc", instance, adapter, "online")),
    ...paths.map((path) => row("lunpath", path.instance, path.address, pathHealth(path))),
    ...luns.map((lun) => row(lun.class, lun.instance, virtualPath(lun), lunHealth(lun))),
  ]);
}

export function ioscan(state: SimState, [option, subject, file, ...rest]: string[]): string {
  const luns = file === undefined ? state.luns : state.luns.filter((lun) => deviceFiles(lun).includes(file));
  if (rest.length === 0 && option === "-m" && subject === "lun") return listLuns(luns);
  if (rest.length === 0 && option === "-P" && subject === "health")
    return listHealth(luns, file === undefined);
  if (file === undefined && option === "-m" && subject === "dsf") return listLegacyFiles(state);
  throw new Refusal("only `-m lun`, `-m dsf` and `-P health` are simulated");
}
