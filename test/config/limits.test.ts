import { truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { desiredOf, problemsFrom } from "../support/in-memory.js";
import { Workspace } from "../support/workspace.js";

const summaryOf = async (work) => (await problemsFrom(work))[0].summary;

test("the size of a file, also of one that never ends", async () => {
  const file = new Workspace().write("big.yaml", "version: 1\n");
  truncateSync(file, 17 * 1024 * 1024);
  for (const name of [file, "/dev/zero"])
    expect(await summaryOf(() => loadConfig(name))).toMatch(/larger than the limit of 16 MB/);
});

test.each(["[".repeat(100_000), `\n${"- ".repeat(100_000)}`])("nesting", async (text) => {
  expect(await summaryOf(() => desiredOf(`x-deep: ${text}`))).toMatch(/deeper than the limit of 64/);
});

test("the expansion of YAML aliases", async () => {
  const levels = Array.from(
    { length: 9 },
    (_, level) => `x-${level + 1}: &a${level + 1} [${Array(10).fill(`*a${level}`).join(",")}]`,
  );
  expect(await summaryOf(() => desiredOf(`x-0: &a0 text\n${levels.join("\n")}`))).toMatch(
    /expand to more than the limit/,
  );
});

test("one anchor may serve thousands of entries", () => {
  const entries = Array.from(
    { length: 3000 },
    (_, index) => `- { match: { device: disk${index} }, saved: *tuned }`,
  );
  expect(desiredOf(`x-0: &tuned { esd_secs: 60 }\nluns:\n${entries.join("\n")}`)[0].luns).toHaveLength(3000);
});

test.each([
  ["deep", 40, 1],
  ["many", 20, 2],
])("includes that are too %s", async (_name, depth, times) => {
  const files = Array.from({ length: depth + 1 }, (_, index) => [
    `${index}.yaml`,
    `version: 1\ninclude: [${Array(index < depth ? times : 0).fill(`${index + 1}.yaml`)}]`,
  ]);
  expect(await summaryOf(() => loadConfig(new Workspace(Object.fromEntries(files)).path("0.yaml")))).toMatch(
    /includes go past the limit/,
  );
});
