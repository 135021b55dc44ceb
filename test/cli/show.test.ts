import { expect, test } from "vitest";
import { csv } from "../../src/report/shared/csv.js";
import { disk, sampleHost, tune } from "../support/in-memory.js";
import { fleetOf, Workspace } from "../support/workspace.js";

function cluster() {
  const db01 = tune(sampleHost(), `save_attr -D ${disk(1)} -a alias==1+1 -a max_q_depth=32`);
  db01.luns[1].revision = "0110";
  db01.luns[1].paths[0].condition = "failed";
  db01.luns[1].paths[2].disabled = true;
  return fleetOf("", { db01, db02: sampleHost() });
}
const rowsOf = async (space, ...args) =>
  JSON.parse((await space.run("show", ...args, "--format", "json")).stdout).rows;

test("the rows of LUNs, paths and ports", async () => {
  const space = cluster();
  const [luns, paths, ports] = [
    await rowsOf(space, "luns"),
    await rowsOf(space, "paths"),
    await rowsOf(space, "ports"),
  ];
  expect(luns[1]).toEqual({
    host: "db01",
    device: disk(1),
    wwid: space.host("db01.json").luns[1].wwid,
    alias: "=1+1",
    vendor: "HP",
    product: "OPEN-V",
    usable_paths: 2,
    paths: 4,
    hbas: 1,
    max_q_depth: 32,
    load_bal_policy: "round_robin",
    revision: "0110",
    state: "open",
    serial: "SIM00001",
    volume_group: "",
    use: "",
  });
  expect(paths.slice(1, 4)).toMatchObject([
    { hba: "0/2/1/0", target_port: "0x50060e8006d7f900", state: "failed" },
    { state: "disabled" },
    { state: "active" },
  ]);
  expect(ports[0]).toMatchObject({
    target_port: "0x50060e8006d7f900",
    hosts: 2,
    paths: 14,
    queue: 32 + 11 * 8,
    lower_bound: false,
  });
  expect(await rowsOf(space, "ports", "--limit", "db02")).toContainEqual(
    expect.objectContaining({ queue: 48, luns: 7, lower_bound: true }),
  );
});

test("it needs no file, and keeps standard output for the CSV", async () => {
  const space = new Workspace({ "h.json": cluster().read("db01.json") });
  const { stdout, stderr } = await space.run("show", "luns", "--target", "sim:h.json", "--format", "csv");
  expect(stdout).toMatch(
    /^host,device,wwid,alias,vendor,product,usable_paths,paths,hbas,max_q_depth,load_bal_policy,/,
  );
  expect(stdout).toMatch(
    /^db01,\/dev\/rdisk\/disk1,0x6006\w{28},'=1\+1,HP,OPEN-V,2,4,1,32,round_robin,'0110,open,SIM00001,,$/m,
  );
  expect(stderr).toContain("simulated");
});

test.each([
  ...[
    "=1+1",
    "+1",
    "-1",
    "@SUM(A1)",
    " =1",
    "0110",
    "7.00",
    "1E10",
    "1234567890123456",
    "1-2",
    "MAR1",
    "'x",
  ].map((text) => [text, `'${text}`]),
  ...["7006", "0/4/1/0", "0x60060e8006d7f900", "redo-1"].map((text) => [text, text]),
  ['a,"b"', '"a,""b"""'],
  ["a;=1", `"a;'=1"`],
  ["\t=1\n", "\\x09=1\\x0a"],
])("in CSV, %j is %s", (text, cell) => {
  expect(csv(["a"], [{ a: text }])).toBe(`a\n${cell}\n`);
});

test.each(["luns", "paths", "ports"])("the table of %s fits 80 columns, and loses no cell", async (kind) => {
  const space = cluster();
  const words = (text) => new Set(text.split(/\s+/));
  const wide = (await space.run("show", kind)).stdout;
  space.env.COLUMNS = "80";
  const narrow = (await space.run("show", kind)).stdout;
  expect(narrow.split("\n").filter(({ length }) => length > 80)).toEqual([]);
  expect(words(narrow)).toEqual(words(wide));
});
