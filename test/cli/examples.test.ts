import { cpSync, readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { sampleHost } from "../support/in-memory.js";
import { expectConvergence } from "../support/scenarios.js";
import { ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

const EXAMPLES = `${ROOT}/examples`;
const MAINTENANCE = "fabric-maintenance.yaml";
const read = (name) => readFileSync(`${EXAMPLES}/${name}`, "utf8");

function fleetRepository() {
  const space = new Workspace();
  cpSync(`${EXAMPLES}/fleet`, space.folder, { recursive: true });
  return space;
}

test.each(readdirSync(EXAMPLES).filter((name) => name.endsWith(".yaml") && name !== MAINTENANCE))(
  "examples/%s applies",
  async (name) => {
    await expectConvergence(
      new Workspace({ "scsicfg.yaml": read(name) }).saveHost(sampleHost()),
      "--target",
      "sim:host.json",
    );
  },
);

test("the fleet repository runs as it is", async () => {
  const space = fleetRepository();
  await expectConvergence(space);
  expect((await space.run("drift", "--strict")).stdout).toContain("all 3 hosts are in sync");
});

test("a pull request that raises the cluster's depth shows the overloaded port before any apply", async () => {
  const space = fleetRepository();
  await space.type("scsicfg apply --yes && scsicfg snapshot --out snapshots");
  expect((await space.run("explain", "redo-a")).stdout).toMatch(/disk2\b[^]*disk12\b/);
  space.write("groups/oracle.yaml", space.read("groups/oracle.yaml").replace("depth: 32", "depth: 64"));
  const { status, stdout } = await space.run(
    "plan",
    "-t",
    "snapshot:snapshots",
    "--format",
    "markdown",
    "--fail-on",
    "port-overcommitted",
  );
  expect(stdout).toMatch(/^## .*it causes port-overcommitted/);
  expect(stdout).toMatch(
    /goes from 216 to 408, above its limit of 256 \(db01 192, db02 192, backup01 24; .*0x50060e8006d7f900/,
  );
  expect(status).toBe(2);
});

test("the maintenance window gives back exactly the paths that it took", async () => {
  const space = new Workspace();
  cpSync(EXAMPLES, space.folder, { recursive: true });
  const [whatIf, apply, revert] = read(MAINTENANCE).match(/(?<=^# {3})scsicfg .*/gm);
  const host = "fleet/hosts/db01.sim.json";
  const disabled = () =>
    space
      .host(host)
      .luns.flatMap(({ paths }) => paths.filter((path) => path.disabled).map(({ address }) => address));
  const onPurpose = space.host(host).luns[2].paths[1].address;
  await space.type(
    `scsicfg apply -f fleet/scsicfg.yaml --yes\nscsicfg sim run ${host} scsimgr -f disable -H ${onPurpose}`,
  );

  expect(await space.type(`${whatIf}\n${apply} --yes`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("no LUN would lose I/O"),
  });
  expect(disabled()).toHaveLength(5);
  expect((await space.type(`${revert} --yes`)).status).toBe(0);
  expect(disabled()).toEqual([onPurpose]);
});

test("an editor, which reads YAML the usual way, accepts every example", () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(
    JSON.parse(read("../schema/scsicfg.schema.json")),
  );
  const names = readdirSync(EXAMPLES, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".yaml"),
  );
  expect(names.length).toBeGreaterThan(6);
  expect(names.filter((name) => !validate(parse(read(name))))).toEqual([]);
});
