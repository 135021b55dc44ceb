import { describe, expect, test } from "vitest";
import { visibleState } from "../support/in-memory.js";
import {
  expectConvergence,
  SCENARIOS,
  SWITCH_SETTINGS,
  WEIGHED_FILE,
  weighedHost,
} from "../support/scenarios.js";
import { onSim, Workspace } from "../support/workspace.js";

describe.concurrent.each(SWITCH_SETTINGS)("on the simulator with %o", (switches) => {
  // A release without these attributes refuses that file.
  test.each(SCENARIOS.filter(({ file }) => !switches.pathAttributes || !/^(ports|hbas):/m.test(file)))(
    "$name",
    async ({ host, file, check }) => {
      const space = new Workspace({ "scsicfg.yaml": file }).saveHost(host(switches));
      await expectConvergence(space, "--target", "sim:host.json");
      check(space.host());
    },
  );
});

test.concurrent.each(SWITCH_SETTINGS.filter(({ pathAttributes }) => !pathAttributes))(
  "with %o, revert takes back weights, a port and identifiers",
  async (switches) => {
    const original = weighedHost(switches);
    original.luns[2].identifier = "spare";
    const space = onSim(original, WEIGHED_FILE);
    expect((await space.run("apply", "--yes", "--journal", "j")).status).toBe(0);
    // The path must be enabled before its weight can be read.
    if (switches.disabledPathRead)
      expect((await space.run("revert", "j", "--yes", "--skip-changed")).status).toBe(0);
    expect((await space.run("revert", "j", "--yes")).status).toBe(0);
    // Some resets leave a saved value.
    const shown = (state) =>
      switches.resetLeaves ? visibleState(state).replace(/^saved.*/gm, "") : visibleState(state);
    expect(shown(space.host())).toBe(shown(original));
  },
);
