import { describe, expect, test } from "vitest";
import { isPast } from "../../src/util/dates.js";
import { failsWithCode } from "../support/expect.js";
import {
  commandsOf,
  desiredOf,
  disk,
  OPEN_V,
  planOn,
  problemsFrom,
  runAll,
  sampleHost,
  tune,
} from "../support/in-memory.js";
import { fileAndHost } from "../support/workspace.js";

const codesOf = ({ findings }) => findings.map(({ code, accepted }) => (accepted ? `(${code})` : code));

describe("until", () => {
  test("lasts through the end of its day in UTC", () => {
    const at = (time) => isPast("2027-01-31", Date.parse(time));
    expect([at("2027-01-31T23:59:59.999Z"), at("2027-02-01T00:00:00Z")]).toEqual([false, true]);
  });

  test.each([
    "global: { saved: { escsi_maxphys: 256 }, until: DATE }",
    "drivers: { estape: { saved: { st_ats_enable: 1 }, until: DATE } }",
    "scopes: [{ driver: esdisk, saved: { esd_secs: 9 }, until: DATE }]",
    "luns: [{ match: { device: disk2 }, saved: { esd_secs: 9 }, until: DATE }]",
    "paths: [{ match: { hba: 0/4/1/0 }, state: disabled, until: DATE }]",
  ])("past it, %s still applies", async (yaml) => {
    const planUntil = (date) => planOn(sampleHost(), yaml.replace("DATE", date));
    const [past, future] = [await planUntil("2020-02-29"), await planUntil("2999-01-01")];
    expect(commandsOf(past)).toEqual(commandsOf(future));
    expect(past.operations).not.toEqual([]);
    expect(codesOf(past)).toEqual(["expired", ...codesOf(future)]);
  });

  test.each(["2027-02-30", "2027-13-01", "2027-01-31T10:00:00Z", "[2027-01-31]", "never"])(
    "%s gets a message that shows the spelling",
    async (date) => {
      expect(await problemsFrom(() => desiredOf(`global: { until: ${date} }`))).toMatchObject([
        { hint: expect.stringContaining("2027-01-31"), source: { line: 2 } },
      ]);
    },
  );
});

describe("accept", () => {
  const tuned = () => tune(sampleHost(), ...[2, 4].map((each) => `save_attr -D ${disk(each)} -a esd_secs=9`));

  test("with a match it takes in those LUNs alone", async () => {
    const { findings } = await planOn(
      tuned(),
      "accept: [{ finding: unmanaged, match: { device: [disk4, disk99] }, reason: Test }]",
    );
    expect(findings.map(({ objects, accepted }) => [objects, accepted?.reason])).toEqual([
      [[disk(2)], undefined],
      [[disk(4)], "Test"],
    ]);
  });

  test("a LUN's paths go with it", async () => {
    const state = sampleHost();
    for (const each of [1, 2]) state.luns[each].paths[0].condition = "failed";
    const { findings } = await planOn(
      state,
      "accept: [{ finding: path-unhealthy, match: { device: disk2 }, reason: x }]",
    );
    expect(findings).toMatchObject([
      { luns: [disk(1)], accepted: undefined },
      { luns: [disk(2)], accepted: {} },
    ]);
  });

  test("past its date it accepts nothing", async () => {
    const plan = await planOn(tuned(), "accept: [{ finding: unmanaged, reason: Test, until: 2020-01-01 }]");
    expect(codesOf(plan)).toEqual(["expired", "unmanaged"]);
  });

  test.each(["text", "markdown", "html", "junit"])(
    "--strict passes, and %s still counts and lists it",
    async (format) => {
      const space = fileAndHost("accept: [{ finding: unmanaged, reason: Vendor test }]", tuned());
      const { status, stdout } = await space.run("drift", "--strict", "--format", format);
      expect(stdout).toMatch(/1 finding accepted/);
      expect(stdout).toMatch(/unmanaged \(accepted\)[^]*Accepted: Vendor test/);
      expect(stdout).not.toContain("<failure");
      expect(status).toBe(0);
    },
  );

  test.each([
    ["{ finding: unmanaged }", /lacks `reason`/],
    ['{ finding: unmanaged, reason: " " }', /reason is empty/],
    ["{ finding: unmanged, reason: x }", /unmanaged\?/],
  ])("%s is refused", async (entry, words) => {
    const problems = await problemsFrom(() => desiredOf(`accept: [${entry}]`));
    expect([problems, JSON.stringify(problems)]).toMatchObject([
      [{ code: "invalid-file" }],
      expect.stringMatching(words),
    ]);
  });
});

describe("enforce", () => {
  const ENFORCED = "scopes:\n  - { driver: esdisk, saved: { max_q_depth: 16 }, enforce: true }\n";
  const handTuned = () =>
    tune(
      sampleHost(),
      "save_attr -N /escsi/esdisk -a max_q_depth=16",
      `-f ddr_add -N '${OPEN_V}'`,
      `set_attr -N '${OPEN_V}' -a max_q_depth=32`,
      `save_attr -D ${disk(1)} -a max_q_depth=2 -a esd_secs=9`,
      `set_attr -D ${disk(2)} -a max_q_depth=3`,
      `set_attr -D ${disk(3)} -a max_q_depth=4`,
    );

  test("resets undeclared values below the scope, of its attributes alone", async () => {
    const [state, yaml] = [
      handTuned(),
      `${ENFORCED}luns: [{ match: { device: disk3 }, runtime: { max_q_depth: 4 } }]`,
    ];
    const plan = await planOn(state, yaml);
    expect(commandsOf(plan)).toEqual([
      `save_attr -N '${OPEN_V}' -a max_q_depth=default`,
      `save_attr -D ${disk(1)} -a max_q_depth=default`,
      `save_attr -D ${disk(2)} -a max_q_depth=default`,
    ]);
    runAll(state, plan);
    expect(commandsOf(await planOn(state, yaml))).toEqual([]);
  });

  test("without it, or taken back by a later layer, nothing is reset", async () => {
    const space = fileAndHost("include: base.yaml\nscopes: [{ driver: esdisk, enforce: no }]", handTuned());
    space.write("base.yaml", `version: 1\n${ENFORCED}`);
    expect((await space.run("drift")).status).toBe(0);
    expect((await space.run("drift", "-f", "base.yaml", "-t", "sim:host.json")).status).toBe(2);
  });

  test("an override that shows only once the scope has moved is not called done", async () => {
    const space = fileAndHost(ENFORCED, tune(sampleHost(), `set_attr -D ${disk(2)} -a max_q_depth=8`));
    expect(await space.json("apply", "--yes")).toMatchObject(failsWithCode("not-converged", "disk2"));
    expect((await space.run("apply", "--yes")).status).toBe(0);
    expect((await space.run("drift", "--strict")).status).toBe(0);
  });
});
