// No step takes a LUN's I/O unless a person accepted that for this very LUN, however the change is run.
import fc from "fast-check";
import { expect, test } from "vitest";
import { mayWrite, runProgram } from "../../src/sim/programs.js";
import { lunGetsIo, withPaths } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { SEEDED } from "../support/random.js";
import { USES_REAL_SHELL } from "../support/suite.js";
import { REFUSAL } from "../support/watched-host.js";
import { markedLuns, weighingFile, weighingHost } from "../support/weighing.js";

/** Only a real shell runs the script. */
const WAYS = USES_REAL_SHELL ? ["script"] : ["apply", "saved plan", "rollback", "revert"];
const RUNS = {
  ...SEEDED,
  numRuns: Math.ceil(SEEDED.numRuns / (USES_REAL_SHELL ? 2 : 1)),
  endOnFailure: true,
};

const run = fc.record({
  state: weighingHost,
  file: weighingFile,
  way: fc.constantFrom(...WAYS),
  allow: fc.boolean(),
  /** The number of a write that is answered and does not stick, and of one that is refused. */
  ignored: fc.nat(8),
  refused: fc.nat(4),
  /** What happens between a plan and its run, before a rollback, or before a revert. */
  event: fc.record({
    lun: fc.constantFrom(1, 2),
    what: fc.constantFrom("fail A", "fail B", "replace", "nothing"),
  }),
});

function happen(state, { lun, what }) {
  if (what === "replace") Object.assign(state.luns[lun], { wwid: "0x5000c5000a11ce77", open: true });
  else if (what !== "nothing") withPaths(state, lun, [what === "fail A" ? 0 : 1], { condition: "failed" });
}

/** Gives the list to which each LUN is added that a write cuts off. A LUN's own disable does not count. */
function watchLosses(host, fault = (_argv, write) => write()) {
  const lost = [];
  host.intercept = (argv, write) => {
    if (!mayWrite(argv)) return write();
    return fault(argv, () => {
      const had = host.state.luns.filter((lun) => lunGetsIo(host.state, lun));
      const output = write();
      lost.push(...had.filter((lun) => !lun.disabled && !lunGetsIo(host.state, lun)).map(({ wwid }) => wwid));
      return output;
    });
  };
  return lost;
}

/** Each way gives the LUNs that it cut off, those for which that was accepted, and what it printed. */
async function carryOut({ host, space }, { way, allow, ignored, refused, event }) {
  const flags = ["--allow", allow ? "last-path,disable-open-lun" : "disable-open-lun"];
  const acceptedIn = ({ hosts }) => (allow ? hosts.flatMap(markedLuns).map(({ wwid }) => wwid) : []);
  const ignoring = (argv, write) =>
    host.writes.length === ignored ? runProgram(structuredClone(host.state), argv) : write();

  if (way === "revert") {
    await space.run("apply", "--yes", "--journal", "j", "--allow", "last-path,disable-open-lun");
    if (host.writes.length === 0) return undefined;
    happen(host.state, event);
    const lost = watchLosses(host, ignoring);
    const reverted = await space.json("revert", "j", "--yes", "--skip-changed", "--allow", "enable-lun");
    return { lost, accepted: [], said: reverted.stderr };
  }
  if (way === "rollback") {
    const hadNone = host.state.luns.filter((lun) => !lunGetsIo(host.state, lun)).map(({ wwid }) => wwid);
    const refusing = (argv, write) =>
      host.writes.length === refused + 2 ? (happen(host.state, event), REFUSAL) : write();
    const lost = watchLosses(host, refusing);
    const applied = await space.json("apply", "--yes", "--rollback", "--allow", "disable-open-lun");
    return { lost, accepted: hadNone, said: applied.stderr };
  }

  const planned = await space.json("plan", "--out", "plan.json");
  if (planned.status !== 0) return undefined;
  if (way === "script") {
    const { status, stdout, stderr } = await space.run("plan", "--format", "sh", ...flags);
    if (status !== 0) return { lost: [], accepted: [], said: stderr };
    space.write("script.sh", stdout);
  }
  if (way !== "apply") happen(host.state, event);
  const lost = watchLosses(host, ignoring);
  // With --yes, a risk that the plan does not mark would be accepted for any LUN.
  const unseen = acceptedIn(planned).length > 0 ? flags : ["--allow", "disable-open-lun"];
  const { stderr } = await (way === "script"
    ? space.shell(`PATH=${host.bin}:$PATH dash script.sh`)
    : space.run("apply", ...(way === "apply" ? ["--yes", ...unseen] : ["--plan", "plan.json", ...flags])));
  return { lost, accepted: acceptedIn(planned), said: stderr };
}

test("no write takes I/O from a LUN for which that was not accepted", { timeout: 3_600_000 }, async () => {
  const tally = Object.fromEntries(WAYS.map((way) => [way, { runs: 0, atStake: 0, wrote: 0 }]));
  await fc.assert(
    fc.asyncProperty(run, async (drawn) => {
      const live = await liveHost(structuredClone(drawn.state), JSON.stringify(drawn.file));
      const { lost = [], accepted = [], said = "" } = (await carryOut(live, drawn)) ?? {};
      live.host.stop();
      expect(lost.filter((wwid) => !accepted.includes(wwid))).toEqual([]);
      tally[drawn.way].runs++;
      if (live.host.writes.length > 0) tally[drawn.way].wrote++;
      if (lost.length > 0 || said.includes("last-path")) tally[drawn.way].atStake++;
    }),
    RUNS,
  );
  // Without these, a change that never writes, or hosts with nothing to lose, would pass.
  for (const [way, { runs, atStake, wrote }] of Object.entries(tally)) {
    expect(atStake / runs, `${way}: a LUN at stake`).toBeGreaterThan(0.1);
    expect(wrote / runs, `${way}: something written`).toBeGreaterThan(0.3);
  }
});
