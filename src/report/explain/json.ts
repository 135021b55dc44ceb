import type { Explained, Explanation } from "../../assess/explain.js";
import type { HostPlan } from "../../generated/plan.js";
import { weightOf } from "../../model/io.js";
import { type Lun, pathState, runningNow } from "../../model/observed.js";
import type { Text } from "../../util/text.js";
import { versionedJson, withPositions } from "../shared/json.js";

function lunJson({ lun, use }: Explained): object {
  const { device, wwid, vendor, product, revision, driver, open, disabled } = lun;
  return {
    device,
    wwid,
    alias: runningNow(lun, "alias"),
    vendor,
    product,
    revision,
    driver,
    open,
    disabled,
    use: use || undefined,
  };
}

/** Counts are strings, since they can be larger than a JSON reader's numbers. */
function pathsJson({ paths }: Lun): object[] {
  return paths.map((path) => ({
    path: path.address,
    lunpath: path.name,
    state: pathState(path),
    weight: weightOf(path),
    queueFull: path.counts?.queueFull?.toString(),
    timeouts: path.counts?.timeouts?.toString(),
  }));
}

function attributeJson({ chain, ...rest }: Explanation): object {
  return { ...rest, chain: chain.map((link) => ({ ...link, askedBy: withPositions(link.askedBy) })) };
}

/** A host that lacks the LUN has no `lun`. */
export function explainJson(hosts: { host: HostPlan; explained?: Explained }[]): Text {
  return versionedJson({
    hosts: hosts.map(
      ({ host: { name, simulated, snapshotTakenAt, warnings, warningDetails, errors }, explained }) => ({
        name,
        simulated,
        snapshotTakenAt,
        lun: explained && lunJson(explained),
        attributes: explained?.explanations.map(attributeJson),
        paths: explained && pathsJson(explained.lun),
        warnings,
        warningDetails,
        errors: withPositions(errors),
      }),
    ),
  });
}
