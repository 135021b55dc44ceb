// One way from an HBA through an array port to a LUN. It inherits nothing.
import type { Subject } from "../generated/plan.js";
import type { Lun, Observed, Path } from "../model/observed.js";
import { showValue } from "../util/text.js";
import { enabledState, hasPlainDevice, identityOf, LUN_DEPTH, lunReplacement } from "./lun.js";
import type { ObjectKind, SubjectOf } from "./object-kind.js";

export function pathSubject(lun: Lun, path: string): SubjectOf<"path"> {
  return { kind: "path", path, ...identityOf(lun) };
}

export function pathOf({ luns }: Observed, object: Subject): Path | undefined {
  return object.kind === "path"
    ? luns.get(object.device)?.paths.find(({ address }) => address === object.path)
    : undefined;
}

export const lunpathKind: ObjectKind<SubjectOf<"path">> = {
  noun: "lunpath",
  section: "paths",
  isOptIn: true,
  key: ({ path }) => path,
  name: ({ path }) => `path ${path}`,
  selector: ({ path }) => ["-H", path],
  driver: () => undefined,
  isWellFormed: hasPlainDevice,
  *placements({ luns }) {
    for (const lun of luns.values())
      for (const { address, attributes } of lun.paths)
        if (attributes) yield { object: pathSubject(lun, address), attributes, depth: LUN_DEPTH + 1 };
  },
  reads: ({ device }) => [["pathValues", device]],
  attributes: (host, object) => pathOf(host, object)?.attributes,
  state: (host, object) => enabledState(pathOf(host, object)),
  identityChange(host, object) {
    const [name, lun] = [this.name(object), host.luns.get(object.device)];
    if (lun && pathOf(host, object)) return lunReplacement(name, lun, object);
    const owner = [...host.luns.values()].find(({ paths }) =>
      paths.some(({ address }) => address === object.path),
    );
    return owner
      ? `${name} now leads to ${owner.device}, WWID ${showValue(owner.wwid)}; it was WWID ${showValue(object.wwid)}`
      : `${name} is gone`;
  },
};
