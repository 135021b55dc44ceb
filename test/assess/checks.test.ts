import { describe, expect, test } from "vitest";
import { including } from "../support/expect.js";
import { desiredOf, disk, problemsFrom, sampleHost, tune } from "../support/in-memory.js";
import { fleetOf } from "../support/workspace.js";

const PORT = "0x50060e8006d7f900";
const depth = (value) => `scopes: [{ vendor: HP, product: OPEN-V, saved: { max_q_depth: ${value} } }]\n`;
const budget = (limit) => `checks: { port_queue: [{ target_port: "${PORT}", limit: ${limit} }] }\n`;
const twoHosts = () => ({ db01: sampleHost(), db02: sampleHost() });

async function judged(space, code, ...args) {
  const { hosts } = JSON.parse((await space.run(...args, "--format", "json")).stdout);
  return hosts.map(({ findings, mended = [] }) =>
    [...findings, ...mended].filter((finding) => finding.code === code),
  );
}

describe("port_queue", () => {
  // Each host has six OPEN-V disks, each with one path to the port.
  test.each([
    [16, 150, "causes", 192],
    [16, 90, "worsens", 192],
    [8, 90, "keeps", 96],
    [7, 80, "eases", 84],
    [4, 90, "mends", 96],
  ])(
    "a depth of %i under a limit of %i: the plan %s it, on both hosts",
    async (value, limit, effect, sum) => {
      const one = [{ effect, objects: [PORT], queue: { sum, limit, lowerBound: false } }];
      expect(
        await judged(fleetOf(depth(value) + budget(limit), twoHosts()), "port-overcommitted", "plan"),
      ).toMatchObject([one, one]);
    },
  );

  test("what is mended, or at the limit, fails nothing; drift goes by the hosts as they are", async () => {
    const status = async (yaml, command) =>
      (await fleetOf(yaml, twoHosts()).run(command, "--fail-on", "port-overcommitted")).status;
    expect([
      await status(depth(4) + budget(90), "plan"),
      await status(budget(96), "plan"),
      await status(budget(95), "drift"),
    ]).toEqual([0, 0, 2]);
    expect(await judged(fleetOf(depth(64) + budget(96), twoHosts()), "port-overcommitted", "drift")).toEqual([
      [],
      [],
    ]);
  });

  test("standby paths count, and disabled ones do not", async () => {
    const hosts = twoHosts();
    hosts.db01.luns[1].paths[0].condition = "standby";
    hosts.db02.luns[1].paths[0].disabled = true;
    const [[{ message }]] = await judged(fleetOf(budget(1), hosts), "port-overcommitted", "drift");
    expect(message).toContain(
      "is 88, above its limit of 1 (db01 48, db02 40; 2 of the fleet's 2 hosts seen)",
    );
  });

  test("with a host left out or not read, the sum is a lower bound", async () => {
    const space = fleetOf(budget(10), twoHosts());
    expect((await space.run("plan", "--limit", "db01")).stdout).toMatch(
      /is 48, above its limit of 10 .*1 of the fleet's 2 hosts seen; the sum is a lower bound/,
    );
    space.write("db02.json", "");
    expect(await judged(space, "port-overcommitted", "drift")).toMatchObject([
      [{ queue: { sum: 48, lowerBound: true } }],
      [],
    ]);
  });

  test("apply --fail-on writes nothing on any host", async () => {
    const space = fleetOf(depth(16) + budget(150), twoHosts());
    const before = space.read("db01.json") + space.read("db02.json");
    await space.run("plan", "--out", "plan.json");
    for (const source of [["--yes"], ["--plan", "plan.json"]])
      expect((await space.run("apply", ...source, "--fail-on", "port-overcommitted")).status).toBe(1);
    expect(space.read("db01.json") + space.read("db02.json")).toBe(before);
  });

  test("apply --fail-on lets through a plan that mends it only once every host has it", async () => {
    const space = fleetOf(depth(4) + budget(50), twoHosts());
    expect((await space.run("apply", "--yes", "--fail-on", "port-overcommitted")).status).toBe(0);
  });
});

test("redundancy counts usable paths and their HBAs, and a host's entry wins", async () => {
  const hosts = twoHosts();
  for (const { luns } of Object.values(hosts)) luns[1].paths[0].condition = "failed";
  const space = fleetOf(
    `checks: { redundancy: [{ match: { product: OPEN-V }, paths: 4, hbas: 2 }] }
paths: [{ match: { hba: 0/4/1/0, lun: { device: disk2 } }, state: disabled }]`,
    hosts,
    { db02: "checks: { redundancy: [{ match: { device: [disk1, disk2] }, paths: 1 }] }" },
  );
  expect(await judged(space, "low-redundancy", "plan")).toMatchObject([
    [
      {
        objects: [disk(1)],
        effect: "keeps",
        message: expect.stringContaining("3 usable paths through 2 HBAs"),
      },
      { objects: [disk(2)], effect: "causes" },
    ],
    [
      {
        objects: [disk(2)],
        message: expect.stringContaining("through 1 HBA, and should have 1 path and 2 HBAs"),
      },
    ],
  ]);
});

