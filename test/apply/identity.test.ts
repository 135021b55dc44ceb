// hpuxprod01 and hpuxprod02 both have the node name hpuxprod.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { failsWithCode } from "../support/expect.js";
import { sampleHost } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { Workspace } from "../support/workspace.js";

const NAMES = ["hpuxprod01", "hpuxprod02"];

function namesakes() {
  const hosts = NAMES.map((name) => `  ${name}: { target: "sim:${name}.json", aliases: { disk1: ${name} } }`);
  const space = new Workspace({ "scsicfg.yaml": `version: 1\nhosts:\n${hosts.join("\n")}` });
  for (const name of NAMES)
    space.saveHost(
      { ...sampleHost({}, 1), nodeName: "hpuxprod", hostname: `${name}.example.com` },
      `${name}.json`,
    );
  return { space, aliases: () => NAMES.map((name) => space.host(`${name}.json`).luns[1].values.saved.alias) };
}

const CROSSED = ["--limit", "hpuxprod01", "--target", "sim:hpuxprod02.json"];

test("they share a fleet, from snapshots to revert", async () => {
  const { space, aliases } = namesakes();
  await space.run("snapshot", "--out", "snapshots");
  await space.run("plan", "--target", "snapshot:snapshots", "--out", "plan.json");
  expect([(await space.run("apply", "--plan", "plan.json", "--journal", "j")).status, aliases()]).toEqual([
    0,
    NAMES,
  ]);
  expect([(await space.run("revert", "j", "--yes")).status, aliases()]).toEqual([0, [undefined, undefined]]);
});

test("one's file, plan and journal do not change the other", async () => {
  const { space, aliases } = namesakes();
  await space.run("plan", "--out", "plan.json");
  expect(await space.json("apply", "--yes", ...CROSSED)).toMatchObject(
    failsWithCode("wrong-host", "hpuxprod02", "fleet"),
  );
  expect(await space.json("apply", "--plan", "plan.json", ...CROSSED)).toMatchObject(
    failsWithCode("wrong-host", "hostname", "hpuxprod02"),
  );
  await space.run("apply", "--yes", "--journal", "j");
  expect(await space.json("revert", "j", "--yes", ...CROSSED)).toMatchObject(
    failsWithCode("wrong-host", "hostname", "hpuxprod02"),
  );
  expect(aliases()).toEqual(NAMES);
});

test("one's snapshot does not replace the other's", async () => {
  const { space } = namesakes();
  for (const name of [...NAMES, ...NAMES])
    await space.run("snapshot", "--target", `sim:${name}.json`, "--out", "all/");
  expect(readdirSync(space.path("all"))).toEqual(["hpuxprod.snapshot", "hpuxprod02.example.com.snapshot"]);
});

test("a host whose hostname fails can be changed, but not by a plan that knows its hostname", async () => {
  const { host, space } = await liveHost(sampleHost(), "version: 1\naliases: { disk1: a }");
  await space.run("plan", "--out", "plan.json");
  host.intercept = (argv, run) => (argv[0] === "hostname" ? { status: 1, stdout: "", stderr: "" } : run());
  expect(await space.json("apply", "--plan", "plan.json")).toMatchObject(
    failsWithCode("wrong-host", "may be"),
  );
  expect([(await space.run("apply", "--yes")).status, host.writes.length]).toEqual([0, 1]);
});
