import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { disk, sampleHost, tune, valuesOf } from "../support/in-memory.js";
import { ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

/** The catalogue accepts these levels, but HP has not published them. */
const INFERRED = {
  scopes: ["alua_enabled", "max_retries", "format_secs", "start_unit_secs"],
  luns: ["max_retries", "format_secs", "start_unit_secs"],
};
const read = (name) => readFileSync(`${ROOT}/examples/${name}`, "utf8");

/** The path of keys to every node. */
const keyPaths = (node) =>
  Object.entries(node instanceof Object ? node : {}).flatMap(([key, child]) => [
    [key],
    ...keyPaths(child).map((path) => [key, ...path]),
  ]);

test("the examples set attributes only at published levels", () => {
  const names = readdirSync(`${ROOT}/examples`, { recursive: true, encoding: "utf8" });
  const paths = names
    .filter((name) => name.endsWith(".yaml"))
    .flatMap((name) => keyPaths({ [name]: parse(read(name)) }));
  expect(paths).toContainEqual(["netapp-ontap.yaml", "luns", "0", "saved", "alua_enabled"]);
  for (const [level, attributes] of Object.entries(INFERRED))
    expect(paths.filter((path) => path.includes(level) && attributes.includes(path.at(-1)))).toEqual([]);
});

test("NetApp's example gives its LUNs the guide's values on a host tuned for another array", async () => {
  const guide = {
    transient_secs: "120",
    leg_mpath_enable: "true",
    max_q_depth: "8",
    path_fail_secs: "120",
    load_bal_policy: "round_robin",
    alua_enabled: "true",
    esd_secs: "30",
  };
  const space = new Workspace({ "scsicfg.yaml": read("netapp-ontap.yaml") }).saveHost(
    tune(
      sampleHost(),
      "save_attr -N /escsi/esdisk -a transient_secs=9 -a max_q_depth=9 -a path_fail_secs=9 -a esd_secs=9",
      "save_attr -N /escsi/esdisk -a load_bal_policy=least_cmd_load",
      `save_attr -D ${disk(4)} -a alua_enabled=false`,
    ),
  );
  expect(await space.run("apply", "--yes", "--target", "sim:host.json")).toMatchObject({ status: 0 });

  const running = (instance, name) => valuesOf(space.host(), ["-D", disk(instance)], name).split("/")[0];
  for (const instance of [4, 8])
    expect(Object.fromEntries(Object.keys(guide).map((name) => [name, running(instance, name)]))).toEqual(
      guide,
    );
  expect(valuesOf(space.host(), ["-D", disk(1)], "alua_enabled")).toBe("true/true/-");
});
