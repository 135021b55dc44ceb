import { expect } from "vitest";
import { openLun } from "../../src/sim/events.js";
import { mayWrite } from "../../src/sim/programs.js";
import { disk, sampleHost, tune, visibleState } from "./in-memory.js";

export const PROBE = ["probe", "--lun", "disk2", "--yes", "--format", "json", "--journal", "j"];

/** disk2 is closed, and has values of its own. */
export function usedHost(switches = {}) {
  const state = tune(
    sampleHost(switches, 4),
    `save_attr -D ${disk(2)} -a alias=spare -a esd_secs=45`,
    `set_attr -D ${disk(2)} -a alias=idle`,
  );
  openLun(state.luns.at(-1));
  if (switches.emptyIdentifier) state.luns[2].identifier = "spare";
  return state;
}

export const FAULTY_WRITES = [2, 4, 7, 12, 16, 19, 21, 22, 23, 24];

/**
 * Probes a host on which `fault` stands in for write number `step`, and gives what must still hold at the end.
 * `start` starts the command, and `fault` is given what it returns.
 */
export async function probeWithFault({ host }, step, start, fault) {
  const before = visibleState(host.state);
  const othersNow = () => JSON.stringify(host.state.luns.toSpliced(2, 1));
  const others = othersNow();
  const moved = [];
  host.intercept = (argv, run) => {
    const output = mayWrite(argv) && host.writes.length === step ? fault(run, running) : run();
    if (othersNow() !== others) moved.push(argv);
    return output;
  };
  const running = start(...PROBE);
  await running.finished;
  expect(host.writes.length).toBeGreaterThanOrEqual(step);
  return () => expect([visibleState(host.state), moved]).toEqual([before, []]);
}

/** A fault that comes just after the write has run. */
export const afterWrite = (fault) => (run, running) => {
  const output = run();
  fault(running);
  return output;
};