test("a shared LUN is compared by its WWID, whatever its device files", async () => {
  const hosts = twoHosts();
  hosts.db02.luns[1].instance = 41;
  tune(hosts.db02, `set_attr -D ${disk(41)} -a max_q_depth=4`);
  const yaml = "checks: { same_on_shared_luns: [alias, max_q_depth] }\n";
  expect(await judged(fleetOf(yaml, hosts), "hosts-disagree", "drift")).toMatchObject([
    [{ objects: [disk(1)], message: expect.stringContaining("max_q_depth 8 on db01, 4 on db02") }],
    [{ objects: [disk(41)] }],
  ]);
  const fix = `luns: [{ match: { wwid: "${hosts.db01.luns[1].wwid}" }, saved: { max_q_depth: 4 } }]`;
  expect((await fleetOf(yaml + fix, hosts).run("plan")).stdout).toMatch(/^.*it fixes hosts-disagree/);
});

test("a product is declared by a vendor's scope or a luns entry, and not by the driver's scope", async () => {
  const space = fleetOf(
    `checks: { every_product_declared: yes }
scopes: [{ driver: esdisk, saved: { esd_secs: 9 } }, { vendor: HP, product: OPEN-V }]
luns: [{ match: { device: disk0 } }]`,
    twoHosts(),
    { db02: "checks: { every_product_declared: no }" },
  );
  expect(await judged(space, "undeclared-product", "drift")).toMatchObject([
    [{ objects: [disk(4), disk(8)], message: expect.stringContaining("NETAPP LUN C-Mode") }],
    [],
  ]);
});

test("a check that fits nothing on any host says so, and a check's finding can be accepted", async () => {
  const space = fleetOf(
    `checks:
  redundancy: [{ match: { product: OPEN-W }, paths: 2 }, { match: { device: disk0 }, paths: 2 }]
  port_queue: [{ target_port: "0x50060e8006d7f9ff", limit: 9 }]
accept: [{ finding: low-redundancy, match: { device: disk0 }, reason: Internal }]`,
    twoHosts(),
  );
  const { status, stdout } = await space.run("drift", "--fail-on", "low-redundancy");
  expect(stdout).toMatch(
    /no-match: This check covers no LUN[^]*no-match: .*0x50060e8006d7f9ff[^]*low-redundancy \(accepted\)/,
  );
  expect(status).toBe(0);
});

test.each([
  ["redundancy: [{ match: { vendor: HP } }]", /asks for nothing/],
  ["redundancy: [{ match: { vendor: HP }, paths: 0 }]", /at least 1/],
  [`port_queue: [{ target_port: "${PORT}", limit: "2,048" }]`, /whole number/],
  ["same_on_shared_luns: [max_qdepth]", /max_q_depth\?/],
])("%s is refused", async (check, words) => {
  const problems = await problemsFrom(() => desiredOf(`checks: { ${check} }`));
  expect([problems, JSON.stringify(problems)]).toEqual([
    including({ code: "invalid-file" }),
    expect.stringMatching(words),
  ]);
});

test("a host's share of a port ends at its cap, while that is switched on", async () => {
  const capped = (isOn) =>
    tune(sampleHost(), `save_attr -H 0/2/1/0.${PORT} -a tport_max_qdepth=10 -a tport_qdepth_enable=${isOn}`);
  const space = fleetOf(
    "",
    { a: capped(true), b: capped(false) },
    {
      b: `checks: { port_queue: [{ target_port: "${PORT}", limit: 15 }] }, ports: [{ match: { target_port: "${PORT}" }, saved: { tport_qdepth_enable: true } }]`,
    },
  );
  const json = async (...args) => JSON.parse((await space.run(...args, "--format", "json")).stdout);
  const queue = async (command) =>
    (await json(command)).hosts[1].findings.find((finding) => finding.queue).queue;
  expect((await json("show", "ports")).rows.find((row) => row.target_port === PORT).queue).toBe(10 + 48);
  expect([await queue("drift"), await queue("plan")]).toMatchObject([{ sum: 58 }, { before: 58, sum: 20 }]);
});
