import type { SimState } from "../src/generated/sim-host.js";
import { createHost } from "../src/sim/create.js";
import { groupBy } from "../src/util/grouping.js";
import { COMMAND, type ScratchFolder } from "../test/support/scratch-folder.js";

export const scsicfg = (...args: string[]): string[] => [process.execPath, COMMAND, ...args];

/** Exactly that many disks, with four paths each, in groups of twenty. */
export function hostOf(luns: number, nodeName = `bench${process.pid}`): SimState {
  const state = createHost({ nodeName, disks: luns, pathsPerDisk: 4 });
  const disks = state.luns.slice(1, luns + 1);
  const volumeGroups = [...groupBy(disks, ({ instance }) => `vg${Math.ceil(instance / 20)}`)].map(
    ([name, some]) => ({
      name,
      disks: some.map(({ instance }) => `/dev/disk/disk${instance}`),
      mounts: [`/${name}`],
    }),
  );
  return { ...state, luns: disks, volumeGroups };
}

export const TUNING = `version: 1
scopes:
  - { driver: esdisk, saved: { path_fail_secs: 60 } }
  - { vendor: HP, product: OPEN-V, saved: { max_q_depth: 16, load_bal_policy: least_cmd_load } }
paths:
  - { match: { lun: { vendor: HP } }, state: enabled }
`;

export const EACH_LUN =
  "version: 1\nluns: [{ match: { vendor: [HP, NETAPP] }, saved: { max_q_depth: 16 } }]\n";

export function aliasesOf({ luns }: SimState): string {
  return `aliases:\n${luns.map(({ wwid, instance }) => `  ${wwid}: volume-${instance}\n`).join("")}`;
}

export async function record(space: ScratchFolder, state: SimState, file: string): Promise<void> {
  const { status, stderr } = await space
    .saveHost(state)
    .run("snapshot", "--target", "sim:host.json", "--out", file);
  if (status !== 0) throw new Error(stderr);
}
