import { hbaOf, portNameOf } from "../model/names/addresses.js";
import { isHealthy, type LunView, type PathView } from "../model/observed.js";
import { aliasNote, type EndpointAliases } from "../objects/endpoint-aliases.js";
import { groupBy } from "../util/grouping.js";

const hasFailed = ({ condition }: PathView): boolean => condition === "failed";

/** A disabled path does not show whether it works, so most must have failed. */
function isLost(paths: PathView[]): boolean {
  const others = paths.filter((path) => !hasFailed(path));
  return others.length * 2 < paths.length && others.every((path) => path.disabled && !isHealthy(path));
}

/**
 * Gives, for a failed path, its HBA or its target port if every enabled path of that has failed. Where both have, the
 * HBA is the likelier cause if it reaches several ports.
 */
export function lostEndpoints(
  luns: LunView[],
  aliases: EndpointAliases,
): (address: string) => string | undefined {
  const paths = luns.some((lun) => lun.paths.some(hasFailed)) ? luns.flatMap((lun) => lun.paths) : [];
  const lostBy = (
    endpointOf: (address: string) => string,
    otherEndOf: (address: string) => string,
  ): Map<string, number> =>
    new Map(
      [...groupBy(paths, ({ address }) => endpointOf(address))]
        .filter(([, own]) => isLost(own))
        .map(([name, own]) => [
          name,
          new Set(own.filter(hasFailed).map(({ address }) => otherEndOf(address))).size,
        ]),
    );
  const [portsOfLostHba, lostPorts] = [lostBy(hbaOf, portNameOf), lostBy(portNameOf, hbaOf)];
  return (address) => {
    const [hba, port] = [hbaOf(address), portNameOf(address)];
    if ((portsOfLostHba.get(hba) ?? 0) > (lostPorts.has(port) ? 1 : 0))
      return `HBA ${hba}${aliasNote(hba, aliases)}`;
    return lostPorts.has(port) ? `target port ${port}${aliasNote(port, aliases)}` : undefined;
  };
}
