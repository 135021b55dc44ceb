// Files that earlier releases wrote in format version 1. Every later release must open them as they are.
import { cpSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { valuesOf, visibleState } from "../support/in-memory.js";
import { ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

describe.each([
  {
    folder: "format-1",
    steps: 9,
    check: (state) => expect(valuesOf(state, [], "escsi_maxphys")).toBe("256/512/256"),
  },
  {
    folder: "format-1-extended",
    steps: 6,
    check({ ports, luns }) {
      expect(ports["0x50060e8006d7f900"].saved).toMatchObject({ tport_max_qdepth: "256" });
      expect([luns[1].paths[1].values.saved, luns[2].identifier]).toEqual([
        { wrr_path_weight: "3" },
        "Room 20",
      ]);
    },
  },
])("$folder", ({ folder, steps, check }) => {
  function stored() {
    const space = new Workspace();
    cpSync(`${ROOT}/test/fixtures/${folder}`, space.folder, { recursive: true });
    return space;
  }

  test.each(["sim:host.sim.json", "snapshot:host.snapshot"])(
    "the file and %s give the saved plan's operations",
    async (target) => {
      const space = stored();
      const [planned] = JSON.parse(
        (await space.run("plan", "--target", target, "--format", "json")).stdout,
      ).hosts;
      expect(planned.operations).toHaveLength(steps);
      expect(planned.operations).toMatchObject(JSON.parse(space.read("plan.json")).hosts[0].operations);
    },
  );

  test("the saved plan applies, and the journal undoes it", async () => {
    const space = stored();
    const before = visibleState(space.host("host.sim.json"));
    expect((await space.run("apply", "--plan", "plan.json")).status).toBe(0);
    check(space.host("host.sim.json"));
    expect((await space.run("revert", "journal.jsonl", "--yes")).status).toBe(0);
    expect(visibleState(space.host("host.sim.json"))).toBe(before);
  });

  test("history lists every change of the journal", async () => {
    const space = stored();
    const { runs } = JSON.parse((await space.run("history", "journal.jsonl", "--format", "json")).stdout);
    const { operations } = JSON.parse(space.read("plan.json")).hosts[0];
    expect(runs[0].changes).toHaveLength(
      operations.flatMap(({ changes }) => (changes.length > 0 ? changes : "state")).length,
    );
  });
});
