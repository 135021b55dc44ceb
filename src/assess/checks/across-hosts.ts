// The checks that need every host's part.
import type { Declared, PortLimit } from "../../model/desired.js";
import { LunNames } from "../../model/names/lun-names.js";
import { type LunView, runningNow } from "../../model/observed.js";
import { sameValue } from "../../model/values.js";
import { getOrAdd, groupBy } from "../../util/grouping.js";
import { grouped, listSome, showValue } from "../../util/text.js";
import { type Coverage, coverageText, isLowerBound, type Port } from "../ports.js";
import type { Breach } from "./breach.js";

export type Breaches = Map<string, Breach[]>;

const MOST_NAMES = 8;

function sharesText({ shares }: Port, most: number): string {
  return listSome(
    shares.map(({ host, queue }) => `${host} ${grouped(queue)}`),
    most,
  );
}

/** `earlier` has the ports before a plan. */
export function overcommittedPorts(
  ports: Port[],
  limitOf: (port: Port, host: string) => PortLimit | undefined,
  coverage: Coverage,
  earlier?: Port[],
): Breaches {
  const breaches: Breaches = new Map();
  const sumsBefore = new Map(earlier?.map(({ key, queue }) => [key, queue]));
  for (const port of ports) {
    const [sum, before, lowerBound] = [port.queue, sumsBefore.get(port.key), isLowerBound(port, coverage)];
    const from = before === undefined || before === sum ? "is" : `goes from ${grouped(before)} to`;
    const parts = `${sharesText(port, MOST_NAMES)}; ${coverageText(coverage)}${lowerBound ? "; the sum is a lower bound" : ""}`;
    for (const { host } of port.shares) {
      const { limit = Infinity, source } = limitOf(port, host) ?? {};
      if (sum <= limit && lowerBound && limit < Infinity) {
        const message = `The queue of an array port is at least ${grouped(sum)}, and its limit is ${grouped(limit)}, with ${coverageText(coverage)}${coverage.seen === coverage.all ? " and a disk that cannot be read" : ""}`;
        getOrAdd(breaches, host, () => []).push({
          code: "port-overcommitted",
          unjudged: true,
          object: port.name,
          degree: 0,
          message,
          source,
        });
      }
      if (sum <= limit) continue;
      getOrAdd(breaches, host, () => []).push({
        code: "port-overcommitted",
        object: port.name,
        degree: sum,
        message: `The queue of an array port ${from} ${grouped(sum)}, above its limit of ${grouped(limit)} (${parts})`,
        hint: "Lower max_q_depth, or spread the LUNs over more ports.",
        source,
        queue: { sum, before, limit, lowerBound },
      });
    }
  }
  return breaches;
}

/** One host's view of a LUN that has a WWID. */
export interface SharedLun {
  host: string;
  wwid: string;
  device: string;
  isUnread: boolean;
  /** In the order of the names that the fleet compares. */
  values: (string | undefined)[];
}

export function sharedLuns(host: string, luns: LunView[], names: string[]): SharedLun[] {
  return [...new LunNames(luns.filter(({ wwid, gone }) => wwid !== "" && !gone)).byWwid].flatMap(
    ([wwid, [lun]]) =>
      lun
        ? {
            host,
            wwid,
            device: lun.device,
            isUnread: lun.unreadable !== undefined,
            values: names.map((name) => runningNow(lun, name)),
          }
        : [],
  );
}

/** A LUN is compared on all hosts that see it, if any of them asks for that. */
export function disagreements(
  luns: SharedLun[],
  names: string[],
  askedBy: (host: string, name: string) => Declared | undefined,
  coverage: Coverage,
): Breaches {
  const breaches: Breaches = new Map();
  for (const [wwid, views] of groupBy(luns, (lun) => lun.wwid)) {
    const isWhole =
      coverage.seen === coverage.all && (views.length === 1 || !views.some(({ isUnread }) => isUnread));
    for (const [index, name] of views.length > 1 || !isWhole ? names.entries() : []) {
      const known = views.filter(({ values }) => values[index] !== undefined);
      const valueOf = ({ values }: SharedLun): string => values[index] ?? "";
      const agree = known.every((view) => sameValue(name, valueOf(view), valueOf(known[0] ?? view)));
      const [asked] = agree && isWhole ? [] : views.flatMap(({ host }) => askedBy(host, name) ?? []);
      if (!asked) continue;
      if (agree) {
        const message = `${name} could not be read on every host that may share a LUN (${coverageText(coverage)})`;
        for (const { host, device } of views)
          getOrAdd(breaches, host, () => []).push({
            code: "hosts-disagree",
            unjudged: true,
            object: device,
            aspect: name,
            degree: 0,
            message,
            source: asked.source,
          });
        continue;
      }
      const sides = [...groupBy(known, valueOf)].map(
        ([value, some]) =>
          `${showValue(value)} on ${listSome(
            some.map(({ host }) => host),
            MOST_NAMES,
          )}`,
      );
      // An alias is each LUN's own, so its findings would not fold anyway.
      const subject = name === "alias" ? `The LUN ${wwid}` : "A shared LUN";
      const message = `${subject} runs ${name} ${listSome(sides, MOST_NAMES)} (${coverageText(coverage)})`;
      for (const { host, device } of known)
        getOrAdd(breaches, host, () => []).push({
          code: "hosts-disagree",
          object: device,
          aspect: name,
          degree: sides.length,
          message,
          source: asked.source,
        });
    }
  }
  return breaches;
}
