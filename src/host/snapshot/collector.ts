import COLLECT from "#shell/collect.sh";
import FOLLOW_UPS from "#shell/follow-ups.awk";
import READ from "#shell/read.sh";
import SETUP from "#shell/setup.sh";
import { FORMAT_VERSION } from "../../files/stored-json.js";
import { NATIVE_DRIVERS } from "../../model/catalogue.js";
import { MOST_UNASKED_READS } from "../../model/needs.js";
import { SNAPSHOT_MARKER } from "../../model/snapshot-marker.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { reads, SUPPORTED_RELEASE } from "../../scsimgr/reads.js";
import { asRoot, assignments, shellFunction } from "../../shell/compose.js";

const HEAD = `#!/bin/sh
# Records this host's SCSI settings for scsicfg. It only reads.
#   sh collect.sh > host.snapshot
#   scsicfg plan --target snapshot:host.snapshot
# shellcheck disable=SC2016,SC2034
`;

const readAll = (name: string, commands: string[][]): string =>
  shellFunction(
    name,
    commands.map((argv) => commandLine(["scsicfg_read", ...argv])),
  );

/** The read-only script whose output is a snapshot. */
export function collectorScript({ sudo = false, identifiers = false }): string {
  return [
    HEAD + SETUP,
    assignments({
      as_root: asRoot(sudo),
      marker: SNAPSHOT_MARKER,
      version: String(FORMAT_VERSION),
      release: SUPPORTED_RELEASE,
      drivers: NATIVE_DRIVERS.join(" "),
      most_unasked: String(MOST_UNASKED_READS),
      identifiers: identifiers ? "yes" : "",
      follow_ups: FOLLOW_UPS,
    }),
    READ,
    readAll("first_reads", [reads.release, reads.nodeName, reads.hostname]),
    readAll("bulk_reads", [
      reads.global,
      reads.scopeList,
      reads.lunList,
      reads.health,
      reads.allPaths,
      reads.allLuns,
      reads.allLunpaths,
    ]),
    COLLECT,
  ].join("\n");
}
