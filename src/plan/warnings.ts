// What a reviewer should know about a plan, and that needs no --allow.
import type { Operation, Subject } from "../generated/plan.js";
import { catalogue, POLICY, PORT_CAP_ENABLE, WEIGHT } from "../model/catalogue.js";
import { distinct, type Warning, warningAbout } from "../model/diagnostics.js";
import { caveatsOfLosing, type Doubt, DOUBTS, ioOf, isUsable, WEIGHTED } from "../model/io.js";
import { leadsToPort } from "../model/names/addresses.js";
import type { LunRef } from "../model/names/lun-ref.js";
import { devicesOf, type Lun, type Observed, presentPaths } from "../model/observed.js";
import { isZero, parseBoolean, RESET } from "../model/values.js";
import { looksShipped } from "../objects/scope.js";
import { deviceOf, keysOf, lunOf, nameOf } from "../objects/subjects.js";
import { emptiesIdentifier, isIdentifierWrite } from "../operations/identifier.js";
import { getOrAdd, groupBy } from "../util/grouping.js";
import { count } from "../util/text.js";
import { dangerousValueWarnings } from "./dangerous-values.js";
import { Goals } from "./goals.js";
import type { Steps } from "./order/operations.js";
import { pathsGoing, pathsNamed, RiskMarks } from "./safety/risks.js";

function ofValues({ operations, after }: Steps): Warning[] {
  const hasCapEnabled = (port: Subject): boolean =>
    parseBoolean(after.running(port, PORT_CAP_ENABLE) ?? "") === true;
  return operations.flatMap(({ object, changes }) =>
    changes.flatMap(({ attribute, value }): Warning[] => {
      const { needs, kind } = catalogue.get(attribute) ?? {};
      const lun = lunOf(after.host, object);
      // How a target port is spelt here is not published, so an unknown one is not refused.
      if (
        kind === "port" &&
        value !== RESET &&
        !lun?.paths.some(({ address }) => leadsToPort(address, value))
      )
        return [
          { code: "no-effect", summary: `${nameOf(object)} has no path to the ${attribute} ${value}.` },
        ];
      if (attribute === "tport_qd_dyn" && value === "true" && !hasCapEnabled(object))
        return [
          {
            code: "no-effect",
            summary: `On ${nameOf(object)}, ${attribute} is valid only with ${PORT_CAP_ENABLE}.`,
          },
        ];
      if (needs === "reboot")
        return [{ code: "no-effect", summary: `${attribute} takes effect only after a reboot.` }];
      return needs === "closed" && lun?.open
        ? [
            {
              code: "may-be-refused",
              summary: `${nameOf(object)} is open, and the host accepts ${attribute} only while it is closed. Apply refuses the plan until then.`,
            },
          ]
        : [];
    }),
  );
}

/** Whether the host takes one alias on two ports is not published. */
function ofPortAliases({ hierarchy }: Goals, { operations, after: { values } }: Steps): Warning[] {
  const given = operations.flatMap(({ changes }) =>
    changes.flatMap(({ attribute, after }) => (attribute === "tport_alias" && after.current) || []),
  );
  const ports =
    given.length > 0 ? [...hierarchy.values()].filter(({ object }) => object.kind === "port") : [];
  return [...groupBy(ports, (port) => values.valuesOf(port, "tport_alias")?.current ?? "")]
    .filter(([alias, holders]) => given.includes(alias) && holders.length > 1)
    .flatMap(([alias, holders]) =>
      warningAbout(
        "may-be-refused",
        holders.map(({ key }) => key),
        (names) => `The tport_alias ${alias} would be on ${names}. The host may refuse that.`,
      ),
    );
}

/** The map gives the devices of each caveat. */
export function caveatWarnings(caveats: Map<string, string[]>): Warning[] {
  return [...caveats].flatMap(([caveat, devices]) =>
    warningAbout("path-caveat", devices, (names) => `${names}: ${caveat}.`),
  );
}

function ofDisables({ operations, after }: Steps): Warning[] {
  const devices = new Map<string, string[]>();
  for (const [lun, going] of pathsGoing(after.host, operations)) {
    if (after.isDisabled(lun)) continue;
    // Disables come after the plan's writes, but a file that is open keeps what it was opened with.
    const written = { ...lun, attributes: after.lun(lun).attributes };
    const caveats = new Set([lun, written].flatMap((each) => caveatsOfLosing(each, pathsNamed(lun, going))));
    for (const caveat of caveats) getOrAdd(devices, caveat, () => []).push(lun.device);
  }
  return caveatWarnings(devices);
}

