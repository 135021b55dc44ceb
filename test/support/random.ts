// Random hosts and files for the property tests. Few names and values, so that they collide often.
import fc from "fast-check";
import { bareHost, simLun } from "../../src/sim/create.js";
import { getsIo } from "../../src/sim/devices.js";
import { runProgram } from "../../src/sim/programs.js";
import { SWITCHES } from "../../src/sim/switches.js";
import { endpointHolder, inheritedValue, lunHolder, pathHolder, scopeHolder } from "../../src/sim/values.js";
import { PROPERTY_CASES } from "./suite.js";

export const SEEDED = {
  seed: Number(process.env.PROPERTY_SEED ?? 20080301),
  numRuns: Number(process.env.PROPERTY_RUNS ?? PROPERTY_CASES),
};

const KINDS = [
  { vendor: "HP", product: "OPEN-V", revision: "0110" },
  { vendor: "HP", product: "OPEN-V", revision: "7.00" },
  { vendor: "HP", product: "P2000G3 FC/iSCSI", revision: "T2" },
  { vendor: "HP 146 G", product: "HSV111 (C)COMPAQ", revision: "3028" },
];
const SCOPES = [
  { driver: "esdisk" },
  { driver: "esdisk", type: "0x0" },
  { vendor: "HP" },
  { vendor: "HP", product: "OPEN-V" },
  KINDS[0],
  KINDS[2],
  { vendor: "HP 146 G" },
];
const LUN_COUNT = 4;
const HBAS = ["0/4/1/0", "0/4/1/0/4/0", "0/0/2/0.0"];

function scopeNameOf({ type, vendor, product, revision }: Record<string, string | undefined>) {
  const elements = [vendor ? "0x0" : type, vendor?.padEnd(8), product?.padEnd(16), revision?.padEnd(4)];
  return ["/escsi/esdisk", ...elements.filter(Boolean)].join("/");
}

const some = (record) => fc.record(record, { requiredKeys: [], noNullPrototype: true });
const instance = fc.nat(LUN_COUNT - 1);
const VALUES = {
  max_q_depth: ["4", "8", "16"],
  esd_secs: ["30", "60"],
  leg_mpath_enable: ["true", "false"],
  load_bal_policy: ["round_robin", "weighted_rr"],
  wrr_path_weight: ["0", "1", "3"],
  tport_max_qdepth: ["16", "64"],
  tport_qdepth_enable: ["true", "false"],
};
const LEVELS = {
  global: ["leg_mpath_enable"],
  scope: ["max_q_depth", "esd_secs", "load_bal_policy"],
  lun: ["max_q_depth", "esd_secs", "leg_mpath_enable", "load_bal_policy"],
  path: ["wrr_path_weight"],
  port: ["tport_max_qdepth", "tport_qdepth_enable"],
};

const assignment = (level) =>
  fc.constantFrom(...LEVELS[level].flatMap((name) => VALUES[name].map((value) => `${name}=${value}`)));
const verb = fc.constantFrom("save_attr", "set_attr");
const tuning = fc.oneof(
  fc
    .tuple(verb, fc.constantFrom(...HBAS), instance, assignment("path"))
    .map(([how, hba, lun, what]) => [[how, "-H", `${hba}.0x50.0x${lun}`, "-a", what]]),
  fc
    .tuple(verb, fc.constantFrom(...HBAS), assignment("port"))
    .map(([how, hba, what]) => [[how, "-H", `${hba}.0x50`, "-a", what]]),
  fc.tuple(verb, assignment("global")).map(([how, what]) => [[how, "-a", what]]),
  fc
    .tuple(verb, fc.constantFrom(...SCOPES).map(scopeNameOf), assignment("scope"))
    .map(([how, scope, what]) => [
      ["-f", "ddr_add", "-N", scope],
      [how, "-N", scope, "-a", what],
    ]),
  fc
    .tuple(verb, instance, assignment("lun"))
    .map(([how, lun, what]) => [[how, "-D", `/dev/rdisk/disk${lun}`, "-a", what]]),
  fc
    .tuple(verb, instance)
    .map(([how, lun]) => [[how, "-D", `/dev/rdisk/disk${lun}`, "-a", `alias=was: "${how}" #${lun}`]]),
);

const rarely = fc.nat(4).map((number) => number === 4);
const path = fc.record({
  condition: fc.constantFrom("active", "active", "standby", "failed", "unauthenticated"),
  disabled: rarely,
  missingFrom: fc.constantFrom(...Array(10).fill(undefined), ["lun_map"], ["lun_map", "health"]),
});
const lun = fc.record({
  kind: fc.constantFrom(...KINDS),
  open: fc.boolean(),
  disabled: rarely,
  anonymous: rarely,
  identifier: fc.constantFrom(undefined, "Room 2", "Old Room 20"),
  naming: fc.constantFrom("usual", "usual", "usual", "also by hand", "by hand only"),
  paths: fc.array(path, { minLength: 1, maxLength: HBAS.length }),
});

const FILES = {
  usual: () => undefined,
  "also by hand": (index) => [`/dev/pt/pt${index + 20}`, `/dev/disk/disk${index}`, `/dev/rdisk/disk${index}`],
  "by hand only": (index) => [`/dev/pt/data${index}`],
};
const pathAt = (instance, condition) => ({
  address: `${HBAS[0]}.0x50.0x${instance}`,
  instance,
  condition,
  disabled: false,
});
const CONTROLLER = { class: "ctl", driver: "esctl", type: 12 };
/** What twenty years leave on a host. */
const REMNANTS = [
  simLun({ instance: 7, gone: true, unreadable: true, paths: [pathAt(70, "failed")] }),
  simLun({ ...CONTROLLER, instance: 0, wwid: "0x0000000000000001", paths: [pathAt(71, "active")] }),
  simLun({ ...CONTROLLER, instance: 1, unreadable: true, paths: [pathAt(72, "active")] }),
];

