import fc from "fast-check";
import { expect, test } from "vitest";
import { requireResetsToBoot } from "../../src/apply/post-apply-checks.js";
import { verify } from "../../src/apply/run/verify.js";
import { formatSnapshot, parseSnapshot } from "../../src/host/snapshot/format.js";
import { snapshotHost } from "../../src/host/snapshot/host.js";
import { recordSnapshot } from "../../src/observe/record.js";
import { needsOfRecord } from "../../src/plan/needs.js";
import { planRevert, requireNoConflict } from "../../src/plan/revert/revert.js";
import { differencesSincePlan } from "../../src/plan/safety/stale.js";
import { importYaml } from "../../src/report/import/yaml.js";
import { deviceFile, portId } from "../../src/sim/devices.js";
import { reboot } from "../../src/sim/events.js";
import { mayWrite, runProgram } from "../../src/sim/programs.js";
import { formatSimState } from "../../src/sim/sim-file.js";
import { twinOf } from "../../src/sim/twin.js";
import {
  currentValue,
  emptyStore,
  endpointHolder,
  inheritedValue,
  lunHolder,
  pathHolder,
} from "../../src/sim/values.js";
import { getOrAdd } from "../../src/util/grouping.js";
import {
  commandsOf,
  desiredOfFile,
  lunGetsIo,
  memoryHost,
  planOver,
  readWhole,
  runAll,
  visibleState,
} from "../support/in-memory.js";
import {
  cleanResets,
  randomFile,
  randomHost,
  SEEDED,
  withoutUnseenOverrides,
  withReadableIdentifiers,
} from "../support/random.js";
import { TestClock } from "../support/test-clock.js";

const ATTRIBUTES = ["max_q_depth", "esd_secs", "leg_mpath_enable", "alias", "load_bal_policy"];

/** The simulator's own word on what each LUN, lunpath and port runs. */
function running(state) {
  const values = (owner, holder, names) =>
    names.map((name) => [`${owner} ${name}`, currentValue(holder, name)]);
  return new Map(
    state.luns.flatMap((lun) => [
      ...values(deviceFile(lun), lunHolder(state, lun), lun.unreadable ? [] : ATTRIBUTES),
      ...(lun.gone ? [] : lun.paths).flatMap((path) => [
        ...values(`${deviceFile(lun)}@${path.address}`, pathHolder(state, path), ["wrr_path_weight"]),
        ...values(`@${portId(path)}`, endpointHolder(state, "ports", portId(path)), [
          "tport_max_qdepth",
          "tport_qdepth_enable",
        ]),
      ]),
    ]),
  );
}

/** Most properties draw the same files, since they share a seed. */
const parsedFiles = new Map();

function forAll(check, host = randomHost()) {
  return fc.assert(
    fc.asyncProperty(host, randomFile, fc.nat(), async (original, drawn, number) => {
      const file = withReadableIdentifiers(drawn, original);
      const state = structuredClone(original);
      const text = JSON.stringify(file);
      const desired = getOrAdd(parsedFiles, text, () => desiredOfFile(text));
      await check({ state, file, desired, number, plan: await planOver(memoryHost(state), desired) });
    }),
    SEEDED,
  );
}

test("one apply converges, and its read-back agrees", () =>
  forAll(async ({ state, desired, plan }) => {
    expect(differencesSincePlan(plan.operations, await readWhole(state))).toEqual([]);
    runAll(state, plan);
    expect(verify(await readWhole(state), plan.operations).flatMap(({ misses }) => misses)).toEqual([]);
    const after = await readWhole(state);
    try {
      requireResetsToBoot(after, plan.operations);
    } catch {
      // Apply then fails, which it may only where a reset leaves a value.
      return void expect(state.switches.resetLeaves).toMatch(/^saved/);
    }
    expect(commandsOf(await planOver(memoryHost(state), desired))).toEqual([]);
  }));