/** Running values can keep a LUN alive that its saved ones would not. */
function ofWeightsAtBoot({ hierarchy }: Goals, { operations, after }: Steps): Warning[] {
  const atBoot = (key: string, name: string): string => {
    const level = hierarchy.get(key);
    return level ? after.values.afterBoot(level, name) : "";
  };
  const writes = operations.filter(({ changes }) =>
    changes.some(({ attribute }) => attribute === POLICY || attribute === WEIGHT),
  );
  const doomed = [...new Set(writes.flatMap(({ object }) => after.lunsUnder(object)))].filter(
    (lun) =>
      ioOf(after.lun(lun)) !== "no" &&
      atBoot(lun.device, POLICY) === WEIGHTED &&
      lun.paths.filter(isUsable).every(({ address }) => isZero(atBoot(address, WEIGHT))),
  );
  return warningAbout(
    "no-io-at-boot",
    devicesOf(doomed),
    (names) =>
      `${names}: the next boot brings weighted_rr with a weight of 0 on every path that works, and so no I/O.`,
  );
}

function ofIdentifiers({ operations }: Steps): Warning[] {
  const about = (steps: Operation[], sentence: (names: string) => string): Warning[] =>
    warningAbout(
      "identifier",
      steps.map(({ object }) => deviceOf(object)),
      sentence,
    );
  return [
    ...about(
      operations.filter(isIdentifierWrite),
      (names) => `${names}: an identifier is stored in the device, so every host will see it.`,
    ),
    ...about(
      operations.filter(emptiesIdentifier),
      (names) => `${names} had no identifier. A host may refuse an empty one, so that step comes last.`,
    ),
  ];
}

/** Says why a step is marked for a LUN that may well keep its I/O. */
function ofDoubtfulRisks({ operations, after }: Steps): Warning[] {
  const marked = new RiskMarks(operations)
    .list("")
    .flatMap(({ risk, luns }) => (risk === "last-path" ? luns : []));
  const doubtOf = ({ device }: LunRef): Doubt | undefined => {
    const lun = after.host.luns.get(device);
    const io = lun && ioOf(after.lun(lun));
    return typeof io === "object" ? io.unknown : undefined;
  };
  return [...groupBy(marked, doubtOf)].flatMap(([doubt, luns]) => {
    const fix =
      doubt === "weight-not-read" ? " Plan against the host, or take the snapshot again with this file." : "";
    return doubt
      ? warningAbout(
          "not-read",
          devicesOf(luns),
          (names) =>
            `${names}: marked last-path because its I/O cannot be told after the plan: ${DOUBTS[doubt]}.${fix}`,
        )
      : [];
  });
}

/** Adding the scope again does not bring back the values that HP gave it. */
function ofShippedScopes({ hierarchy }: Goals, { operations }: Steps): Warning[] {
  const shipped = [...keysOf(operations, "ddr_del")].filter((scope) => {
    const level = hierarchy.get(scope);
    return level && looksShipped(level);
  });
  return warningAbout(
    "dangerous-value",
    shipped.map((scope) => `"${scope}"`),
    (names) =>
      `HP may have shipped the scope ${names}. Deleting it also deletes its built-in values, and revert cannot restore them.`,
  );
}

export function anomalyWarnings({ luns }: Observed): Warning[] {
  const anomalyOf = ({ gone, showsNoHardware, unreadable, anomaly }: Lun): string | undefined => {
    if (gone) return "is gone (NO_HW), and still listed";
    if (showsNoHardware)
      return "shows as NO_HW while its paths work, as can happen after an array's upgrade. It is planned like any other";
    return unreadable ? "cannot be read, so counts and findings leave its attributes out" : anomaly;
  };
  return [...groupBy(luns.values(), anomalyOf)].flatMap(([anomaly, some]) =>
    anomaly === undefined
      ? []
      : warningAbout(
          "anomaly",
          devicesOf(some),
          (names) => `${some.length > 1 ? "Each of " : ""}${names} ${anomaly}.`,
        ),
  );
}

/** What a reading of the whole host has left out, as words that follow "Left out:". */
export function unreadPathValues(observed: Observed): string[] {
  const paths = presentPaths(observed);
  const unread = paths.filter(({ attributes }) => !attributes).length;
  if (unread === 0) return [];
  return [
    `the attributes of ${unread} of the ${count(paths.length, "lunpath")}. The host does not give them all in one reply (get_attr all_lpt), so only those of LUNs under weighted_rr, or with path values in the file, were read one by one`,
  ];
}

export function warningsOf(goals: Goals, steps: Steps): Warning[] {
  return distinct([
    ...anomalyWarnings(goals.observed),
    ...dangerousValueWarnings(steps),
    ...ofValues(steps),
    ...ofPortAliases(goals, steps),
    ...ofDisables(steps),
    ...ofDoubtfulRisks(steps),
    ...ofShippedScopes(goals, steps),
    ...ofWeightsAtBoot(goals, steps),
    ...ofIdentifiers(steps),
  ]);
}
