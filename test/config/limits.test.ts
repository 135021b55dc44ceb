import { truncateSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { loadConfig } from "../../src/config/load.js";
import { Problems } from "../../src/config/problems.js";
import { Budget } from "../../src/config/yaml/budget.js";
import { parseSyntax } from "../../src/config/yaml/syntax.js";
import { YamlTree } from "../../src/config/yaml/tree.js";
import { FileSystem } from "../../src/files/file-system.js";
import { Failure } from "../../src/model/diagnostics.js";
import { desiredOf, problemsFrom } from "../support/in-memory.js";
import { SEEDED } from "../support/random.js";
import { Workspace } from "../support/workspace.js";

const summaryOf = async (work) => (await problemsFrom(work))[0].summary;

test("the size of a file, also of one that never ends", async () => {
  const file = new Workspace().write("big.yaml", "version: 1\n");
  truncateSync(file, 17 * 1024 * 1024);
  for (const name of [file, "/dev/zero"])
    expect(await summaryOf(() => loadConfig(new FileSystem("."), name))).toMatch(
      /larger than the limit of 16 MB/,
    );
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
  expect(
    await summaryOf(() =>
      loadConfig(new FileSystem("."), new Workspace(Object.fromEntries(files)).path("0.yaml")),
    ),
  ).toMatch(/includes go past the limit/);
});

test.each([
  ["values", `x-many: [${"a,".repeat(7_000_000)}]`, /more than the limit of 1500000 keys and values/],
  [
    "blank lines",
    `${"\n".repeat(3_000_000)}prune: true`,
    /more than the limit of 2000000 comments, blank lines/,
  ],
])("too many %s are refused before a tree is built", async (_name, text, message) => {
  expect(await summaryOf(() => desiredOf(text))).toMatch(message);
});

test("the limit on values holds for a file and its includes together", async () => {
  const copies = `x-0: &a [${"a,".repeat(1000)}]\nx-1: [${"*a,".repeat(800)}]`;
  const space = new Workspace({
    "main.yaml": "version: 1\ninclude: [a.yaml, b.yaml]",
    "a.yaml": copies,
    "b.yaml": copies,
  });
  expect(await summaryOf(() => loadConfig(space.fs, space.path("main.yaml")))).toMatch(
    /With \S+b.yaml, the files hold more/,
  );
});

test("a large file's first error has its place", async () => {
  const entries = Array.from(
    { length: 20_000 },
    (_, index) => `- match: { ${index === 19_000 ? "devise" : "device"}: disk${index} }\n`,
  );
  expect(await problemsFrom(() => desiredOf(`luns:\n${entries.join("")}`))).toMatchObject([
    { summary: "Unknown key devise", source: { line: 19_003, column: 12 } },
  ]);
});

test("a file that is read in pieces gives what it gives when read whole, sound or damaged", () => {
  const data = fc.letrec((self) => ({
    node: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("a", "b c", "", null, "x\ny"),
      self("list"),
      self("mapping"),
    ),
    list: fc.array(self("node"), { maxLength: 6, size: "max" }),
    mapping: fc.dictionary(fc.constantFrom(..."abcdef"), self("node"), { maxKeys: 6, size: "max" }),
  })).mapping;
  const damage = fc.array(
    fc.tuple(fc.nat(), fc.constantFrom(",", " # c\n", "\n\n", ": ", "&x ", "*x", "]", "? ", "- ")),
    { maxLength: 2 },
  );
  const read = (text, lexemesOfAPiece) => {
    try {
      const { root, sourceAt } = parseSyntax(text, "f", new Budget(), lexemesOfAPiece);
      const problems = new Problems();
      if (root) new YamlTree(root, sourceAt, problems, () => undefined);
      return problems.all.length > 0 ? "refused" : root;
    } catch (error) {
      return error instanceof Failure ? "refused" : error;
    }
  };
  fc.assert(
    fc.property(
      data,
      fc.constantFrom("block", "flow"),
      damage,
      fc.integer({ min: 1, max: 20 }),
      (value, collectionStyle, marks, size) => {
        let text = stringify(value, { collectionStyle, lineWidth: 30 });
        for (const [place, mark] of marks)
          text = text.slice(0, place % text.length) + mark + text.slice(place % text.length);
        expect(read(text, size)).toEqual(read(text, Infinity));
      },
    ),
    { ...SEEDED, numRuns: SEEDED.numRuns * 3 },
  );
});