test("the last entry for a LUN gets its way", () =>
  forAll(({ state, file, plan }) => {
    const last = file.luns?.at(-1);
    if (!last?.match.device) return;
    runAll(state, plan);
    const lun = state.luns[Number(last.match.device.slice(4))];
    const saved = Object.entries(last.saved ?? {}).filter(([, value]) => value !== "default");
    expect(lun.values.saved).toMatchObject(Object.fromEntries(saved));
    for (const [name, value] of Object.entries(last.runtime ?? {}))
      expect(currentValue(lunHolder(state, lun), name)).toBe(value);
    if (last.state) expect(lun.disabled).toBe(last.state === "disabled");
  }));

test.each(["answers", "refused"])(
  "no LUN runs with a third value on the way (a disabled path's read: %s)",
  (disabledPathRead) =>
    forAll(
      ({ state, plan: { operations } }) => {
        const first = running(state);
        const between = operations.map(({ argv }) => runProgram(state, argv) && running(state));
        const last = running(state);
        for (const [index, values] of between.entries()) {
          // The one exception: the moment between the saved and the runtime value of one attribute.
          const [step, next] = operations.slice(index);
          const isPair =
            step.verb === "save_attr" &&
            next?.verb === "set_attr" &&
            JSON.stringify(step.object) === JSON.stringify(next.object);
          const exempt = isPair ? next.changes.map(({ attribute }) => attribute) : [];
          const thirdValues = [...values].filter(
            ([key, value]) =>
              value !== first.get(key) && value !== last.get(key) && !exempt.includes(key.split(" ")[1]),
          );
          expect(thirdValues, `after step ${index + 1}`).toEqual([]);
        }
      },
      randomHost().map((state) => ({ ...state, switches: { ...state.switches, disabledPathRead } })),
    ),
);

test("no LUN loses its last usable path unless that step or one before it is marked", () =>
  forAll(({ state, plan }) => {
    // Whether a disabled path would work cannot be planned; apply reads the paths again for that.
    for (const path of state.luns.flatMap((lun) => lun.paths))
      if (path.disabled && path.condition === "failed") path.condition = "active";
    const ends = structuredClone(state);
    runAll(ends, plan);
    const marked = new Set();
    // A path that only some lists show counts as dead, so the mark of its LUN may stand on a later step.
    const getsIo = (lun) =>
      lunGetsIo(state, { ...lun, paths: lun.paths.filter((path) => !path.missingFrom) });
    for (const { argv, risks, object, lunsAtRisk = [object] } of plan.operations) {
      if (risks.includes("last-path")) for (const { device } of lunsAtRisk) marked.add(device);
      const before = state.luns.map(getsIo);
      runProgram(state, argv);
      for (const [index, lun] of state.luns.entries())
        if (before[index] && !lunGetsIo(state, lun) && !ends.luns[index].disabled && !lun.unreadable)
          expect(marked, argv.join(" ")).toContain(deviceFile(lun));
    }
  }));

test("plan never writes", () =>
  forAll(async ({ state, desired }) => {
    const [before, host] = [structuredClone(state), memoryHost(state)];
    await planOver(host, desired);
    expect(host.calls.filter(mayWrite)).toEqual([]);
    expect(state).toEqual(before);
  }));

test("a twin plans the same as its host, and goes where its host goes", () =>
  forAll(async ({ state, desired, plan }) => {
    const twin = JSON.parse(formatSimState(twinOf(await readWhole(state))));
    twin.switches.identifierWording = state.switches.identifierWording;
    expect(await planOver(memoryHost(twin), desired)).toEqual(plan);
    if (state.switches.resetLeaves?.startsWith("saved")) return;
    for (const host of [twin, state]) {
      runAll(host, plan);
      reboot(host);
    }
    expect(running(twin)).toEqual(running(state));
  }));

