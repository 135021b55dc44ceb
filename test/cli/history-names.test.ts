// `history` finds a LUN by any of its names.
import { expect, test } from "vitest";
import { disk, sampleHost, tune } from "../support/in-memory.js";
import { fileAndHost } from "../support/workspace.js";

const { wwid } = sampleHost().luns[7];

async function afterScopeChange() {
  const space = fileAndHost(
    "scopes: [{ vendor: HP, product: OPEN-V, saved: { max_q_depth: 16 } }]",
    tune(sampleHost(), `save_attr -D ${disk(7)} -a alias=ora7`),
  );
  await space.run("apply", "--yes", "--journal", "j");
  const history = async (...args) => {
    const finished = await space.run("history", "j", ...args, "--format", "json");
    return { ...finished, ...JSON.parse(finished.stdout || "{}") };
  };
  return { space, history };
}

test.each(["ora7", wwid, "disk7"])("a scope's change is found by %s", async (name) => {
  const { history } = await afterScopeChange();
  expect((await history("--lun", name)).runs).toMatchObject([{ changes: [{ setting: "max_q_depth" }] }]);
});

test("a LUN that the change did not reach has none", async () => {
  const { history } = await afterScopeChange();
  expect(await history("--lun", sampleHost().luns[4].wwid)).toMatchObject({
    runs: [],
    stderr: expect.stringContaining("No such change"),
  });
});

test("a journal that records no names says that it cannot tell", async () => {
  const { space, history } = await afterScopeChange();
  space.write("j", space.read("j").replace(/,"luns":\[\{.*?\}\]/, ""));
  expect(await history("--lun", "ora7")).toMatchObject({
    runs: [],
    warnings: [expect.stringContaining("cannot tell")],
    stderr: expect.not.stringContaining("No such change"),
  });
  expect((await history("--lun", "disk7")).runs).toHaveLength(1);
});

test("a mistyped attribute is an error, and one that was never changed is not", async () => {
  const { history } = await afterScopeChange();
  expect(await history("--attribute", "max_qdepth")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Did you mean max_q_depth?"),
  });
  expect(await history("--attribute", "esd_secs")).toMatchObject({ status: 0, runs: [] });
});
