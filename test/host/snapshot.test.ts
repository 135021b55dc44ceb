import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parseSnapshot } from "../../src/host/snapshot/format.js";
import { coded, failsWithCode } from "../support/expect.js";
import { commandsOf, disk, problemsFrom, sampleHost, tune } from "../support/in-memory.js";
import { ALLOW, expectMixedApplied, MIXED_FILE, MIXED_STEPS, mixedHost } from "../support/scenarios.js";
import { fileAndHost, onSim } from "../support/workspace.js";

const space = onSim(mixedHost(), MIXED_FILE);
const { stdout: text } = await space.run("snapshot");

test.each([
  ["as it is", text],
  ["with CRLF", text.replaceAll("\n", "\r\n")],
  ["in UTF-16", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["in gzip, whatever its name", gzipSync(text)],
  ["between a banner and a prompt", `Last login: today\nname = x\n# ${text}# exit\n`],
])("a snapshot %s", async (_name, content) => {
  space.write("host.snapshot", content);
  const [snapshot, live] = await Promise.all(
    [["--target", "snapshot:host.snapshot"], []].map((target) =>
      space.run("plan", "--format", "json", ...target),
    ),
  );
  expect(commandsOf(JSON.parse(snapshot.stdout).hosts[0])).toHaveLength(MIXED_STEPS);
  expect(JSON.parse(snapshot.stdout).hosts[0].operations).toEqual(
    JSON.parse(live.stdout).hosts[0].operations,
  );
});

test("one that is cut short anywhere is refused", async () => {
  for (let length = 40; length < text.length - 2; length += 211) {
    expect((await problemsFrom(() => parseSnapshot(text.slice(0, length), "f")))[0]).toMatchObject(
      coded("invalid-stored-file", "cut short"),
    );
  }
});

test.each([
  [text.replace("snapshot 1", "snapshot 2"), coded("newer-format", "2")],
  [text.slice(100), coded("invalid-stored-file", "not a snapshot")],
  [text + text, coded("invalid-stored-file", "more than one")],
])("a file that is not one snapshot of this version", async (content, error) => {
  expect((await problemsFrom(() => parseSnapshot(content, "f")))[0]).toMatchObject(error);
});

test("a name that ends in .gz is written packed, and a folder keeps and reads such a file", async () => {
  await space.run("snapshot", "--out", "packed/db01.snapshot.gz");
  await space.run("snapshot", "--out", "packed");
  expect(readdirSync(space.path("packed"))).toEqual(["db01.snapshot.gz"]);
  expect(gunzipSync(readFileSync(space.path("packed/db01.snapshot.gz"))).toString()).toMatch(
    /^@@scsicfg snapshot 1/,
  );
  expect((await space.run("drift", "--target", "snapshot:packed")).status).toBe(2);
});

test.each([
  ["cut short", () => gzipSync(text).subarray(0, 500), "cut short"],
  [
    "too large once unpacked",
    () => Buffer.concat(Array(257).fill(gzipSync(Buffer.alloc(2 ** 20)))),
    "256 MB",
  ],
])("a packed one that is %s", async (name, content, fact) => {
  space.write("bad.gz", content());
  expect(await space.json("plan", "--target", "snapshot:bad.gz")).toMatchObject(
    failsWithCode(name.includes("cut short") ? "invalid-stored-file" : "file-error", fact),
  );
});

test("a plan from it shows its age, and can be applied only to the live host", async () => {
  space.write(
    "old.snapshot",
    text.replace(/snapshot 1 \S+/, `snapshot 1 ${new Date(Date.now() - 3.5 * 86_400_000).toISOString()}`),
  );
  const target = ["--target", "snapshot:old.snapshot"];
  expect((await space.run("plan", "--out", "plan.json", ...target)).stdout).toMatch(
    /simulated[^]*\(3 days old\)/,
  );
  expect(await space.run("apply", "--yes", ...target)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("read-only"),
  });
  expect((await space.run("apply", "--plan", "plan.json", ...ALLOW)).status).toBe(0);
  expectMixedApplied(space.host());
});

test("where the bulk read of paths is refused, snapshot, import and a twin read those of weighted LUNs, and say so", async () => {
  const state = sampleHost({ bulkPathRead: "refused" });
  const [weighted, other] = [1, 2].map((instance) => state.luns[instance].paths[0].address);
  tune(
    state,
    `save_attr -D ${disk(1)} -a load_bal_policy=weighted_rr`,
    ...[weighted, other].map((path) => `save_attr -H ${path} -a wrr_path_weight=7`),
  );
  const lab = fileAndHost("", state);
  for (const command of ["snapshot", "import"]) {
    const { status, stdout, stderr } = await lab.run(command);
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/attributes of 34 of the 38 lunpaths.*weighted_rr/),
    ]);
    expect(stdout.match(/wrr_path_weight(: |\ncurrent = )7/g)).toHaveLength(1);
    lab.write(command, stdout);
  }
  expect((await lab.run("sim", "create", "twin.json", "--from", "sim:host.json")).stderr).toMatch(
    /built-in values in place of .*34 of the 38/,
  );
  lab.write(
    "scsicfg.yaml",
    `version: 1\npaths: [{ match: { path: ${other} }, saved: { wrr_path_weight: 7 } }]`,
  );
  expect(await lab.json("plan", "--target", "snapshot:snapshot")).toMatchObject({
    status: 1,
    errors: [{ ...coded("unreadable", other), hint: expect.stringContaining("snapshot -f FILE") }],
  });
  await lab.run("snapshot", "--target", "sim:host.json", "--out", "snapshot");
  expect((await lab.json("plan", "--target", "snapshot:snapshot")).hosts[0].status).toBe("in-sync");
});
