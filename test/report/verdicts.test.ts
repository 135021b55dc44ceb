import { expect, test } from "vitest";
import { disk, sampleHost, tune } from "../support/in-memory.js";
import { fileAndHost, fleetOf } from "../support/workspace.js";

// The sentences that sum up a run must not read as a refusal that is none, or as drift that is none.

const twoHosts = (yaml) => fleetOf(yaml, { db01: sampleHost(), db02: sampleHost() });

test("a plan asks for --allow only while the option is missing", async () => {
  const space = fileAndHost(
    "luns: [{ match: { device: disk2 }, state: enabled }]",
    tune(sampleHost(), `-f disable -D ${disk(2)}`),
  );
  expect((await space.run("apply", "--yes")).stdout).toContain("It needs --allow enable-lun");
  const { status, stdout } = await space.run("apply", "--yes", "--allow", "enable-lun");
  expect([status, stdout.includes("It needs"), stdout.includes("accepted by --allow")]).toEqual([
    0,
    false,
    true,
  ]);
});

test("a fleet that is refused as a whole says so, at the line of the attribute", async () => {
  const [{ address }] = sampleHost().luns.find((lun) => lun.class === "tape").paths;
  const space = twoHosts(
    `aliases: { tape0: drive }\nluns: [{ match: { device: tape0 }, saved: { lpt_to_lockdown: ${address} } }]`,
  );
  await space.run("sim", "open", "db02.json", "tape0");
  const { stdout, stderr } = await space.run("apply", "--yes");
  expect(stdout).toMatch(/1 refused[^]*No host was changed/);
  expect(stderr).toContain("scsicfg.yaml:3:");
});

test("hosts that could not be checked are no drift, and findings are counted once", async () => {
  const { stdout } = await twoHosts(
    "aliases: { disk99: a }\nscopes: []\nluns: [{ match: { vendor: EMC } }]",
  ).run("drift");
  expect(stdout.split("\n")[0]).toBe("Of 2 hosts: 0 in sync, 2 could not be checked; 2 findings.");
});

test("history does not take a host without a journal for a misspelt one", async () => {
  const space = twoHosts("aliases: { disk1: a }");
  await space.run("apply", "--yes", "--limit", "db02");
  const { stderr } = await space.run("history", "--limit", "db01");
  expect([stderr.includes("in the journals"), stderr.includes("Did you mean")]).toEqual([true, false]);
});
