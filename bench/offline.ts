// The cases that need no connection.
import { ScratchFolder } from "../test/support/scratch-folder.js";
import { aliasesOf, hostOf, record, scsicfg, TUNING } from "./hosts.js";
import { atMost, race, type Contender, type Row } from "./measure.js";
import { memoryRow, peakOf } from "./memory.js";

export async function aliasForEveryLun(): Promise<Row[]> {
  const space = new ScratchFolder();
  const planOf = async (luns: number): Promise<Contender> => {
    const state = hostOf(luns);
    await record(space, state, `${luns}.snapshot`);
    space.write(`${luns}.yaml`, TUNING + aliasesOf(state));
    return { argv: scsicfg("plan", "-f", `${luns}.yaml`, "--target", `snapshot:${luns}.snapshot`) };
  };
  const { small, large } = await race(space, 5, { small: await planOf(1638), large: await planOf(16_384) });
  return [
    atMost("`plan` from a snapshot with an alias for every LUN, 16,384 / 1,638 LUNs", large, small, 11),
  ];
}

const CHECKS = `checks:
  redundancy: [{ match: { product: OPEN-V }, paths: 4, hbas: 2 }]
  port_queue: [{ target_port: ["0x50060e8006d7f900", "0x50060e8006d7f901"], limit: 2048 }]
  same_on_shared_luns: [alias, max_q_depth]
  every_product_declared: true
`;

export async function fleetDrift(): Promise<Row[]> {
  const space = new ScratchFolder();
  await record(space, hostOf(100, "template"), "template.snapshot");
  const template = space.read("template.snapshot");
  const driftOf = (hosts: number): Contender => {
    const names = Array.from({ length: hosts }, (_, index) => `db${index}`);
    for (const name of names) space.write(`snapshots/${name}.snapshot`, template.replace("template", name));
    space.write(
      `${hosts}.yaml`,
      `${TUNING}hosts:\n${names.map((name) => `  ${name}: { target: "ssh://${name}" }\n`).join("")}`,
    );
    return { argv: scsicfg("drift", "-f", `${hosts}.yaml`, "--target", "snapshot:snapshots"), status: 2 };
  };
  const contenders = { small: driftOf(20), large: driftOf(200) };
  space.write("checked.yaml", space.read("200.yaml") + CHECKS);
  const checked = ["drift", "-f", "checked.yaml", "--target", "snapshot:snapshots"];
  const whatIf = ["what-if", "-f", "200.yaml", "--target", "snapshot:snapshots"];
  const times = await race(space, 5, {
    ...contenders,
    checked: { argv: scsicfg(...checked), status: 2 },
    whatIf: { argv: scsicfg(...whatIf), status: 0 },
  });
  const peaks = [await peakOf(space, checked, 2), await peakOf(space, whatIf, 0)];
  return [
    atMost("`drift` from snapshots, 200 / 20 hosts of 100 LUNs", times.large, times.small, 11),
    atMost("`drift` with all four checks / without, on those 200 hosts", times.checked, times.large, 1.3),
    atMost("`what-if` with no option / that plain `drift`", times.whatIf, times.large, 1.3),
    memoryRow("Peak memory of those two", Math.max(...peaks.map(({ megabytes }) => megabytes)), 512),
  ];
}
