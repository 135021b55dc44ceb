// What people type from habit, or copy from a report, a log or a web page.
import { describe, expect, test } from "vitest";
import { failsWith } from "../support/expect.js";
import { desiredOf, problemsFrom, sampleHost } from "../support/in-memory.js";
import { fileAndHost } from "../support/workspace.js";

const errorsOf = (yaml) => problemsFrom(() => desiredOf(yaml));

describe("an attribute under the name that it has elsewhere", () => {
  test.each([
    ["scsi_max_qdepth", "max_q_depth"],
    ["queue_depth", "max_q_depth"],
    ["Queue-Depth", "max_q_depth"],
    ["algorithm", "load_bal_policy"],
    ["rw_timeout", "esd_secs"],
  ])("%s leads to %s", async (name, meant) => {
    const [{ hint }] = await errorsOf(`scopes: [{ driver: esdisk, saved: { ${name}: 16 } }]`);
    expect(hint).toBe(`Did you mean ${meant}?`);
  });

  test.each([
    ["global: { saved: { scsi_max_qdepth: 16 } }", /max_q_depth\? It belongs on the esdisk scope/],
    ["scopes: [{ driver: esdisk, queue_depth: 16 }]", /Put max_q_depth under `saved`/],
    ["checks: { same_on_shared_luns: [queue_depth] }", /max_q_depth/],
  ])("also in %s", async (yaml, hint) => {
    expect(await errorsOf(yaml)).toMatchObject([{ hint: expect.stringMatching(hint) }]);
  });

  test("also under `unchecked`, and on the command line", async () => {
    const space = fileAndHost(
      "luns: [{ match: { device: disk1 }, saved: { unchecked: { queue_depth: 4 } } }]",
      sampleHost(),
    );
    const refused = failsWith("Did you mean max_q_depth");
    expect(await space.run("plan")).toMatchObject(refused);
    expect(await space.run("history", "--attribute", "scsi_max_qdepth")).toMatchObject(refused);
    expect(await fileAndHost("", sampleHost()).run("explain", "disk1", "queue_depth")).toMatchObject(refused);
  });
});
