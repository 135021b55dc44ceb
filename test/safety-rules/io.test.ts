// Whether a LUN has I/O, and which paths it cannot do without.
import { expect, test } from "vitest";
import {
  caveatsOfLosing,
  fatalPaths,
  ioOf,
  isUnreachable,
  onceEnabled,
  redundancyOf,
  usablePaths,
  watchIo,
} from "../../src/model/io.js";

const valuesFrom = (values) =>
  new Map(Object.entries(values).map(([name, current]) => [name, { current, default: "", saved: "" }]));

/** Its paths are a, b and so on, each through an HBA and to a port of its own. */
function lunWith(values, paths, facts = {}) {
  return {
    isDisk: true,
    open: true,
    disabled: false,
    gone: false,
    attributes: valuesFrom(values),
    paths: paths.map(({ weight, ...path }, index) => ({
      address: `0/${index}.0x5${index}.0xa`,
      name: "abcd"[index],
      condition: "active",
      disabled: false,
      attributes:
        weight === undefined ? undefined : valuesFrom(weight === null ? {} : { wrr_path_weight: weight }),
      ...path,
    })),
    ...facts,
  };
}

const [UP, DOWN, OFF] = [{}, { condition: "failed" }, { disabled: true }];
const WEIGHTED = { load_bal_policy: "weighted_rr" };
const TAPE = { isDisk: false };
const lockedTo = (path) => ({ load_bal_policy: "path_lockdown", lpt_lockdown: path });
const pathsNamed = (lun, names) => [...names].map((name) => lun.paths.find((path) => path.name === name));

test.each([
  ["a spare is up", lunWith({}, [UP, UP]), "a", ""],
  ["the spare is down", lunWith({}, [UP, DOWN]), "a", "a"],
  ["the spare is disabled", lunWith({}, [UP, OFF]), "a", "a"],
  ["all go", lunWith({}, [UP, UP, UP]), "cab", "b"],
  ["a dead one goes last", lunWith({}, [UP, UP, DOWN]), "abc", "b"],
  ["all are dead, and may come back", lunWith({}, [DOWN, DOWN, DOWN]), "abc", "c"],
  [
    "a working one goes before a doubtful one",
    lunWith(WEIGHTED, [{ weight: "1" }, { weight: null }]),
    "ab",
    "a",
  ],
  ["a doubtful one goes before a dead one", lunWith(WEIGHTED, [UP, DOWN]), "ab", "a"],
  ["none goes", lunWith({}, [DOWN]), "", ""],
  ["the spare has a weight", lunWith(WEIGHTED, [{ weight: "1" }, { weight: "0x2" }]), "a", ""],
  ["the spare has the weight 0", lunWith(WEIGHTED, [{ weight: "1" }, { weight: "0" }]), "a", "a"],
  ["another policy ignores the weight", lunWith({}, [{ weight: "1" }, { weight: "0" }]), "a", ""],
  ["the spare's weight is no number", lunWith(WEIGHTED, [{ weight: "1" }, { weight: "high" }]), "a", "a"],
  ["the spare's weight is refused", lunWith(WEIGHTED, [UP, { unreadable: ["no"] }]), "a", "a"],
  ["only the spare shows no weight", lunWith(WEIGHTED, [{ weight: "1" }, { weight: null }]), "a", "a"],
  ["only the spare's weight is empty", lunWith(WEIGHTED, [{ weight: "1" }, { weight: "" }]), "a", "a"],
  ["the release has no weights", lunWith(WEIGHTED, [{ weight: null }, { weight: null }]), "a", ""],
  ["the release leaves weights empty", lunWith(WEIGHTED, [{ weight: "" }, { weight: "" }]), "a", ""],
  ["it is locked to the path", lunWith(lockedTo("a"), [UP, UP]), "a", "a"],
  ["it is locked to the spare", lunWith(lockedTo("b"), [UP, UP]), "a", ""],
  ["its lock is in capitals", lunWith(lockedTo("0/1.0X51.0XA"), [UP, UP]), "a", ""],
  ["its lock is not shown", lunWith({}, [UP, UP, UP], TAPE), "ab", "ab"],
  ["a disabled path cannot be its lock", lunWith({}, [OFF, UP], TAPE), "a", ""],
  ["it is closed", lunWith(lockedTo("a"), [UP, UP], { open: false }), "a", ""],
  [
    "its policy is no lock",
    lunWith({ ...lockedTo("a"), load_bal_policy: "round_robin" }, [UP, UP], TAPE),
    "a",
    "",
  ],
])("the paths that take the I/O, where %s", (_name, lun, going, fatal) => {
  expect(fatalPaths(lun, pathsNamed(lun, going))).toEqual(pathsNamed(lun, fatal));
});

