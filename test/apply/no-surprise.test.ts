// The two promises of docs/safety.md that only whole runs of the command can show.
import fc from "fast-check";
import { expect, test } from "vitest";
import { bareHost, simLun } from "../../src/sim/create.js";
import { deviceFile, getsIo } from "../../src/sim/devices.js";
import { reboot } from "../../src/sim/events.js";
import { mayWrite } from "../../src/sim/programs.js";
import { visibleState } from "../support/in-memory.js";
import { liveFleet, liveHost, movableClock } from "../support/live.js";
import {
  cleanResets,
  randomFile,
  SEEDED,
  withoutUnseenOverrides,
  withReadableIdentifiers,
} from "../support/random.js";
import { USES_REAL_SHELL } from "../support/suite.js";
import { REFUSAL } from "../support/watched-host.js";

/** Each run is of whole commands, so there are fewer, and a failure is shown as it was found. */
const FEW = {
  ...SEEDED,
  numRuns: Math.ceil(SEEDED.numRuns / (USES_REAL_SHELL ? 15 : 3)),
  endOnFailure: true,
};
const HBAS = ["0/2/1/0", "0/4/1/0"];

const path = fc.record({
  condition: fc.constantFrom("active", "active", "active", "standby", "failed"),
  disabled: fc.constantFrom(false, false, true),
});
const twoPathHost = fc
  .array(
    fc.record({
      class: fc.constantFrom("disk", "disk", "disk", "disk", "tape"),
      open: fc.boolean(),
      paths: fc.tuple(path, path),
    }),
    { minLength: 2, maxLength: 2 },
  )
  .map((luns) =>
    bareHost(
      "random",
      luns.map(({ paths, ...facts }, instance) =>
        simLun({
          ...facts,
          instance,
          wwid: `0x000000000000000${instance + 1}`,
          paths: paths.map((each, side) => ({
            ...each,
            instance: instance * 2 + side,
            address: `${HBAS[side]}.0x50.0x${instance}`,
          })),
        }),
      ),
    ),
  );
const fleetRun = fc.record({
  states: fc.array(twoPathHost, { minLength: 1, maxLength: 2 }),
  wanted: fc.constantFrom(["enabled", "disabled"], ["disabled", "enabled"], ["enabled", "enabled"]),
  allow: fc.constantFrom(true, true, true, false),
  rollback: fc.boolean(),
  saved: fc.boolean(),
  // What happens at each write.
  events: fc.array(
    fc.record({ refused: fc.nat(4).map((n) => n === 4), failedPath: fc.nat(7), slow: fc.boolean() }),
    { minLength: 12, maxLength: 12 },
  ),
});

/** Plays the events, and notes each step that takes a LUN's I/O although a reading that was due would have shown it. */
function watch(host, events, wait, isRollback) {
  const found = host.state.luns.map(getsIo);
  const losses: { device: string; rollback: boolean }[] = [];
  const failedUnseen = new Set();
  host.intercept = (argv, run) => {
    if (!mayWrite(argv)) return run();
    const { refused, failedPath, slow } = events.shift() ?? {};
    const before = host.state.luns.map(getsIo);
    const output = refused ? REFUSAL : run();
    for (const [index, lun] of host.state.luns.entries()) {
      const isOwnUndoing = isRollback() && !found[index];
      if (before[index] && !getsIo(lun) && !failedUnseen.has(lun) && !isOwnUndoing)
        losses.push({ device: deviceFile(lun), rollback: isRollback() });
    }
    const lun = host.state.luns[failedPath >> 1];
    if (lun) {
      lun.paths[failedPath % 2].condition = "failed";
      failedUnseen.add(lun);
    }
    if (slow) wait(31);
    // No reading is due between two disables that follow each other quickly.
    if (slow || refused || !argv.includes("disable")) failedUnseen.clear();
    return output;
  };
  return losses;
}

