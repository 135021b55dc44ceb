import { readdirSync, rmSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { rollOut } from "../../src/fleet/change/rollout.js";
import { coded, failsWithCode } from "../support/expect.js";
import { sampleHost, tune } from "../support/in-memory.js";
import { Workspace } from "../support/workspace.js";

const NAMES = Array.from({ length: 10 }, (_, index) => `db${index}`);

/** Ten hosts, of which the `refusing` ones turn down the second of two writes. */
function fleet(...refusing: string[]) {
  const hosts = NAMES.map(
    (name, index) => `  ${name}: { target: "sim:${name}.json", groups: [${index < 5 ? "east" : "west"}] }`,
  );
  const yaml = `version: 1\nluns: [{ match: { device: disk1 }, saved: { esd_secs: 60 } }]\naliases: { disk2: a+b }\ngroups: { east: , west: }\nhosts:\n${hosts.join("\n")}`;
  const space = new Workspace({ "scsicfg.yaml": yaml });
  for (const nodeName of NAMES)
    space.saveHost(
      { ...sampleHost({ aliasCharacters: refusing.includes(nodeName) ? "plain" : "any" }, 2), nodeName },
      `${nodeName}.json`,
    );
  const touched = () =>
    NAMES.filter((name) => space.host(`${name}.json`).luns[1].values.saved.esd_secs).join(" ");
  return { space, touched };
}

test("a change rolls over ten hosts, and is shown once", async () => {
  const { space, touched } = fleet();
  const { status, stdout } = await space.run("apply", "--yes", "--batch", "30%");
  expect([status, touched()]).toEqual([0, NAMES.join(" ")]);
  expect(stdout.match(/\$ scsimgr/g)).toHaveLength(2);
  expect(stdout).toContain("10 changed, 0 in sync, 0 failed, 0 not tried");
  expect((await space.run("drift")).status).toBe(0);
});

test("a failed first host stops the rest, whatever --max-failures says", async () => {
  const { space, touched } = fleet("db0");
  const { status, stdout } = await space.run("apply", "--yes", "--batch", "9", "--max-failures", "5");
  expect([status, touched()]).toEqual([1, "db0"]);
  expect(stdout).toMatch(
    /db0 \(simulated\) +failed +1 of 2\ndb1 \(simulated\) +not tried[^]*0 changed, 0 in sync, 1 failed, 9 not tried/,
  );
});

test("revert undoes a partial rollout", async () => {
  const { space, touched } = fleet("db2", "db4");
  const { status, hosts } = await space.json("apply", "--yes", "--max-failures", "1", "--journal", "journal");
  expect([status, touched()]).toEqual([1, "db0 db1 db2 db3 db4"]);
  expect(hosts.map(({ result }) => result.outcome[0]).join("")).toBe("ccfcfnnnnn");
  expect([(await space.run("revert", "journal", "--yes", "--limit", "db1")).status, touched()]).toEqual([
    0,
    "db0 db2 db3 db4",
  ]);
  expect([(await space.run("revert", "journal", "--yes")).status, touched()]).toEqual([0, ""]);
});

test("an unreachable host gives status 1, hides no other, and keeps apply from writing", async () => {
  const { space } = fleet();
  space.write("scsicfg.yaml", space.read("scsicfg.yaml").replace("sim:db7.json", "ssh://db7"));
  space.env.SCSICFG_SSH_COMMAND =
    "echo 'ssh: connect to host db7 port 22: No route to host' >&2; exit 255; :";
  for (const command of [["plan", "--detailed-exitcode"], ["drift"], ["apply", "--yes"]]) {
    const { status, hosts } = await space.json(...command);
    expect([status, hosts.map((host) => host.status[0]).join("")]).toEqual([1, "cccccccecc"]);
    expect(hosts[7].errors[0]).toMatchObject(coded("cannot-connect", "unreachable"));
  }
  expect(space.host("db0.json").luns[1].values.saved).toEqual({});
  expect((await space.json("apply", "--yes", "--limit", "!db7")).status).toBe(0);
});

test("two names that reach one host are an error", async () => {
  const { space, touched } = fleet();
  space.write("db3.json", space.read("db1.json"));
  expect(await space.json("apply", "--yes")).toMatchObject(failsWithCode("wrong-host", "db1", "db3"));
  expect(touched()).toBe("");
});

test("--target cannot give one host another's settings", async () => {
  const { space, touched } = fleet();
  const { status, errors } = await space.json("apply", "--yes", "--limit", "db1", "--target", "sim:db2.json");
  expect([status, errors, touched()]).toMatchObject([1, [coded("wrong-host", "db2", "fleet", "db1")], ""]);
});

test("each run in a shared journal says how to undo just that run", async () => {
  const { space, touched } = fleet();
  const { stdout } = await space.run("apply", "--yes", "--limit", "db1", "--journal", "j");
  expect((await space.run("apply", "--yes", "--limit", "db2", "--journal", "j")).stdout).toContain(
    "revert j --run 2",
  );
  await space.type(`${/To undo: (.*)/.exec(stdout)[1]} --yes`);
  expect(touched()).toBe("db2");
});

test("a folder of snapshots stands in for the hosts, and its plan is applied to all or none", async () => {
  const { space, touched } = fleet();
  await space.run("snapshot", "--out", "snapshots");
  expect(readdirSync(space.path("snapshots"))).toEqual(NAMES.map((name) => `${name}.snapshot`));
  const FOLDER = ["--target", "snapshot:snapshots"];
  expect((await space.json("plan", ...FOLDER, "--out", "plan.json")).status).toBe(0);

  space.saveHost(tune(space.host("db9.json"), "set_attr -D /dev/rdisk/disk1 -a esd_secs=1"), "db9.json");
  expect([(await space.run("apply", "--plan", "plan.json")).status, touched()]).toEqual([1, ""]);
  expect([(await space.run("apply", "--plan", "plan.json", "--limit", "east")).status, touched()]).toEqual([
    0,
    "db0 db1 db2 db3 db4",
  ]);

  rmSync(space.path("snapshots/db5.snapshot"));
  expect((await space.json("drift", ...FOLDER)).hosts[5].status).toBe("error");
});

test("import, doctor and explain cover a fleet", async () => {
  const { space } = fleet();
  await space.run("apply", "--yes", "--limit", "west");
  space.write("imported.yaml", (await space.run("import")).stdout);
  expect(await space.json("drift", "--strict", "-f", "imported.yaml")).toMatchObject({
    status: 0,
    hosts: { length: 10 },
  });
  expect((await space.run("doctor", "--limit", "east")).stdout.match(/ok +db\d +replies/g)).toHaveLength(5);
  expect((await space.run("explain", "disk1", "esd_secs", "--limit", "db[45]")).stdout).toMatch(
    /on db4[^]* 30 +60 +60\n[^]*on db5[^]* 60 +60 +60\n/,
  );
});

test("explain finds an alias on the one host that has it", async () => {
  const { space } = fleet();
  space.saveHost(tune(space.host("db3.json"), "save_attr -D /dev/rdisk/disk1 -a alias=redo"), "db3.json");
  expect(await space.run("explain", "redo", "alias")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^\/dev\/rdisk\/disk1 on db3/),
  });
});

test("batches start only when the one before has ended", async () => {
  const waves: number[][] = [];
  let running = 0;
  const policy = {
    batch: { size: 40, percent: true },
    maxFailures: 0,
    parallel: 16,
    stop: new AbortController().signal,
  };
  await rollOut([...NAMES.keys()], policy, async (host) => {
    if (running++ === 0) waves.push([]);
    waves.at(-1).push(host);
    await nextTurn();
    running--;
    return true;
  });
  expect(waves).toEqual([[0], [1, 2, 3, 4], [5, 6, 7, 8], [9]]);
});
