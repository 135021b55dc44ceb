import { expect, test } from "vitest";
import { sampleHost } from "../support/in-memory.js";
import { fileAndHost } from "../support/workspace.js";

const WITH_A_WARNING = "groups: { unused: }\n";

test("drift --quiet prints nothing at all for status 0, and still writes its reports", async () => {
  const space = fileAndHost(WITH_A_WARNING, sampleHost());
  expect((await space.run("drift")).stderr).toContain("warning");
  expect(await space.run("drift", "--quiet", "--report", "json=drift.json")).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
  expect(JSON.parse(space.read("drift.json")).kind).toBe("drift");
});

test.each([
  [2, "aliases: { disk1: a }", []],
  [1, "aliases: { disk99: a }", []],
  [1, "nonsense: 1", []],
  [1, "", ["--report", "html=host.json/drift.html"]],
  [3, "nonsense: 1", ["--format", "nagios"]],
])("for status %i it prints all that drift does: %s %j", async (status, yaml, args) => {
  const space = fileAndHost(WITH_A_WARNING + yaml, sampleHost());
  expect(await space.run("drift", "--quiet", ...args)).toEqual({
    ...(await space.run("drift", ...args)),
    status,
  });
});
