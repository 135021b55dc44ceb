// The cases of HP's white paper on scsimgr, each from what scsicfg reports to a plan with nothing left to do.
import { describe, expect, test } from "vitest";
import { disk, planOn, problemsFrom, sampleHost, tune } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { fileAndHost } from "../support/workspace.js";

function lab(yaml, state) {
  const space = fileAndHost(yaml, state);
  const hints = async () =>
    (await space.json("drift")).hosts[0].findings.flatMap(({ code, hint }) =>
      code === "path-unhealthy" ? hint : [],
    );
  /** Runs the command with which a hint ends, as a person would. */
  const follow = async (hint) => {
    const [, words] = /: scsimgr (.*)$/.exec(hint);
    expect(await space.type(`scsicfg sim run host.json scsimgr -f ${words}`)).toMatchObject({ status: 0 });
    return words;
  };
  const settles = async () =>
    expect(await space.type("scsicfg apply --yes && scsicfg plan --detailed-exitcode")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("No changes"),
    });
  return { space, hints, follow, settles };
}

const diskAt = (state, instance) =>
  state.luns.find((lun) => lun.class === "disk" && lun.instance === instance);

describe.concurrent("a replaced disk", () => {
  function internalDisk() {
    const state = sampleHost();
    state.luns[2].paths = [{ ...state.luns[2].paths[0], address: "0/1/1/0.0x0.0x0" }];
    return state;
  }

  function behindOneTargetPath() {
    const state = sampleHost({}, 2);
    for (const lun of state.luns.slice(1, 3))
      Object.assign(lun, { open: false, paths: lun.paths.slice(0, 1) });
    return state;
  }

  test.each([
    ["one path", internalDisk, [2], "-H 0/1/1/0.0x0.0x0"],
    ["a LUN", sampleHost, [2], `-D ${disk(2)}`],
    ["a whole target path", behindOneTargetPath, [1, 2], "-H 0/2/1/0.0x50060e8006d7f900"],
  ])(
    "on %s keeps its device file, and gets its settings again",
    async (name, makeHost, instances, identifier) => {
      const { space, hints, follow, settles } = lab("aliases: { disk2: data }", makeHost());
      await settles();
      for (const instance of instances) await space.run("sim", "replace-lun", "host.json", `disk${instance}`);
      const [hint, ...others] = await hints();
      expect([hint, others]).toEqual([
        expect.stringMatching(/`dsf` gives the new disk the old one's device file.*replace_leg_dsf/),
        [],
      ]);
      expect(hint.includes("cannot pass device files on")).toBe(name.includes("target path"));
      expect(await follow(hint)).toBe(`replace_wwid ${identifier} dsf`);
      expect(
        (await space.type("scsicfg sim run host.json scsimgr -f replace_leg_dsf -D /dev/rdsk/c2t0d1")).status,
      ).toBe(0);
      await settles();
      expect((await space.run("drift", "--strict")).status).toBe(0);
      expect(diskAt(space.host(), 2)).toMatchObject({
        wwid: expect.stringMatching(/a00\d$/),
        values: { saved: { alias: "data" } },
      });
    },
  );

  test("on one of several paths comes with a warning that the old one still answers", async () => {
    const state = sampleHost();
    state.luns[2].paths[1].condition = "unauthenticated";
    expect(await lab("", state).hints()).toEqual([
      expect.stringMatching(/^The old disk still answers.*replace_wwid -H 0\/4\/1\/0\S+ dsf$/),
    ]);
  });

  const { wwid } = sampleHost().luns[2];

  test.each([
    ["an earlier apply", `aliases: { "${wwid}": data }`, true],
    ["this line's comment", `aliases:\n  ${wwid.replace("0x", "naa.")}: data  # disk2`, false],
    ["this line's comment", `aliases:\n  ${wwid.slice(2).replace(/..(?!$)/g, "$& ")}: data  # disk2`, false],
    [
      "this entry names",
      `luns: [{ match: { wwid: ${wwid}, device: disk2 }, saved: { alias: data } }]`,
      false,
    ],
  ])(
    "whose WWID is in the file is found by %s, and the error has the line to change",
    async (sign, yaml, appliedBefore) => {
      const { space, hints, follow, settles } = lab(yaml, sampleHost());
      if (appliedBefore) await settles();
      await space.run("sim", "replace-lun", "host.json", "disk2");
      await follow((await hints())[0]);
      const { status, stdout } = await space.run("plan", "--format", "json");
      const [{ summary, source, paste }, ...others] = JSON.parse(stdout).hosts[0].errors;
      expect([status, others, summary]).toEqual([
        1,
        [],
        expect.stringMatching(`${wwid}.* disk .*${sign}.*disk2, WWID ${diskAt(space.host(), 2).wwid}`),
      ]);
      space.write(
        "scsicfg.yaml",
        space
          .read("scsicfg.yaml")
          .split("\n")
          .with(source.line - 1, paste[0])
          .join("\n"),
      );
      await settles();
      expect(diskAt(space.host(), 2).values.saved).toEqual({ alias: "data" });
    },
  );

  test("is not one that the file names already, whatever a comment says", async () => {
    const yaml = `aliases:\n  "0x1111111111111111": a  # disk2\n  "${wwid}": b`;
    expect(await problemsFrom(() => planOn(sampleHost(), yaml))).toMatchObject([
      { summary: expect.stringContaining("has no LUN with the WWID") },
    ]);
  });

  test.each([true, false])(
    "that the host still lists is found by its paths (unreadable: %s)",
    async (unreadable) => {
      const state = sampleHost();
      const old = state.luns[2];
      state.luns.push({ ...structuredClone(old), instance: 20, wwid: "0x60060e8006d7f9000040d7f90000beef" });
      Object.assign(old, {
        gone: true,
        unreadable,
        paths: old.paths.map((path) => ({ ...path, missingFrom: ["lun_map"] })),
      });
      expect(await problemsFrom(() => planOn(state, `aliases: { "${wwid}": data }`))).toMatchObject([
        {
          summary: expect.stringMatching(/a new disk has its paths: \S+disk20/),
          paste: ['aliases: { "0x60060e8006d7f9000040d7f90000beef": data }'],
        },
      ]);
    },
  );
});

test("a device identifier: a device that lacks the feature is named, and another takes the text", async () => {
  const entry = (device) =>
    `luns: [{ match: { device: ${device} }, identifier: Engineering department disk20 }]`;
  expect((await lab(entry("disk0"), sampleHost()).space.run("plan")).stderr).toContain(
    "disk0 does not support a device identifier",
  );
  const { space, settles } = lab(entry("disk20"), sampleHost({}, 20));
  expect((await space.run("drift")).status).toBe(2);
  await settles();
  expect(
    (await space.run("sim", "run", "host.json", "scsimgr", "get_devid", "-D", disk(20))).stdout,
  ).toContain("= Engineering department disk20\n");
});

describe("standby paths", () => {
  test("that are all a LUN has left are activated once, as the finding says", async () => {
    const state = sampleHost({}, 4);
    for (const path of state.luns[4].paths.slice(0, 2)) path.condition = "failed";
    const { space, hints, follow, settles } = lab("", state);
    const [hint] = new Set(await hints());
    expect(await follow(hint)).toBe(`activate -D ${disk(4)}`);
    expect((await hints()).join()).not.toContain("activate");
    await space.type("scsicfg sim heal-path host.json 0/2/1/0 && scsicfg sim heal-path host.json 0/4/1/0");
    await settles();
    expect((await space.run("drift", "--strict")).status).toBe(0);
  });

  test("that a plan leaves are a warning, and apply does not activate them", async () => {
    const yaml =
      'version: 1\npaths: [{ match: { target_port: ["0x200000a098b1c200", "0x200000a098b1c201"] }, state: disabled }]';
    const { host, space } = await liveHost(sampleHost({}, 4), yaml);
    const warning = expect.stringMatching(
      /Warning: \S+disk4: only standby paths are left.*scsimgr activate -D \S+disk4\n/,
    );
    for (const command of [
      ["apply", "--yes"],
      ["drift", "--strict"],
    ])
      expect(await space.run(...command)).toMatchObject({ status: 0, stdout: warning });
    expect(host.calls.flat()).not.toContain("activate");
  });

  test("are needed for the simulator's activate", () => {
    expect(() => tune(sampleHost(), `-f activate -D ${disk(2)}`)).toThrow(/no standby paths/);
  });
});
