// Peak memory at the limits.
import { DRIFT_FORMATS, PLAN_FORMATS } from "../src/api/settings.js";
import { commandLine } from "../src/scsimgr/quoting.js";
import { ScratchFolder } from "../test/support/scratch-folder.js";
import { aliasesOf, hostOf, record, scsicfg, TUNING } from "./hosts.js";
import type { Row } from "./measure.js";

const PEAK =
  'process.on("exit", () => require("node:fs").writeFileSync("peak", String(process.resourceUsage().maxRSS)));';

export async function peakOf(
  space: ScratchFolder,
  args: string[],
  status: number,
): Promise<{ megabytes: number; seconds: number }> {
  const start = performance.now();
  const command = commandLine(scsicfg(...args).toSpliced(1, 0, `--require=${space.write("peak.cjs", PEAK)}`));
  const finished = await space.shell(`exec ${command} > output`);
  if (finished.status !== status) throw new Error(`${args.join(" ")}: ${finished.stderr.slice(-2000)}`);
  return {
    megabytes: Math.round(Number(space.read("peak")) / 1024),
    seconds: (performance.now() - start) / 1000,
  };
}

export function memoryRow(work: string, megabytes: number, most: number, detail = ""): Row {
  return {
    work,
    measured: `${megabytes} MB${detail}`,
    target: { text: `at most ${most} MB`, met: megabytes <= most },
  };
}

export async function everyPathDisabled(): Promise<Row[]> {
  const state = hostOf(16_384);
  const paths = "  - { match: { hba: [0/2/1/0, 0/4/1/0] }, state: disabled }\n";
  const space = new ScratchFolder({ "scsicfg.yaml": `${TUNING}${paths}${aliasesOf(state)}` });
  await record(space, state, "ascii.snapshot");
  for (const { values, instance } of state.luns) values.running.alias = `Köln 東京 ${instance}`;
  await record(space, state, "other.snapshot");
  const rows: Row[] = [];
  for (const [command, formats, snapshot] of [
    ["plan", PLAN_FORMATS, "ascii"],
    ["drift", DRIFT_FORMATS, "ascii"],
    ["plan", ["text", "json"], "other"],
  ] as const) {
    const peaks: [string, number][] = [];
    for (const format of formats) {
      const args = [command, "--target", `snapshot:${snapshot}.snapshot`, "--format", format];
      const { megabytes } = await (command === "plan"
        ? peakOf(space, [...args, "--allow", "last-path"], 0)
        : peakOf(space, args, format === "nagios" ? 1 : 2));
      peaks.push([format, megabytes]);
    }
    const detail = ` (${peaks.map((peak) => peak.join(" ")).join(", ")})`;
    const work = `Peak memory of \`${command}\` at 16,384 LUNs, with an alias for each and every path disabled${snapshot === "ascii" ? "" : ", where no old alias is ASCII"}`;
    rows.push(memoryRow(work, Math.max(...peaks.map(([, peak]) => peak)), 400, detail));
  }
  return rows;
}

export async function largestFiles(): Promise<Row[]> {
  const space = new ScratchFolder();
  const many = (amount: number, line: (index: number) => string): string =>
    Array.from({ length: amount }, (_, index) => line(index)).join("");
  const validate = (text: string, status: number): ReturnType<typeof peakOf> =>
    peakOf(space, ["validate", "-f", space.write("large.yaml", `version: 1\n${text}`)], status);
  const refused = await validate(`x-a: [${"a,".repeat(7_000_000)}]`, 1);
  const peaks: number[] = [];
  for (const [text, status] of [
    [`aliases:\n${many(749_000, (index) => ` disk${index}: a${index}\n`)}`, 0],
    [`luns:\n${"- match: {device: disk1}\n".repeat(299_000)}`, 0],
    [`x-a: [${"{},".repeat(1_499_000)}]`, 0],
    [`luns: [{ match: { device: [${"a,".repeat(1_499_000)}] } }]`, 1],
    [`x-a: [${",".repeat(249_000)}]`, 1],
  ] as const)
    peaks.push((await validate(text, status)).megabytes);
  return [
    {
      work: "Refusing a YAML file of 7 million values",
      measured: `${refused.seconds.toFixed(1)} s, ${refused.megabytes} MB`,
    },
    memoryRow(
      "Peak memory of `validate` on five kinds of file just under the limits",
      Math.max(...peaks),
      1024,
    ),
  ];
}