test.each([
  ["one path is up", lunWith({}, [DOWN, UP]), true, false],
  ["none is up", lunWith({}, [DOWN, OFF]), false, true],
  ["it is disabled", lunWith({}, [UP], { disabled: true }), false, false],
  ["it is gone", lunWith({}, [DOWN], { gone: true, disabled: true }), false, true],
  ["its weights are 0", lunWith(WEIGHTED, [{ weight: "0" }]), false, true],
  ["its weights are 0 under another policy", lunWith({}, [{ weight: "0" }]), true, false],
  ["it is locked to a dead path", lunWith(lockedTo("a"), [DOWN, UP]), false, true],
  [
    "it was locked to a dead path, and is closed",
    lunWith(lockedTo("a"), [DOWN, UP], { open: false }),
    true,
    false,
  ],
  ["a dead lock is left from another policy", lunWith({ lpt_lockdown: "a" }, [DOWN, UP]), true, false],
])("a LUN's I/O, where %s", (_name, lun, works, unreachable) => {
  expect([ioOf(lun) !== "no", isUnreachable(lun)]).toEqual([works, unreachable]);
});

test.each([
  [lunWith({}, [UP, DOWN]), "yes"],
  [lunWith(WEIGHTED, [{ weight: "1" }, { unreadable: ["no"] }]), "yes"],
  [lunWith(WEIGHTED, [UP, DOWN]), { unknown: "weight-not-read" }],
  [lunWith(WEIGHTED, [{ weight: "0" }, { unreadable: ["no"] }]), { unknown: "weight-not-shown" }],
  [lunWith({}, [UP], { unreadable: ["no"] }), { unknown: "policy-not-read" }],
  [lunWith({}, [DOWN], { unreadable: ["no"] }), "no"],
  [lunWith({}, [UP, UP], { ...TAPE, unreadable: ["no"] }), "yes"],
  [lunWith({}, [UP, DOWN], TAPE), { unknown: "lock-not-shown" }],
  [lunWith({}, [UP, OFF], TAPE), "yes"],
  [lunWith({}, [DOWN, DOWN], TAPE), "no"],
  [lunWith({}, [UP], { driver: "esdisk" }), { unknown: "policy-not-read" }],
  [lunWith({}, [{ hasZeroCap: true }]), { unknown: "cap-of-zero" }],
  [lunWith({}, [{ ...DOWN, hasZeroCap: true }]), "no"],
])("whether LUN %# has I/O can be unknown, and then has a reason", (lun, answer) => {
  expect(ioOf(lun)).toEqual(answer);
});

const weighing = (weights, facts = {}) =>
  lunWith(
    WEIGHTED,
    weights.map((weight) => ({ weight, ...facts })),
  );
const unread = (...weights) =>
  lunWith(
    {},
    weights.map((weight) => ({ weight })),
    { unreadable: ["no"] },
  );
const CAPPED = { hasZeroCap: true };

