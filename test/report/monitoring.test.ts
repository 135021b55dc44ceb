import { expect, test } from "vitest";
import { hostWithDeadDisk, sampleHost } from "../support/in-memory.js";
import { fileAndHost, Workspace } from "../support/workspace.js";

test.each([
  ["an open LUN without I/O", "", hostWithDeadDisk(1), "CRITICAL", 2],
  ["a closed one", "", hostWithDeadDisk(2), "WARNING", 1],
  [
    "an accepted one",
    "accept: [{ finding: lun-unreachable, reason: Retired }]",
    hostWithDeadDisk(1),
    "OK",
    0,
  ],
  ["an entry that does not fit", "aliases: { disk99: x }", sampleHost(), "UNKNOWN", 3],
  ["that beside a dead LUN", "aliases: { disk99: x }", hostWithDeadDisk(1), "CRITICAL", 2],
  ["a broken file", '"a|b\\nc": 1', sampleHost(), "UNKNOWN", 3],
])("to Nagios, %s is one line", async (_, yaml, state, word, status) => {
  const finished = await fileAndHost(yaml, state).run("drift", "--format", "nagios");
  expect(finished.stdout).toMatch(new RegExp(`^SCSICFG ${word} - [^|\\n]+(\\|( \\w+=\\d+;;;0)+)?\\n$`));
  expect(finished.status).toBe(status);
});

test("a wrong command line is UNKNOWN to Nagios, and 1 to others", async () => {
  const run = (...args) => new Workspace().run("drift", "--max-age", "36", ...args);
  expect(await run("--format", "nagios")).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/^SCSICFG UNKNOWN/),
  });
  expect(await run()).toMatchObject({ status: 1, stdout: "" });
});

test("as reports, the monitoring formats leave the exit status alone", async () => {
  const space = fileAndHost("", hostWithDeadDisk(1));
  expect((await space.run("drift", "--report", "nagios=n", "--report", "prometheus=p")).status).toBe(0);
  expect(space.read("n")).toContain("CRITICAL");
  expect(space.read("p")).toContain('scsicfg_unreachable_luns{host="db01",state="open"} 1\n');
  expect(space.read("p")).toContain('scsicfg_findings{host="db01",code="path-unhealthy"} 4\n');
});
