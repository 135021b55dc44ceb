import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { createHost } from "../../src/sim/create.js";
import { SWITCHES } from "../../src/sim/switches.js";
import { disk, sampleHost, tune } from "../support/in-memory.js";
import { codeBlocks, readPage } from "../support/pages.js";
import { expectConvergence } from "../support/scenarios.js";
import { ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(`${ROOT}/docs`)
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const block = (page, language) => codeBlocks(page, language)[0];

test("every link leads to a file", () => {
  const links = PAGES.flatMap((page) =>
    [...readPage(page).matchAll(/\]\(([^)#]+)/g)].map(([, link]) => join(ROOT, dirname(page), link)),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter((link) => !existsSync(link))).toEqual([]);
});

test("every link to a section leads to a heading", () => {
  const anchorsOf = (page) =>
    readPage(page)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const broken = PAGES.flatMap((page) =>
    [...readPage(page).matchAll(/\]\(([^)#]*)#([^)]+)\)/g)].flatMap(([link, file, anchor]) =>
      anchorsOf(file ? join(dirname(page), file) : page).includes(anchor) ? [] : `${page}: ${link}`,
    ),
  );
  expect(broken).toEqual([]);
});

test("no page spells the version", () => {
  const { version } = JSON.parse(readPage("package.json"));
  expect(
    PAGES.filter((page) =>
      new RegExp(`(?<![\\d./])${version.replaceAll(".", "\\.")}\\b|scsicfg[- ]\\d`).test(readPage(page)),
    ),
  ).toEqual([]);
});

test("the README's first plan is what scsicfg prints, less some lines", async () => {
  const state = tune(
    createHost({ nodeName: "db01", disks: 3, pathsPerDisk: 2 }),
    `save_attr -D ${disk(3)} -a alias=redo-a`,
  );
  state.luns[3].paths[0].condition = "failed";
  state.volumeGroups.push({ name: "vgora", disks: ["/dev/disk/disk3"], mounts: ["/u01", "/oradata"] });
  const space = new Workspace({ "scsicfg.yaml": block("README.md", "yaml") }).saveHost(state);
  const printed = (await space.run("plan", "--target", "sim:host.json")).stdout.split("\n");
  const shown = block("README.md", "text")
    .split("\n")
    .filter((line) => line.trim() !== "...");
  expect(shown.length).toBeGreaterThan(5);
  expect(shown.filter((line) => !printed.includes(line))).toEqual([]);
});

test("the example files work", async () => {
  const space = new Workspace({
    "scsicfg.yaml": block("docs/file.md", "yaml"),
    "fleet.yaml": block("docs/fleets.md", "yaml"),
    "baseline.yaml": "version: 1",
  });
  await expectConvergence(space.saveHost(sampleHost()), "--target", "sim:host.json");
  expect((await space.run("validate", "-f", "fleet.yaml")).stdout).toContain("2 hosts");
});

test("the simulator's commands work, and each of its switches is explained", async () => {
  expect((await new Workspace().withCommandOnPath().shell(block("docs/fidelity.md", "sh"))).status).toBe(0);
  expect(
    [...SWITCHES.keys()].filter((name) => !readPage("docs/fidelity.md").includes(`\`${name}\``)),
  ).toEqual([]);
});
