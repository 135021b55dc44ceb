import { checksOf, type Checkup, checkupWarnings, hasPassed } from "../../assess/checkup.js";
import type { Text } from "../../util/text.js";
import { versionedJson, withPositions } from "../shared/json.js";

export function doctorJson(checkups: Checkup[]): Text {
  const hosts = checkups.map((checkup) => {
    const { name, target, identity, simulated, snapshotTakenAt, sudo, found, errors, reads } = checkup;
    const warnings = checkupWarnings(checkup);
    return {
      name,
      status: !hasPassed(checkup) ? "error" : warnings.length > 0 ? "warning" : "ok",
      target,
      ...identity,
      simulated,
      snapshotTakenAt,
      sudo,
      checks: checksOf(checkup),
      counts: found && { luns: found.luns, paths: found.paths, scopes: found.scopes },
      uncatalogued: found?.uncatalogued,
      warnings,
      errors: withPositions(errors),
      reads: reads.map(({ argv, status, milliseconds, strays }) => ({
        argv,
        status,
        milliseconds,
        notUnderstood: strays,
      })),
    };
  });
  return versionedJson({ hosts });
}