test("no step takes I/O from a LUN that was not accepted", { timeout: 3_600_000 }, async () => {
  const seen = { acceptedLoss: 0, stoppedMidway: 0, harmlessDisable: 0 };
  await fc.assert(
    fc.asyncProperty(fleetRun, async ({ states, wanted, allow, rollback, saved, events }) => {
      const paths = HBAS.map((hba, side) => ({ match: { hba }, state: wanted[side] }));
      const { hosts, space } = await liveFleet(
        structuredClone(states),
        `version: 1\nglobal: { saved: { max_lunid: 9 } }\npaths: ${JSON.stringify(paths)}`,
      );
      const wait = movableClock(space, ...hosts);
      const isRollback = () =>
        space
          .read("j")
          .match(/"type":"intent".*/g)
          .at(-1)
          .includes('"rollback":true');
      const script = [...events];
      const losses = hosts.map((host) => watch(host, script, wait, isRollback));
      if (saved) await space.run("plan", "--out", "plan.json");
      const flags = [
        saved ? "--plan=plan.json" : "--yes",
        ...(allow ? ["--allow=last-path"] : []),
        ...(rollback ? ["--rollback"] : []),
      ];
      const shown = JSON.parse(
        (await space.run("apply", ...flags, "--journal", "j", "--format", "json")).stdout,
      ).hosts;
      for (const host of hosts) host.stop();

      const marked = shown.map(({ operations }) =>
        operations.filter(({ risks }) => risks.includes("last-path")).map(({ object }) => object.device),
      );
      const blanket = !saved && marked.flat().length === 0;
      const unaccepted = losses.flatMap((ofHost, index) =>
        ofHost.filter(
          ({ device, rollback: undoing }) =>
            undoing || !allow || !(blanket || marked[index].includes(device)),
        ),
      );
      expect(unaccepted).toEqual([]);

      const errors = shown.flatMap((host) => host.errors);
      const hasWritten = (verb) => hosts.some(({ writes }) => writes.flat().includes(verb));
      if (losses.flat().length > 0) seen.acceptedLoss++;
      else if (hasWritten("disable")) seen.harmlessDisable++;
      if (
        hasWritten("save_attr") &&
        errors.some(({ code, summary }) => code === "risk-appeared" && summary.includes("last-path"))
      )
        seen.stoppedMidway++;
    }),
    FEW,
  );
  // Without these, an apply that never writes would pass.
  for (const [what, runs] of Object.entries(seen)) expect(runs / FEW.numRuns, what).toBeGreaterThan(0.04);
});

/** What a host shows now, once the widest scope has moved, which tells own values from inherited ones, and after a boot. */
function inDepth(state) {
  const [moved, booted] = [structuredClone(state), structuredClone(state)];
  Object.assign(moved.scopes["/escsi/esdisk"].running, { max_q_depth: "99", esd_secs: "99" });
  reboot(booted);
  return [state, moved, booted].map(visibleState);
}

const valueRun = fc.record({
  original: cleanResets.map(withoutUnseenOverrides),
  file: randomFile,
  held: fc.nat(3),
  refusedWrite: fc.nat(5),
  rollback: fc.boolean(),
});

test(
  "after a revert or a rollback, own and inherited values are as before, also after a reboot",
  { timeout: 3_600_000 },
  () =>
    fc.assert(
      fc.asyncProperty(valueRun, async ({ original, file, held, refusedWrite, rollback }) => {
        const luns = [
          ...(withReadableIdentifiers(file, original).luns ?? []).map((entry) => ({
            ...entry,
            state: undefined,
          })),
          { match: { device: `disk${held}` }, runtime: { max_q_depth: 8 } },
        ];
        const paths = file.paths?.map((entry) => ({ saved: {}, ...entry, state: undefined }));
        const { host, space } = await liveHost(
          structuredClone(original),
          JSON.stringify({ ...file, luns, paths }),
        );
        const before = inDepth(host.state);
        host.intercept = (argv, run) =>
          mayWrite(argv) && host.writes.length === refusedWrite + 2 ? REFUSAL : run();
        const { hosts } = await space.json(
          "apply",
          "--yes",
          "--journal",
          "j",
          "--allow=last-path",
          ...(rollback ? ["--rollback"] : []),
        );
        host.intercept = (_argv, run) => run();
        if (hosts[0].result.rollback !== "done")
          expect(await space.run("revert", "j", "--yes", "--allow=last-path")).toMatchObject({ status: 0 });
        host.stop();
        expect(inDepth(host.state)).toEqual(before);
      }),
      FEW,
    ),
);
