import { useReads } from "../../src/scsimgr/reads.js";
import { disk, sampleHost, tune, withPaths } from "./in-memory.js";
import { fleetOf } from "./workspace.js";

// Hosts whose disks have a use, and their fabrics.

/** vgora has disk1 and disk3. vgpkg, which is inactive, has the closed disk2. */
export function hostWithGroups() {
  const state = tune(sampleHost(), `save_attr -D ${disk(3)} -a alias=redo-a`);
  state.volumeGroups.push(
    { name: "vgora", disks: ["/dev/disk/disk1", "/dev/disk/disk3"], mounts: ["/u01", "/oradata"] },
    { name: "vgpkg", manager: "lvm2", inactive: true, disks: ["/dev/disk/disk2"] },
  );
  return state;
}

export const readsUse = (argv) =>
  Object.values(useReads).some(({ words }) => words.join(" ") === argv.join(" "));

export const SUDO_REFUSAL = { status: 1, stdout: "", stderr: "sudo: a password is required\n" };

/** One port of each of the two fabrics of a sample host. */
export const FABRICS = 'fabrics: { A: "0x50060e8006d7f900", B: ["50:06:0e:80:06:d7:f9:01"] }';

/** Moves the paths of HBAs to other slots. */
export function withSlots(state, slots: Record<string, string>) {
  for (const path of state.luns.flatMap(({ paths }) => paths))
    path.address = path.address.replace(/^[^.]+/, (hba) => slots[hba] ?? hba);
  return state;
}

/** Gives disk2 a further path, through a Fibre Channel HBA that reaches no port of `FABRICS`. */
export function withStrayHba(state) {
  const [like] = state.luns[2].paths;
  state.luns[2].paths.push({
    ...like,
    address: "0/7/1/0.0x50060e8006d7f9aa.0x4002000000000000",
    instance: 900,
  });
  return state;
}

/** Twelve hosts with groups. db02 has lost fabric A for the disks of vgora. */
export function twelveHosts(yaml = "") {
  const hosts = Object.fromEntries(
    Array.from({ length: 12 }, (_, index) => [`db${String(index + 1).padStart(2, "0")}`, hostWithGroups()]),
  );
  for (const instance of [1, 3]) withPaths(hosts.db02, instance, [0, 2], { condition: "failed" });
  return fleetOf(`${FABRICS}\naliases: { disk3: redo-a }\n${yaml}`, hosts);
}

export const FABRIC_B_DOWN = "paths: [{ match: { fabric: B }, state: disabled, reason: Switch firmware }]";
