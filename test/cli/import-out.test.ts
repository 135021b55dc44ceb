import { expect, test } from "vitest";
import { failsWith } from "../support/expect.js";
import { disk, sampleHost, tune } from "../support/in-memory.js";
import { fleetOf } from "../support/workspace.js";

const tuned = () => tune(sampleHost(), `save_attr -D ${disk(1)} -a alias=a`);
const fleet = () => fleetOf("include: base.yaml", { a: tuned(), b: tuned() });

function withBase(space) {
  space.write("base.yaml", "version: 1");
  return space;
}

test.each(["scsicfg.yaml", "new/folder/site.yaml"])(
  "import --out %s gives a file that plans to nothing",
  async (out) => {
    const space = withBase(fleet());
    expect(await space.run("import", "--factor", "--out", out)).toMatchObject({ status: 0, stdout: "" });
    expect(space.read(out)).toContain("aliases");
    expect((await space.json("plan", "-f", out)).hosts).toMatchObject([
      { status: "in-sync" },
      { status: "in-sync" },
    ]);
  },
);

test.each([
  ["a host cannot be read", ["--out", "scsicfg.yaml"], "not every host", "b.json"],
  ["hosts would be lost", ["--out", "./scsicfg.yaml", "--limit", "a"], "would lose"],
  ["--target would lose hosts", ["--out", "scsicfg.yaml", "--target", "sim:a.json"], "would lose"],
  ["--target would replace an included file", ["--out", "base.yaml", "--target", "sim:a.json"], "inputs"],
  [
    "a fleet with an error would be replaced",
    ["--out", "scsicfg.yaml", "-t", "sim:a.json"],
    "may list hosts",
    "base.yaml",
  ],
  ["it names a host's file", ["--out", "a.json"], "inputs"],
  ["it names an included file", ["--out", "base.yaml"], "inputs"],
])("nothing is written if %s", async (_, args, message, broken) => {
  const space = withBase(fleet());
  if (broken) space.write(broken, "down");
  const before = space.read(args[1]);
  expect(await space.run("import", ...args)).toMatchObject({ ...failsWith(message), stdout: "" });
  expect(space.read(args[1])).toBe(before);
});

test("the file of a single host can be imported again, also over an empty one", async () => {
  const space = fleet();
  space.write("a.yaml", "");
  const args = ["import", "--target", "sim:a.json", "--out", "a.yaml"];
  expect([(await space.run(...args)).status, (await space.run(...args)).status]).toEqual([0, 0]);
  expect(space.read("a.yaml")).toContain("aliases");
});
