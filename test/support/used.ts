import { useReads } from "../../src/scsimgr/reads.js";
import { disk, sampleHost, tune } from "./in-memory.js";

// Hosts whose disks have a use.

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
