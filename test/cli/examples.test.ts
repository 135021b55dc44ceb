import { cpSync, readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { sampleHost } from "../support/in-memory.js";
import { expectConvergence } from "../support/scenarios.js";
import { ROOT, Workspace } from "../support/workspace.js";

const EXAMPLES = `${ROOT}/examples`;
const read = (name) => readFileSync(`${EXAMPLES}/${name}`, "utf8");

function fleetRepository() {
  const space = new Workspace();
  cpSync(`${EXAMPLES}/fleet`, space.folder, { recursive: true });
  return space.withCommandOnPath();
}

test.each(readdirSync(EXAMPLES).filter((name) => name.endsWith(".yaml")))(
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

test.each(["github-actions.yml", "gitlab-ci.yml"])("the command lines of %s", async (name) => {
  const strings = (node) => (typeof node === "string" ? [node] : Object.values(node ?? {}).flatMap(strings));
  const lines = strings(parse(read(`ci/${name}`))).filter((text) => text.startsWith("scsicfg "));
  const [validate, plan, apply, snapshot, drift] = lines;
  expect(lines.map((line) => line.split(" ")[1])).toEqual(["validate", "plan", "apply", "snapshot", "drift"]);

  const space = fleetRepository();
  space.env.GITHUB_STEP_SUMMARY = space.write("summary.md", "");
  expect((await space.shell(`${snapshot}\n${drift}`)).status).toBe(2);
  expect((await space.shell([validate, plan, apply, snapshot, drift].join("\n"))).status).toBe(0);
  expect(space.read("plan.md")).toContain("Plan for 3 hosts");
  expect(space.read("drift.html")).toContain("No drift");
});
