// A scope that the file does not name may be one that HP ships.
import { describe, expect, test } from "vitest";
import { coded, including } from "../support/expect.js";
import { commandsOf, OPEN_V, planOn, sampleHost, tune, valuesOf } from "../support/in-memory.js";
import { fileAndHost } from "../support/workspace.js";

const TAPE = "/escsi/estape/0x1/HP      /Ultrium 5-SCSI  ";
const PRUNE = "prune: true\nglobal: { saved: { escsi_maxphys: default } }";

describe.each(["default", "current"])("where built-in values show as %s", (shippedScopeValues) => {
  const host = (...tuning) => tune(sampleHost({ shippedScopeValues }), ...tuning);

  test("a fresh host is in sync under prune and --strict, and so are its import and its twin", async () => {
    const space = fileAndHost(PRUNE, host());
    expect(await space.json("drift", "--strict")).toMatchObject({
      status: 0,
      warnings: [],
      hosts: [{ reboot: [] }],
    });
    expect((await space.run("import")).stdout).not.toContain("estape");
    await space.type("scsicfg sim create twin.json --from sim:host.json && scsicfg sim reboot twin.json");
    expect((await space.run("drift", "--strict", "--target", "sim:twin.json")).status).toBe(0);
    expect(valuesOf(space.host("twin.json"), ["-N", TAPE], "best_density")).toBe(
      valuesOf(host(), ["-N", TAPE], "best_density"),
    );
  });

  test("declaring one value on it raises no alarm over the others", async () => {
    const state = host(`save_attr -N '${TAPE}' -a best_compression=0`);
    state.luns = state.luns.filter((lun) => lun.class !== "tape");
    const space = fileAndHost(
      `scopes: [{ name: "${TAPE}", optional: true, saved: { unchecked: { best_compression: 0 } } }]`,
      state,
    );
    expect((await space.json("drift")).hosts[0]).toMatchObject({ findings: [], reboot: [] });
  });

  test("deleting one warns that revert cannot restore it", async () => {
    const { warningDetails } = await planOn(host(), `scopes: [{ name: "${TAPE}", state: absent }]`);
    expect(warningDetails).toEqual(including(coded("dangerous-value", "revert")));
  });

  test("a saved value on one is reported, imported, pruned and restored", async () => {
    const state = host(`save_attr -N '${TAPE}' -a best_density=5`);
    expect((await planOn(state, "")).findings).toEqual(including({ code: "unmanaged", objects: [TAPE] }));
    const space = fileAndHost(PRUNE, state);
    expect((await space.run("import")).stdout).toMatch(
      /estape[^]*saved:\n.*\n +best_density: 5\n(?! +runtime)/,
    );
    expect((await space.run("apply", "--yes", "--journal", "j")).status).toBe(0);
    expect(space.host().scopes).toEqual(host().scopes);
    expect(await space.run("revert", "j", "--yes")).toMatchObject({ status: 0 });
    expect(space.host().scopes).toEqual(state.scopes);
  });
});

test("a disk's scope with built-in values of its own is left alone and not reported", async () => {
  const state = sampleHost();
  state.scopes[OPEN_V] = { saved: {}, running: {}, shipped: { esd_secs: "60" } };
  expect(await planOn(state, PRUNE)).toMatchObject({ operations: [], findings: [], warnings: [] });
});

test("one that runs unsaved values may be either, so prune leaves it and says so", async () => {
  const state = tune(sampleHost(), `-f ddr_add -N '${OPEN_V}'`, `set_attr -N '${OPEN_V}' -a esd_secs=60`);
  expect(await planOn(state, PRUNE)).toMatchObject({
    operations: [],
    warningDetails: [coded("not-pruned", "OPEN-V")],
  });
});

test("a file can still ask for one to be deleted", async () => {
  const plan = await planOn(sampleHost(), `scopes: [{ name: "${TAPE}", state: absent }]`);
  expect(commandsOf(plan)).toEqual([`-f ddr_del -N '${TAPE}'`]);
});
