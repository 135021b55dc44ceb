// Files that format version 1 wrote. Every later release must open them as they are.
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { commandsOf, valuesOf, visibleState } from "../support/in-memory.js";
import { ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

function stored() {
  const space = new Workspace();
  cpSync(`${ROOT}/test/fixtures/format-1`, space.folder, { recursive: true });
  return space;
}

test.each(["sim:host.sim.json", "snapshot:host.snapshot"])(
  "the file and %s give the saved plan's commands",
  async (target) => {
    const space = stored();
    const commands = commandsOf(
      JSON.parse((await space.run("plan", "--target", target, "--format", "json")).stdout).hosts[0],
    );
    expect(commands).toHaveLength(9);
    expect(commands).toEqual(commandsOf(JSON.parse(space.read("plan.json")).hosts[0]));
  },
);

test("the saved plan applies, and the journal undoes it", async () => {
  const space = stored();
  const before = visibleState(space.host("host.sim.json"));
  expect((await space.run("apply", "--plan", "plan.json")).status).toBe(0);
  expect(valuesOf(space.host("host.sim.json"), [], "escsi_maxphys")).toBe("256/512/256");
  expect((await space.run("revert", "journal.jsonl", "--yes")).status).toBe(0);
  expect(visibleState(space.host("host.sim.json"))).toBe(before);
});
