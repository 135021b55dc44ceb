import { applyPatch, parsePatch } from "diff";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { planMarkdown } from "../../src/report/plan/markdown.js";
import { disk, planOn, sampleHost, tune } from "../support/in-memory.js";
import { MIXED_FILE, mixedHost } from "../support/scenarios.js";
import { onSim } from "../support/workspace.js";

test("the text puts the summary and the risks first, and has no colour off a terminal", async () => {
  const { stdout, stderr } = await onSim(mixedHost(), MIXED_FILE).run("plan");
  expect(stdout).toMatch(
    /^Plan for db01: 12 operations, 1 of them risky; it causes lost-at-reboot\.\nThis host is simulated\.\nWarning: .*escsi_maxphys.*\n\nRisks.*\n {2}! enable-lun: .*\n +db01 disk6, use unknown\n.*disk6 \(0x\w+\)\n\nWhat this plan causes.*\n.*\n\nChanges/,
  );
  expect(stdout).toContain("escsi_maxphys 512 -> 256\n      $ scsimgr save_attr -a escsi_maxphys=256\n");
  expect(stdout + stderr).not.toContain("\x1b");
});

test("one change on 500 LUNs is one entry", async () => {
  const space = onSim(
    sampleHost({}, 666),
    "version: 1\nluns: [{ match: { product: OPEN-V }, saved: { esd_secs: 60 } }]",
  );
  const { stdout } = await space.run("plan");
  expect(stdout).toContain("esd_secs 30 -> 60 on 500 LUNs");
  expect(stdout.split("\n").length).toBeLessThan(12);
  expect((await space.run("plan", "--verbose")).stdout.match(/\$ scsimgr/g)).toHaveLength(500);
});

test("markdown has the verdict, the risks, reasons and reach, and folds the commands away", async () => {
  const { stdout } = await onSim(
    tune(mixedHost(), "save_attr -D /dev/rdisk/disk2 -a max_q_depth=2"),
    MIXED_FILE,
  ).run("plan", "--format", "markdown");
  expect(stdout).toMatch(
    /^## scsicfg: Plan for db01[^]*### Risks[^]*### Changes[^]*Reason: Fabric B[^]*<details>[^]*scsimgr -f disable/,
  );
  expect(stdout).toContain("max_q_depth 8 -> 16 on 4 LUNs; 2 keep their own value");
});

async function hugePlan(disks, hostCount) {
  const state = sampleHost({}, disks);
  const aliases = Array.from({ length: disks }, (_, index) => `disk${index + 1}: alias-${index}`);
  const planned = await planOn(
    state,
    `aliases: { ${aliases.join(", ")} }\nluns: [{ match: { product: [OPEN-V, LUN C-Mode] }, state: disabled }]`,
  );
  // Each host lacks another of the risky steps, so that no two fold into one.
  const risky = planned.operations.filter(({ risks }) => risks.length > 0);
  const hosts = Array.from({ length: hostCount }, (_, index) => {
    const operations = planned.operations.filter((operation) => index === 0 || operation !== risky[index]);
    return { ...planned, operations, name: `db${index}`, status: "changes", errors: [] };
  });
  return planMarkdown({ hosts, createdAt: "2026-01-01T00:00:00Z" });
}

test("a huge comment says what it cut, and cuts no risk", async () => {
  const comment = await hugePlan(3000, 1);
  expect(comment.length).toBeLessThanOrEqual(65_000);
  expect(comment).toMatch(
    /alias of 3000 LUNs[^]*And 2900 more[^]*Cut to fit one comment: \d+ of 6000 commands/,
  );
  const risks = /Every LUN that is at risk.*?<\/details>/s.exec(comment)[0].match(/\/dev\/rdisk\/disk\d+/g);
  expect(risks).toEqual(Array.from({ length: 1500 }, (_, index) => disk(2 * index + 1)));
});

test("risks too many to name are still counted for each host", async () => {
  const comment = await hugePlan(600, 60);
  expect(comment.length).toBeLessThanOrEqual(65_000);
  // These hosts see the same LUNs.
  expect(comment).toContain("**disable-open-lun**: 300 LUNs on 60 hosts");
  expect(comment).toContain("db59");
});

test("the diff turns live YAML into desired YAML", async () => {
  const { stdout } = await onSim(mixedHost(), MIXED_FILE).run("plan", "--format", "diff");
  const [patch] = parsePatch(stdout);
  const live = patch.hunks[0].lines
    .filter((line) => line[0] !== "+")
    .map((line) => `${line.slice(1)}\n`)
    .join("");
  expect(parse(live)).toMatchObject({
    global: null,
    scopes: [{ vendor: "COMPAQ", saved: { esd_secs: 90 } }],
  });
  expect(parse(applyPatch(live, patch))).toMatchObject({
    global: { saved: { escsi_maxphys: 256 } },
    scopes: [{ product: "OPEN-V", saved: { max_q_depth: 16 } }],
  });
  expect(stdout).toContain("-    state: disabled\n+    state: enabled  # risk: enable-lun");
});

test("one run writes several formats, and a script needs --allow", async () => {
  const space = onSim(mixedHost(), MIXED_FILE);
  const reports = ["markdown=out/plan.md", "json=out/plan.json", "sh=out/plan.sh"].flatMap((report) => [
    "--report",
    report,
  ]);
  expect(await space.run("plan", ...reports)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("--allow enable-lun"),
  });
  expect((await space.run("plan", ...reports, "--allow", "enable-lun")).status).toBe(0);
  expect(["md", "json", "sh"].map((ending) => space.read(`out/plan.${ending}`).slice(0, 2))).toEqual([
    "##",
    "{\n",
    "#!",
  ]);
});