/** A reset that always leaves a saved value, and a ddr_del that refuses saved values, could never delete a scope. */
const anySwitches = some(
  Object.fromEntries(
    [...SWITCHES]
      .filter(([name]) => !["aliasCharacters", "pathAttributes", "disabledPathRead"].includes(name))
      .map(([name, { enum: values }]) => [name, fc.constantFrom(...values)]),
  ),
).filter(
  ({ resetLeaves = "nothing", deleteWithValues }) =>
    resetLeaves === "nothing" || deleteWithValues !== "refuses",
);

export function randomHost(switches = anySwitches) {
  return fc
    .tuple(
      fc.array(lun, { minLength: LUN_COUNT, maxLength: LUN_COUNT }),
      fc.array(tuning, { maxLength: 16, size: "max" }),
      switches,
      fc.subarray(REMNANTS),
    )
    .map(([luns, commands, chosen, remnants]) => {
      const state = bareHost(
        "random",
        luns.map(({ kind, anonymous, naming, paths, ...facts }, index) =>
          simLun({
            ...kind,
            ...facts,
            instance: index,
            files: FILES[naming](index),
            wwid: anonymous ? "" : `0x000000000000000${index + 1}`,
            paths: paths.map((each, number) => ({
              ...each,
              // A disable that shows in no list could not be known.
              disabled: each.disabled && !each.missingFrom,
              instance: index * 10 + number,
              address: `${HBAS[number]}.0x50.0x${index}`,
            })),
          }),
        ),
      );
      state.luns.push(...structuredClone(remnants));
      if (remnants.length > 1) state.global.facts = { retry_delay_enabled: "true" };
      state.switches = chosen;
      for (const args of commands.flat()) runProgram(state, ["scsimgr", ...args]);
      return state;
    });
}

const values = (level) => {
  const section = (...extra) =>
    some(Object.fromEntries(LEVELS[level].map((name) => [name, fc.constantFrom(...VALUES[name], ...extra)])));
  return { saved: section("default"), runtime: section() };
};
const state = fc.constantFrom("enabled", "disabled");
const lunMatch = fc.oneof(
  instance.map((number) => ({ device: `disk${number}` })),
  fc.constantFrom({ vendor: "HP" }, { revision: "0110" }),
);
const scopeEntry = fc.tuple(fc.nat(SCOPES.length - 1), some(values("scope")), rarely);

/** A file as data. JSON is YAML. */
export const randomFile = some({
  prune: fc.boolean(),
  global: some(values("global")),
  scopes: fc.uniqueArray(scopeEntry, { selector: ([index]) => index, maxLength: 4 }).map((entries) =>
    entries.map(([index, declared, absent]) => ({
      ...SCOPES[index],
      ...(absent && index > 0 ? { state: "absent" } : declared),
    })),
  ),
  luns: fc.array(
    fc.record(
      { match: lunMatch, state, identifier: fc.constantFrom("Room 2", "Room 20"), ...values("lun") },
      { requiredKeys: ["match"] },
    ),
    {
      maxLength: 4,
    },
  ),
  aliases: some({
    disk0: fc.constantFrom("first", "default"),
    disk1: fc.constantFrom("it's a:b $(date)", "default"),
  }),
  paths: fc.array(
    fc
      .record(
        {
          match: fc.oneof(fc.record({ hba: fc.constantFrom(...HBAS) }), fc.record({ lun: lunMatch })),
          state,
          optional: fc.constant(true),
          ...values("path"),
        },
        { requiredKeys: ["match", "optional"] },
      )
      .filter((entry) => entry.state ?? entry.saved ?? entry.runtime),
    { maxLength: 3 },
  ),
  ports: fc.array(
    fc.record({
      match: fc.record({ target_port: fc.constantFrom("0x50", `${HBAS[0]}.0x50`) }),
      optional: fc.constant(true),
      ...values("port"),
    }),
    { maxLength: 2 },
  ),
}).map((file) => ({ version: 1, ...file }));

/** Drops the identifiers of LUNs that have no I/O, now or after the plan, since those take a second apply or revert. */
export function withReadableIdentifiers(file, state) {
  const disables = JSON.stringify(file).includes('"disabled"');
  const isReadable = ({ device }) => !disables && device && getsIo(state.luns[Number(device.slice(4))]);
  return {
    ...file,
    luns: file.luns?.map((entry) => (isReadable(entry.match) ? entry : { ...entry, identifier: undefined })),
  };
}

/** A reset cannot be undone exactly on a host where it leaves a saved value. */
export const cleanResets = randomHost(
  anySwitches.map((switches) => ({
    ...switches,
    resetLeaves: "nothing",
    scopeReach: "at-once",
    emptyIdentifier: "accepted",
  })),
);

/** An unsaved own value that equals the inherited one shows in no reply, so no plan can know of it. */
export function withoutUnseenOverrides(state) {
  const scopes = Object.keys(state.scopes)
    .sort()
    .map((scope) => scopeHolder(state, scope, state.scopes[scope]));
  for (const holder of [
    ...scopes,
    ...Object.keys(state.ports ?? {}).map((port) => endpointHolder(state, "ports", port)),
    ...state.luns.flatMap(({ paths }) => paths.map((path) => pathHolder(state, path))),
    ...state.luns.map((lun) => lunHolder(state, Object.assign(lun, { stale: {} }))),
  ]) {
    const { running: own, saved } = holder.store;
    for (const name of Object.keys(own))
      if (!saved[name] && own[name] === inheritedValue(holder, name)) Reflect.deleteProperty(own, name);
  }
  return state;
}
