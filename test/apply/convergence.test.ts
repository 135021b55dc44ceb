import { describe, test } from "vitest";
import { SWITCHES } from "../../src/sim/switches.js";
import { expectConvergence, SCENARIOS } from "../support/scenarios.js";
import { Workspace } from "../support/workspace.js";

const settings = [
  {},
  ...[...SWITCHES].flatMap(([name, { enum: values }]) => values.slice(1).map((value) => ({ [name]: value }))),
];

describe.concurrent.each(settings)("on the simulator with %o", (switches) => {
  test.each(SCENARIOS)("$name", async ({ host, file, check }) => {
    const space = new Workspace({ "scsicfg.yaml": file }).saveHost(host(switches));
    await expectConvergence(space, "--target", "sim:host.json");
    check(space.host());
  });
});
