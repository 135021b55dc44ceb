import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { sampleHost } from "../support/in-memory.js";
import { ALLOW, MIXED_FILE, mixedHost } from "../support/scenarios.js";
import { ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

const json = (name) => JSON.parse(readFileSync(`${ROOT}/${name}`, "utf8"));
const COMMANDS = [
  "init",
  "validate",
  "plan",
  "apply",
  "revert",
  "drift",
  "import",
  "snapshot",
  "explain",
  "show",
  "what-if",
  "history",
  "completion",
  "doctor",
  "probe",
  "sim",
];

test.concurrent.each([[[]], ...COMMANDS.map((command) => [[command]])])(
  "%j --help has examples",
  async (command) => {
    expect(await new Workspace().run(...command, "--help")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Examples:\n {2}scsicfg /),
    });
  },
);

test("--version", async () => {
  expect((await new Workspace().run("--version")).stdout).toBe(`${json("package.json").version}\n`);
});

test("init points editors at the schema, and overwrites nothing", async () => {
  const space = new Workspace();
  await space.run("init", "site");
  const [, schema] = /yaml-language-server: \$schema=(\S+)/.exec(space.read("site/scsicfg.yaml"));
  expect(JSON.parse(space.read(`site/${schema}`))).toEqual(json("schema/scsicfg.schema.json"));
  space.write("site/scsicfg.yaml", "mine");
  expect([(await space.run("init", "site")).status, space.read("site/scsicfg.yaml")]).toEqual([1, "mine"]);
});

test("the target is --target, else SCSICFG_TARGET, else the file's, which is relative to the file", async () => {
  const space = new Workspace({
    "site/a.yaml": "version: 1\ntarget: sim:own.json",
    "scsicfg.yaml": "version: 1",
  });
  for (const name of ["flag", "env", "site/own"])
    space.saveHost({ ...sampleHost(), nodeName: name.replace("site/", "") }, `${name}.json`);
  const planned = async (...args) =>
    /(\w+) is in sync/.exec((await space.run("plan", "-f", "site/a.yaml", ...args)).stdout)[1];
  expect(await space.run("plan")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("There is no target"),
  });
  expect(await planned()).toBe("own");
  space.env.SCSICFG_TARGET = "sim:env.json";
  expect([await planned(), await planned("--target", "sim:flag.json")]).toEqual(["env", "flag"]);
});

test.concurrent.each([
  ["plan --format pdf", /Allowed choices/],
  ["apply --allow everything", /The risks are/],
  ["apply --batch 0", /number of hosts/],
  ["plan --timeout soon", /Give seconds/],
  ["plan --report plan.md", /FORMAT=FILE/],
  ["plan --target sim:nowhere.json", /sim create/],
  ["plan --target sim:scsicfg.yaml", /not a simulated host/],
  ["plan -f nowhere.yaml", /scsicfg init/],
  ["plan -f .", /it is a folder/],
  ["plan --limit db01", /needs a file with `hosts`/],
  ["plan --out scsicfg.yaml/plan.json", /Cannot write/],
  ["plan > /dev/full", /Cannot write to standard output/],
  ["plan --out ./scsicfg.yaml", /one of this command's inputs/],
  ["snapshot --out host.json", /one of this command's inputs/],
  ["drift --report html=-", /not a file to write to/],
  ["plan -f host.json", /JSON that scsicfg wrote/],
  ["snapshot > s; scsicfg plan --target sim:s", /snapshot:s/],
  ["explain disk99", /no LUN disk99/],
])("scsicfg %s is a clear error", async (line, message) => {
  const space = new Workspace({ "scsicfg.yaml": "version: 1\ntarget: sim:host.json" })
    .saveHost(sampleHost())
    .withCommandOnPath();
  const { status, stderr } = await space[line.includes(">") ? "shell" : "type"](`scsicfg ${line}`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n +at |Unexpected error/);
});

test("JSON output and journals fit their schemas, with no key that these lack", async () => {
  const closed = (name) =>
    JSON.parse(
      JSON.stringify(json(`schema/${name}.schema.json`)).replaceAll(
        '"properties":{',
        '"additionalProperties":false,"properties":{',
      ),
    );
  const ajv = new Ajv().addSchema(closed("plan"), "plan.schema.json").addSchema(closed("journal"), "journal");
  const space = new Workspace({
    "scsicfg.yaml": `${MIXED_FILE}target: sim:host.json`,
    "bad.yaml": "version: 1\ntarget: sim:host.json\naliases: { disk99: a }",
  }).saveHost(mixedHost());
  for (const args of [
    ["plan"],
    ["plan", "-f", "bad.yaml"],
    ["drift"],
    ["apply", "--yes", "--journal", "j", ...ALLOW],
    ["revert", "j", "--yes", ...ALLOW],
  ]) {
    const { stdout } = await space.run(...args, "--format", "json");
    expect(stdout.replace(/\s/g, "")).toMatch(
      /^\{"formatVersion":1,"hosts":\[\{"name":"db01","status":"\w+","operations":\[/,
    );
    expect(stdout).toBe(`${JSON.stringify(JSON.parse(stdout), null, 2)}\n`);
    expect(ajv.validate("plan.schema.json", JSON.parse(stdout)) || ajv.errors).toBe(true);
  }
  for (const line of space.read("j").trim().split("\n"))
    expect(ajv.validate("journal", JSON.parse(line)) || ajv.errors).toBe(true);
});

test.each([
  [["--", "drift", "--format", "nagios", "--bad"], 3],
  [["drift --format nagios"], 1],
  [["plan", "--format", "nagios"], 1],
])("the wrong command line %j has the status %i, since only drift speaks to Nagios", async (args, status) => {
  expect((await new Workspace().run(...args)).status).toBe(status);
});