test("a snapshot plans the same as its live host", () =>
  forAll(async ({ state, desired, plan }) => {
    const text = formatSnapshot(
      (await recordSnapshot(memoryHost(state), needsOfRecord(desired), new TestClock())).snapshot,
    );
    const recorded = await planOver(snapshotHost(parseSnapshot(text, "file")), desired);
    // Without the bulk read it lacks the paths that the file gives no value, and says so.
    if (
      recorded.warningDetails.some(
        ({ code, summary }) => code === "not-read" && summary.includes("undeclared"),
      )
    )
      expect(state.switches.bulkPathRead).toBe("refused");
    else expect(recorded).toEqual(plan);
  }));

async function revert(state, operations) {
  const steps = operations.map((operation) => ({ operation, result: { outcome: "unknown" } }));
  const revertPlan = planRevert(steps, await readWhole(state));
  requireNoConflict(revertPlan);
  runAll(state, revertPlan);
  // A held value does not show, so only a journal can tell that it is undone.
  const visible = steps.filter(({ operation }) => operation.verb !== "set_attr");
  // Nor does a dead path show whether a disable of unknown outcome is undone.
  const settled = visible.map(({ operation }) => ({ operation, result: { outcome: "done" } }));
  return planRevert(settled, await readWhole(state));
}

test("apply and then revert restores every current and saved value, however far apply got", () =>
  forAll(async ({ state, plan, number }) => {
    const before = visibleState(state);
    const ran =
      number % 2 === 0 ? plan.operations : plan.operations.slice(0, number % (plan.operations.length + 1));
    runAll(state, { operations: ran });
    expect(commandsOf(await revert(state, plan.operations))).toEqual([]);
    expect(visibleState(state)).toBe(before);
  }, cleanResets));

test("revert restores what LUNs run whichever way the open questions fall", () =>
  forAll(async ({ state, plan }) => {
    const before = running(state);
    runAll(state, plan);
    await revert(state, plan.operations);
    expect(running(state)).toEqual(before);
  }));

async function imported(state) {
  return desiredOfFile(
    importYaml([{ sudo: false, notes: [], observed: await readWhole(state) }], "single").text,
  );
}

test("import and then plan is empty", () =>
  forAll(async ({ state }) => {
    const plan = await planOver(memoryHost(state), await imported(state));
    expect(commandsOf(plan)).toEqual([]);
    expect(plan.findings.filter(({ code }) => code === "unmanaged")).toEqual([]);
  }));

test("an import, applied to an untuned twin, reproduces the host", () =>
  forAll(async ({ state }) => {
    const twin = {
      ...structuredClone(state),
      global: { ...state.global, ...emptyStore() },
      scopes: { "/escsi/esdisk": emptyStore() },
      ports: undefined,
    };
    for (const lun of twin.luns)
      Object.assign(lun, { values: emptyStore(), stale: {}, disabled: false }).paths.forEach((path) =>
        Object.assign(path, { disabled: false, values: undefined }),
      );
    runAll(twin, await planOver(memoryHost(twin), await imported(state)));
    // The twin's LUNs have not been opened since, so they still lack what the host's took at their last open.
    for (const [index, lun] of twin.luns.entries()) {
      const holder = lunHolder(state, state.luns[index]);
      const waiting = Object.entries(lun.stale).filter(
        ([name]) => currentValue(holder, name) !== inheritedValue(holder, name),
      );
      lun.stale = Object.fromEntries(waiting);
    }
    expect(visibleState(twin)).toBe(visibleState(state));
    [twin, state].forEach(reboot);
    expect(visibleState(twin)).toBe(visibleState(state));
  }));

test("each operation names the LUNs whose running value it changes", () =>
  forAll(({ state, plan }) => {
    for (const { argv, luns, changes } of plan.operations) {
      const before = running(state);
      runProgram(state, argv);
      const changed = [...running(state)]
        .filter(([key, value]) => before.get(key) !== value)
        .flatMap(([key]) => key.split(/[ @]/)[0] || []);
      if (changes.length > 0 && !argv.includes("set_devid"))
        expect(luns.toSorted(), argv.join(" ")).toEqual([...new Set(changed)].sort());
    }
  }, cleanResets.map(withoutUnseenOverrides)));