test.each([
  ["its last weight falls to 0", weighing(["1", "0"]), weighing(["0", "0"]), true],
  ["it had no weight to lose", weighing(["0"]), weighing(["0"], CAPPED), false],
  ["its weights stay unread", weighing([undefined]), weighing([undefined]), false],
  ["an unread weight falls to 0", weighing([undefined]), weighing(["0"]), true],
  [
    "a path of unknown state loses its weight",
    weighing(["1"], { condition: "unknown" }),
    weighing(["0"], { condition: "unknown" }),
    true,
  ],
  ["a disabled path does", weighing(["1"], { ...OFF, condition: "unknown" }), weighing(["0"], OFF), false],
  ["its port gets a cap of 0", lunWith({}, [UP]), lunWith({}, [CAPPED]), true],
  ["its port keeps a cap of 0", lunWith({}, [CAPPED]), lunWith({}, [CAPPED]), false],
  [
    "it is locked to a dead path, and another is capped",
    lunWith(lockedTo("a"), [DOWN, UP]),
    lunWith(lockedTo("a"), [DOWN, CAPPED]),
    false,
  ],
  ["its policy stays unread", unread("0"), unread("0"), false],
])("whether a write takes a LUN's I/O, where %s", (_name, before, after, isLost) => {
  expect(watchIo(before)(after, false)).toBe(isLost);
});

test("a write that may bring weighted_rr is a loss only where the policy is unread", () => {
  expect([unread("0"), weighing([undefined])].map((lun) => watchIo(lun)(lun, true))).toEqual([true, false]);
});

test.each([
  [false, "round_robin", true],
  [true, "round_robin", false],
  [false, "weighted_rr", false],
])(
  "a LUN that is open: %s, runs %s and inherits weighted_rr, may take it up later: %s",
  (open, current, mayTakeItUp) => {
    const attributes = new Map([["load_bal_policy", { current, default: "weighted_rr", saved: "" }]]);
    const lun = lunWith({}, [{ weight: "1" }, UP], { open, attributes });
    expect(caveatsOfLosing(lun, [lun.paths[0]])).toHaveLength(Number(mayTakeItUp));
  },
);

const preferring = (policy) => ({ load_bal_policy: policy, preferred_path: "a", pref_tport: "0x50" });

test.each([
  [lunWith({}, [UP, UP]), "a", []],
  [lunWith({ leg_mpath_enable: "false" }, [UP, UP]), "a", [/legacy device file/]],
  [lunWith({ leg_mpath_enable: "false" }, [UP, UP], { open: false }), "a", []],
  [lunWith({ leg_mpath_enable: "true" }, [UP, UP]), "a", []],
  [lunWith(preferring("preferred_path"), [UP, UP, UP]), "ab", [/loses its preferred path/]],
  [lunWith(preferring("preferred_path"), [UP, UP]), "b", []],
  [lunWith({ load_bal_policy: "preferred_path" }, [{ name: "" }, UP]), [""], []],
  [lunWith(preferring("pref_tport"), [UP, UP]), "a", [/preferred target port/]],
  [lunWith(preferring("pref_tport"), [UP, UP]), "b", []],
  [lunWith(preferring("round_robin"), [UP, UP]), "a", []],
  [lunWith(WEIGHTED, [UP, UP]), "a", [/no weights shown/]],
  [lunWith(WEIGHTED, [{ weight: "1" }, UP]), "a", []],
  [lunWith(lockedTo("a"), [UP, UP]), "a", [/locked to a path that it loses/]],
  [lunWith(lockedTo("b"), [UP, UP]), "a", []],
  [lunWith({}, [UP, UP], TAPE), "a", [/does not show/]],
])("caveat %#", (lun, going, caveats) => {
  expect(caveatsOfLosing(lun, pathsNamed(lun, going))).toEqual(
    caveats.map((words) => expect.stringMatching(words)),
  );
});

test.each([
  ["unknown", "active"],
  ["unauthenticated", "unauthenticated"],
])("a disabled path that is %s is expected to be %s once it is enabled", (condition, later) => {
  expect(onceEnabled({ name: "a", disabled: true, condition })).toEqual({
    name: "a",
    disabled: false,
    condition: later,
  });
});

test("redundancy counts usable paths, and their HBAs", () => {
  expect(redundancyOf(usablePaths(lunWith({}, [UP, { address: "0/0.0x99.0xa" }, UP, DOWN])))).toEqual({
    paths: 3,
    hbas: 2,
  });
});
