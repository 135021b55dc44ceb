// With a part of a host's replies hidden, no verdict gets better than it is on the whole host.
import fc from "fast-check";
import { expect, test } from "vitest";
import { NOT_RECORDED } from "../../src/host/host.js";
import { formatSnapshot } from "../../src/host/snapshot/format.js";
import { recorderOf } from "../../src/host/snapshot/recorder.js";
import { problemsDuring } from "../../src/model/diagnostics.js";
import { observe } from "../../src/observe/observe.js";
import { needsOfRecord } from "../../src/plan/needs.js";
import { desiredOfFile, disk, memoryHost } from "../support/in-memory.js";
import { SEEDED } from "../support/random.js";
import { TestClock } from "../support/test-clock.js";
import { REFUSAL } from "../support/watched-host.js";
import { markedLuns, weighingFile, weighingHost } from "../support/weighing.js";
import { Workspace } from "../support/workspace.js";

const instance = fc.constantFrom(1, 2);
const side = fc.constantFrom(0, 1);
const hiding = fc.oneof(
  fc.record({ what: fc.constant("attributes"), instance }),
  fc.record({ what: fc.constant("policy"), instance }),
  fc.record({ what: fc.constantFrom("weight", "health", "lun_map"), instance, side }),
  fc.record({
    what: fc.constant("reply"),
    command: fc.constantFrom(
      "all_lpt|-H 0",
      "all_lun",
      "all_lun|get_attr -D",
      "lun_map$",
      "lun_map",
      "health",
      "ddr_list",
      "-N",
    ),
  }),
);

/** A snapshot of the host, as if it had not shown these parts. */
async function snapshotOf(whole, desired, hidings) {
  const state = structuredClone(whole);
  for (const { what, instance, side } of hidings) {
    if (what === "attributes") state.luns[instance].unreadable = true;
    if (what === "health" || what === "lun_map")
      (state.luns[instance].paths[side].missingFrom ??= []).push(what);
  }
  const hide = (argv, output, { what, instance, side, command }) => {
    const cutting = (pattern, rest = "") => ({
      ...output,
      stdout: output.stdout.replace(new RegExp(pattern), rest),
    });
    if (what === "policy")
      return cutting(`(LUN : ${disk(instance)}\\n[^]*?)name = load_bal_policy\\n.*\\n.*\\n.*\\n`, "$1");
    if (what === "reply" && new RegExp(command).test(argv.join(" ")))
      return { status: 1, stdout: "", stderr: NOT_RECORDED };
    if (what !== "weight") return output;
    const { address } = state.luns[instance].paths[side];
    return argv.includes(address)
      ? REFUSAL
      : cutting(`SCSI ATTRIBUTES FOR LUN PATH : ${address}\\n[^]*?(?=SCSI ATTR|$)`);
  };
  const recorder = recorderOf(
    memoryHost(state, (argv, output) => hidings.reduce((left, each) => hide(argv, left, each), output)),
    new TestClock(),
  );
  await problemsDuring(() => observe(recorder, { ...needsOfRecord(desired), otherPaths: "always" }));
  return formatSnapshot(await recorder.snapshot());
}

const CHECKS = { redundancy: [{ match: { product: "OPEN-V" }, paths: 2 }] };
const JUDGED = ["lun-unreachable", "low-redundancy", "path-unhealthy"];

async function verdictsOn(space, snapshot) {
  const target = `snapshot:${space.write("host.snapshot", snapshot)}`;
  const [[plan], [drift]] = [
    (await space.json("plan", "-t", target)).hosts,
    (await space.json("drift", "-t", target)).hosts,
  ];
  const named = (findings) =>
    findings
      .filter(({ code }) => JUDGED.includes(code))
      .flatMap(({ code, objects }) => objects.map((object) => `${code} ${object}`));
  return {
    isRefused: plan.status === "error",
    operations: plan.operations,
    risks: markedLuns(plan).map(({ device }) => device),
    findings: named(drift.findings),
    unjudged: named(drift.unjudged ?? []),
    differences: (drift.differences ?? []).map(
      ({ object, setting }) => `${object.path ?? object.device ?? object.scope} ${setting}`,
    ),
    warnings: drift.warnings.join(),
  };
}

test("no risk, dead LUN, failed check or difference turns into silence", { timeout: 3_600_000 }, async () => {
  const seen = { risks: 0, findings: 0, differences: 0 };
  const numRuns = Math.ceil(SEEDED.numRuns / 2);
  await fc.assert(
    fc.asyncProperty(
      weighingHost,
      weighingFile,
      fc.array(hiding, { minLength: 1, maxLength: 2 }),
      async (drawn, file, hidings) => {
        const state = { ...drawn, luns: drawn.luns.map((lun) => ({ ...lun, unreadable: false })) };
        const text = JSON.stringify({ ...file, checks: CHECKS });
        const [space, desired] = [new Workspace({ "scsicfg.yaml": text }), desiredOfFile(text)];
        const whole = await verdictsOn(space, await snapshotOf(state, desired, []));
        const part = await verdictsOn(space, await snapshotOf(state, desired, hidings));
        // An error is no silence.
        if (part.isRefused) return;

        expect(whole.findings.filter((each) => ![...part.findings, ...part.unjudged].includes(each))).toEqual(
          [],
        );
        const isWarnedOf = (difference) => part.warnings.includes(difference.split(" ")[0]);
        expect(
          whole.differences.filter((each) => !part.differences.includes(each) && !isWarnedOf(each)),
        ).toEqual([]);
        // A step that the plan passes over takes its risk with it.
        const hasStep = (step) => part.operations.some(({ argv }) => argv.join() === step.argv.join());
        if (whole.operations.every(hasStep))
          expect(whole.risks.filter((device) => !part.risks.includes(device))).toEqual([]);
        for (const kind of Object.keys(seen)) if (whole[kind].length > 0) seen[kind]++;
      },
    ),
    { ...SEEDED, numRuns, endOnFailure: true },
  );
  for (const [kind, runs] of Object.entries(seen)) expect(runs / numRuns, kind).toBeGreaterThan(0.1);
});
