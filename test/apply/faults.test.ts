// Each kind of fault, at every write of a mixed plan and of a plan of many disables.
import { describe, expect, test } from "vitest";
import { readJournal } from "../../src/apply/journal/read.js";
import { mayWrite, runProgram } from "../../src/sim/programs.js";
import { SWITCHES } from "../../src/sim/switches.js";
import { lunGetsIo, sampleHost, visibleState } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import {
  ALLOW,
  expectMixedApplied,
  expectWeighedApplied,
  MIXED_FILE,
  MIXED_STEPS,
  mixedHost,
  WEIGHED_FILE,
  WEIGHED_STEPS,
  weighedHost,
} from "../support/scenarios.js";
import { FABRIC_B } from "../support/staleness.js";
import { REFUSAL } from "../support/watched-host.js";
import { withHosts } from "../support/workspace.js";

const SILENCE = { status: 0, stdout: "", stderr: "" };
const FAULTS = {
  "a refusal": {
    outcomes: ["failed"],
    inject: () => REFUSAL,
  },
  "a refusal with status 0": {
    outcomes: ["failed"],
    inject: () => ({ ...SILENCE, stdout: "scsimgr: not today\n" }),
  },
  "a connection lost before the write": { outcomes: ["unknown"], inject: ({ drop }) => (drop(), SILENCE) },
  "a connection lost after it": {
    outcomes: ["unknown"],
    inject: ({ run, drop }) => (run(), drop(), SILENCE),
  },
  "a success that changed nothing": {
    outcomes: ["ineffective", "failed"],
    inject: ({ pretend }) => pretend(),
  },
};
const STEPS = Array.from({ length: MIXED_STEPS }, (_, index) => index + 1);

/** A host whose write number `step` meets the fault, once. */
async function faultyHost(inject, step, state = mixedHost(), file = MIXED_FILE) {
  const { host, space, dropConnection } = await liveHost(state, file);
  const ran: string[] = [];
  const unjournaled: string[][] = [];
  host.intercept = (argv, carryOut) => {
    if (!mayWrite(argv)) return carryOut();
    if (!space.read("journal").includes(JSON.stringify(argv))) unjournaled.push(argv);
    const run = () => {
      const output = carryOut();
      if (output.status === 0) ran.push(argv.join(" "));
      return output;
    };
    const pretend = () => runProgram(structuredClone(host.state), argv);
    return host.writes.length === step ? inject({ run, drop: dropConnection, pretend }) : run();
  };
  const apply = (...more) => space.run("apply", "--yes", "--journal", "journal", ...more);
  return { host, space, ran, unjournaled, apply };
}

function expectTruthfulJournal(host, space, ran, step, outcomes) {
  const steps = readJournal(space.fs, "journal")[0].hosts.get(host.state.nodeName).steps;
  expect(outcomes).toContain(steps.get(step).result.outcome);
  for (const { operation, result } of steps.values()) {
    if (result.outcome !== "unknown")
      expect(ran.includes(operation.argv.join(" "))).toBe(["done", "unconfirmed"].includes(result.outcome));
  }
}

describe.concurrent.each(Object.entries(FAULTS))("%s", (name, { outcomes, inject }) => {
  test.each(STEPS)("at write %i", async (step) => {
    const { host, space, ran, unjournaled, apply } = await faultyHost(inject, step);
    const failed = await apply(...ALLOW);
    expect(failed.status).toBe(1);
    if (name.includes("refusal")) expect(failed.stderr).toContain("not today");
    // A false success shows only in the next read-back, which comes before anything more is taken away.
    if (!name.includes("success")) expect(host.writes).toHaveLength(step);
    else if (step < 10) expect(host.writes.flat()).not.toContain("disable");

    expectTruthfulJournal(host, space, ran, step, outcomes);

    expect((await apply(...ALLOW)).status).toBe(0);
    expectMixedApplied(host.state);
    expect([ran.length, new Set(ran).size, unjournaled]).toEqual([MIXED_STEPS, MIXED_STEPS, []]);
  });

  test.each([2, 5, 9, 12])("at write %i is rolled back", async (step) => {
    const { host, apply } = await faultyHost(inject, step);
    const before = visibleState(host.state);
    const { status, hosts } = withHosts(await apply("--rollback", "--format", "json", ...ALLOW));
    expect([status, visibleState(host.state)]).toEqual([1, before]);
    expect(hosts[0].result.rollback).toBe("done");
  });
});

test("the report says which steps were done, failed and not tried", async () => {
  const { apply } = await faultyHost(FAULTS["a refusal"].inject, 3);
  expect((await apply(...ALLOW)).stdout).toMatch(
    /2 of 12 operations done\.\n {2}Done:\n.*enable -H.*\n.*enable -D.*\n {2}Failed:\n +3\. .*ddr_add.*\n {2}Not tried:\n +4\. /,
  );
});

describe.concurrent.each(Object.entries(FAULTS))(
  "%s among batched disables",
  (name, { outcomes, inject }) => {
    // 1 and 3 prove the reply for an open and a closed LUN; 5 to 8 and 9 to 14 are batches.
    test.each(Array.from({ length: 14 }, (_, index) => index + 1))("at disable %i", async (step) => {
      const { host, space, ran, unjournaled, apply } = await faultyHost(
        inject,
        step,
        sampleHost({}, 6),
        FABRIC_B,
      );
      const before = visibleState(host.state);
      expect((await apply()).status).toBe(1);
      if (!name.includes("success")) expect(host.writes).toHaveLength(step);
      expectTruthfulJournal(host, space, ran, step, outcomes);
      expect([
        (await space.run("revert", "journal", "--yes")).status,
        unjournaled.filter((argv) => argv.includes("disable")),
      ]).toEqual([0, []]);
      expect(visibleState(host.state)).toBe(before);
    });
  },
);

describe.concurrent.each(Object.entries(FAULTS))(
  "%s among weights, a port and identifiers",
  (_name, { outcomes, inject }) => {
    // Each step meets another value of each switch.
    const switchesAt = (step) =>
      Object.fromEntries(
        [
          "bulkPathRead",
          "portHeader",
          "builtInWeight",
          "identifierWording",
          "emptyIdentifier",
          "disabledPathRead",
        ].map((name) => {
          const values = SWITCHES.get(name).enum;
          return [name, values[step % values.length]];
        }),
      );

    test.each(Array.from({ length: WEIGHED_STEPS }, (_, index) => index + 1))("at write %i", async (step) => {
      const state = weighedHost(switchesAt(step));
      // Such a host could not give a device back its lack of a text.
      if (state.switches.emptyIdentifier === "refused") state.luns[2].identifier = "spare";
      const { host, space, ran, apply } = await faultyHost(inject, step, state, WEIGHED_FILE);
      const before = visibleState(host.state);
      expect((await apply()).status).toBe(1);
      expect(lunGetsIo(host.state, host.state.luns[1])).toBe(true);
      expectTruthfulJournal(host, space, ran, step, outcomes);
      // A path must be enabled before such a host shows its weight.
      if (state.switches.disabledPathRead === "refused" && state.luns[1].paths[1].disabled)
        expect((await space.run("revert", "journal", "--yes", "--skip-changed")).status).toBe(0);
      expect((await space.run("revert", "journal", "--yes")).status).toBe(0);
      expect(visibleState(host.state)).toBe(before);

      expect((await apply()).status).toBe(0);
      expectWeighedApplied(host.state);
    });
  },
);
