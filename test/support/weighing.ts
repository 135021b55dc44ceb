// Small random hosts and files in which weights, policies and scopes often decide whether a LUN has I/O.
import fc from "fast-check";
import { createHost } from "../../src/sim/create.js";
import { disk, OPEN_V, tune, weigh, withPaths } from "./in-memory.js";

const HBAS = ["0/2/1/0", "0/4/1/0"];

const ESDISK = "/escsi/esdisk";

const mostly = (usual, ...others) => fc.constantFrom(usual, usual, usual, ...others);
/** A `set_attr` of the inherited value is an override that no reply shows. */
const ownPolicy = fc.constantFrom(
  undefined,
  ...["save", "set"].flatMap((verb) => ["weighted_rr", "round_robin"].map((policy) => [verb, policy])),
);
const path = fc.record({
  condition: mostly("active", "failed"),
  disabled: mostly(false, false, true),
  weight: fc.constantFrom(0, 1),
});
const lun = fc.record({
  open: fc.boolean(),
  unreadable: mostly(false, false, true),
  policy: fc.oneof(fc.constant(undefined), ownPolicy),
  paths: fc.tuple(path, path),
});

export const weighingHost = fc
  .record({
    luns: fc.tuple(lun, lun),
    esdisk: fc.oneof(ownPolicy, fc.constant(["save", "weighted_rr"])),
    product: fc.option(fc.tuple(ownPolicy), { freq: 3 }),
  })
  .map(({ luns, esdisk, product }) => {
    const state = createHost({ nodeName: "db01", disks: 2, pathsPerDisk: 2 });
    state.luns.length = 3;
    const give = (selector, own) =>
      own && tune(state, `${own[0]}_attr ${selector} -a load_bal_policy=${own[1]}`);
    give(`-N ${ESDISK}`, esdisk);
    if (product) tune(state, `-f ddr_add -N '${OPEN_V}'`);
    give(`-N '${OPEN_V}'`, product?.[0]);
    for (const [index, { paths, policy, ...facts }] of luns.entries()) {
      give(`-D ${disk(index + 1)}`, policy);
      weigh(
        state,
        index + 1,
        paths.map(({ weight }) => weight),
      );
      for (const [side, { condition, disabled }] of paths.entries())
        withPaths(state, index + 1, [side], { condition, disabled });
      Object.assign(state.luns[index + 1], facts);
    }
    return state;
  });

const policy = fc
  .constantFrom("weighted_rr", "round_robin", "default")
  .map((value) => ({ saved: { load_bal_policy: value } }));
const maybe = (entry) => fc.option(entry, { freq: 2 }).map((drawn) => (drawn ? [drawn] : []));
const device = fc.constantFrom("disk1", "disk2");
const pathChange = fc.constantFrom(
  { state: "disabled" },
  { state: "enabled" },
  { saved: { wrr_path_weight: 0 } },
  { saved: { wrr_path_weight: 2 } },
);

/** A file as data. Its last write takes no I/O, so that a refusal can come after all the others. */
export const weighingFile = fc
  .record({
    esdisk: maybe(policy.map((values) => ({ driver: "esdisk", ...values }))),
    product: maybe(
      fc
        .oneof(policy, fc.constant({ state: "absent" }))
        .map((values) => ({ vendor: "HP", product: "OPEN-V", ...values })),
    ),
    luns: maybe(
      fc
        .tuple(device, fc.oneof(policy, policy, fc.constant({ state: "disabled" })))
        .map(([name, values]) => ({ match: { device: name }, ...values })),
    ),
    paths: fc.array(
      fc.tuple(fc.constantFrom(...HBAS), pathChange).map(([hba, change]) => ({ match: { hba }, ...change })),
      { maxLength: 2 },
    ),
  })
  .map(({ esdisk, product, luns, paths }) => ({
    version: 1,
    global: { saved: { max_lunid: 9 } },
    scopes: [...esdisk, ...product],
    luns,
    paths,
  }));

/** The LUNs that the steps of a plan are marked as cutting off. */
export function markedLuns({ operations }) {
  return operations
    .filter(({ risks }) => risks.includes("last-path"))
    .flatMap(({ object, lunsAtRisk }) => lunsAtRisk ?? object);
}
