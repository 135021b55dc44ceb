import COLLECT from "#shell/collect.sh";
import DESCENDANTS from "#shell/descendants.awk";
import FOLLOW_UPS from "#shell/follow-ups.awk";
import READ from "#shell/read.sh";
import SETUP from "#shell/setup.sh";
import TRY_READ from "#shell/try-read.sh";
import { FORMAT_VERSION } from "../../files/stored-json.js";
import { NATIVE_DRIVERS } from "../../model/catalogue.js";
import { MOST_UNASKED_READS } from "../../model/needs.js";
import { SNAPSHOT_MARKER } from "../../model/snapshot-marker.js";
import { shellWord } from "../../scsimgr/quoting.js";
import {
  LUN_OPTION,
  OBJECT,
  type ReadDescriptor,
  reads,
  SUPPORTED_RELEASE,
  USE_TIMEOUT,
} from "../../scsimgr/reads.js";
import { asRoot, assignments, shellFunction } from "../../shell/compose.js";

const HEAD = `#!/bin/sh
# Records this host's SCSI settings for scsicfg. It only reads.
#   sh collect.sh > host.snapshot
#   scsicfg plan --target snapshot:host.snapshot
# shellcheck disable=SC2016,SC2034
`;

function callOf(words: string[]): string {
  const quoted = words.map((word) => ([OBJECT, LUN_OPTION].includes(word) ? `"${word}"` : shellWord(word)));
  return quoted.join(" ");
}

/** A shell line for each read that is collected at that moment. */
function linesFor(
  moment: ReadDescriptor<unknown>["collected"],
  line: (call: string, name: string) => string = (call) => `scsicfg_read ${call}`,
): string[] {
  return Object.entries(reads).flatMap(([name, { collected, words }]) =>
    collected === moment ? line(callOf(words), name) : [],
  );
}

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
      patience: String(USE_TIMEOUT),
      descendants: DESCENDANTS,
    }),
    READ,
    TRY_READ,
    shellFunction("first_reads", linesFor("first")),
    shellFunction("bulk_reads", linesFor("bulk")),
    shellFunction("follow_up", [
      "case $1 in",
      ...linesFor("follow-up", (call, name) => `  ${name}) scsicfg_read ${call} ;;`),
      "esac",
    ]),
    shellFunction(
      "last_reads",
      linesFor("last", (call) => `try_read ${call} || return 0`),
    ),
    COLLECT,
  ].join("\n");
}
