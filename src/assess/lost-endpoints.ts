import { hbaOf, portNameOf } from "../model/names/addresses.js";
import type { LunView, PathView } from "../model/observed.js";
import { aliasNote, type EndpointAliases } from "../objects/endpoint-aliases.js";
import { groupBy } from "../util/grouping.js";

const hasFailed = ({ condition }: PathView): boolean => condition === "failed";

/**
 * Gives, for a failed path, its HBA or its target port if every enabled path of that has failed. Where both have, the
 * HBA is the likelier cause if it reaches several ports.
 */
export function lostEndpoints(
  luns: LunView[],
  aliases: EndpointAliases,
): (address: string) => string | undefined {
  const paths = luns.some((lun) => lun.paths.some(hasFailed))
    ? luns.flatMap((lun) => lun.paths.filter(({ disabled }) => !disabled))
    : [];
  const lostBy = (
    endpointOf: (address: string) => string,
    otherEndOf: (address: string) => string,
  ): Map<string, number> =>
    new Map(
      [...groupBy(paths, ({ address }) => endpointOf(address))]
        .filter(([, own]) => own.every(hasFailed))
        .map(([name, own]) => [name, new Set(own.map(({ address }) => otherEndOf(address))).size]),
    );
  const [portsOfLostHba, lostPorts] = [lostBy(hbaOf, portNameOf), lostBy(portNameOf, hbaOf)];
  return (address) => {
    const [hba, port] = [hbaOf(address), portNameOf(address)];
    if ((portsOfLostHba.get(hba) ?? 0) > (lostPorts.has(port) ? 1 : 0))
      return `HBA ${hba}${aliasNote(hba, aliases)}`;
    return lostPorts.has(port) ? `target port ${port}${aliasNote(port, aliases)}` : undefined;
  };
}
