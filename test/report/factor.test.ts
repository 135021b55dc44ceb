import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadConfig } from "../../src/config/load.js";
import { observe } from "../../src/observe/observe.js";
import { ALL_NEEDS } from "../../src/plan/needs.js";
import { importYaml } from "../../src/report/import/yaml.js";
import { commandsOf, disk, memoryHost, OPEN_V, planOver, sampleHost, tune } from "../support/in-memory.js";
import { randomHost, SEEDED } from "../support/random.js";
import { fleetOf, Workspace } from "../support/workspace.js";

const STORES = ["global", "drivers", "scopes", "luns"];

/** Each host takes each part from one of three random hosts, so that they share some facts and not others. */
const randomFleet = fc
  .tuple(
    fc.array(randomHost(fc.constant({})), { minLength: 3, maxLength: 3 }),
    fc.array(fc.array(fc.nat(2), { minLength: 4, maxLength: 4 }), { minLength: 2, maxLength: 6 }),
  )
  .map(([sources, picks]) =>
    picks.map((pick) =>
      structuredClone({
        ...sources[0],
        ...Object.fromEntries(STORES.map((part, index) => [part, sources[pick[index]][part]])),
      }),
    ),
  );

test("a factored import plans to nothing on every host, and leaves nothing unmanaged", () => {
  const space = new Workspace();
  return fc.assert(
    fc.asyncProperty(randomFleet, async (states) => {
      const hosts = await Promise.all(
        states.map(async (state, index) => ({
          name: `${index % 2 === 0 ? "db" : "app"}${index}`,
          target: `ssh://h${index}`,
          sudo: index > 2,
          notes: [],
          observed: await observe(memoryHost(state), ALL_NEEDS),
        })),
      );
      const config = loadConfig(space.fs, space.write("fleet.yaml", importYaml(hosts, "factored").text));
      expect(config.hosts.map(({ name, sudo }) => [name, sudo])).toEqual(
        hosts.map(({ name, sudo }) => [name, sudo]),
      );
      for (const [index, { desired }] of config.hosts.entries()) {
        const plan = await planOver(memoryHost(states[index]), desired);
        expect([commandsOf(plan), plan.findings.filter(({ code }) => code === "unmanaged")]).toEqual([
          [],
          [],
        ]);
      }
    }),
    { ...SEEDED, numRuns: Math.ceil(SEEDED.numRuns / 3) },
  );
});

test("twelve nearly equal hosts become a short file with telling groups", async () => {
  const hosts = {};
  for (const [stem, amount] of [
    ["db", 6],
    ["app", 4],
    ["backup", 2],
  ])
    for (let number = 1; number <= amount; number++) {
      const state = tune(
        sampleHost({}, 4),
        "save_attr -a escsi_maxphys=256",
        "save_attr -N /escsi/esdisk -a path_fail_secs=60",
      );
      if (stem === "db")
        tune(state, `-f ddr_add -N '${OPEN_V}'`, `save_attr -N '${OPEN_V}' -a max_q_depth=32`);
      if (stem === "backup") tune(state, "save_attr -d estape -a st_ats_enable=1");
      if (number === 1) tune(state, "save_attr -N /escsi/esdisk -a esd_secs=45");
      hosts[`${stem}0${number}`] = state;
    }
  tune(hosts.db03, `save_attr -D ${disk(1)} -a 'alias=a  # b'`);
  tune(hosts.db04, `save_attr -D ${disk(1)} -a 'alias=a  # c'`);
  const space = fleetOf("", hosts);
  const { stdout } = await space.run("import", "--factor");
  const file = parse(stdout);
  expect(file).toMatchObject({
    global: { saved: { escsi_maxphys: 256 } },
    hosts: { db01: { groups: ["db", "esdisk-esd_secs-45"] } },
  });
  expect(Object.keys(file.groups)).toEqual(["db", "esdisk-esd_secs-45", "backup"]);
  expect(stdout.split("\n").length).toBeLessThan(60);
  space.write("scsicfg.yaml", stdout);
  expect((await space.run("drift", "--strict")).stdout).toContain("all 12 hosts are in sync");
});
