// A list that lacks something is either cut short, or right about a device that is only half there. A cut takes a
// list's end, so whatever is missing from its middle is the device's own anomaly.
import type { Lun, Path } from "../../model/observed.js";
import type { ListedLun } from "../../scsimgr/parse-ioscan.js";
import { isWholePath, mapError, type MappedLun } from "../../scsimgr/parse-lun-map.js";
import { cutShort } from "../../scsimgr/parser.js";
import type { Reply } from "../reader.js";

/** `luns` are in the order of `ioscan -m lun`. The order of `ioscan -P health` is not published, so two are tried. */
export function requireWholeHealth(health: Reply<Map<string, string>>, luns: Lun[]): void {
  const present = luns.filter(({ gone, unreadable }) => !gone && !unreadable);
  const isMissing = ({ health: word }: Path): boolean => word === "";
  if (!present.some(({ paths }) => paths.some(isMissing))) return;

  const byHardwarePath = new Intl.Collator("en", { numeric: true }).compare;
  const lastRow = [...health.result.keys()].at(-1);
  const endsWithEveryLun =
    luns.some((lun) => lun.hardwarePath === lastRow) &&
    present.every((lun) => health.result.has(lun.hardwarePath));
  const ends = [
    ...(present.findLast(({ paths }) => paths.length > 0)?.paths ?? []),
    ...present
      .flatMap(({ paths }) => paths)
      .sort((a, b) => byHardwarePath(a.address, b.address))
      .slice(-1),
  ];
  const missing = ends.find(isMissing);
  if (missing && !endsWithEveryLun) throw health.refuse(cutShort(`: it lacks lunpath ${missing.address}`));
}

/** `unlisted` says of each LUN in scsimgr's order whether ioscan lacks it. One alone is taken for a half-listed device. */
export function requireWholeList(list: Reply<ListedLun[]>, unlisted: [name: string, lacks: boolean][]): void {
  const tail = unlisted.slice(unlisted.findLastIndex(([, lacks]) => !lacks) + 1);
  const lacking = unlisted.filter(([, lacks]) => lacks);
  const [first] = tail.length > 1 ? tail : lacking.length > list.result.length / 4 + 1 ? lacking : [];
  if (first) throw list.refuse(cutShort(`: it lacks ${first[0]}`));
}

/** The last LUN's map may lack only what `ioscan` does not know of either. */
export function requireWholeEnd(reply: Reply<MappedLun[]>, last: MappedLun, listed: ListedLun): void {
  const error = mapError(last);
  const hasAll =
    last.total !== undefined &&
    last.paths.every(isWholePath) &&
    listed.paths.every((address) => last.paths.some((path) => path.address === address));
  if (error !== undefined && !hasAll && reply.quiet) throw reply.refuse(cutShort(`: it ${error}`));
}
