import { FORMAT_VERSION } from "../files/stored-json.js";
import { NATIVE_DRIVERS } from "../model/catalogue.js";
import { commandLine } from "../scsimgr/quoting.js";
import { reads, SUPPORTED_RELEASE } from "../scsimgr/reads.js";
import { readFunction, shellSetup } from "../scsimgr/shell-framing.js";
import { SNAPSHOT_MARKER } from "./snapshot-format.js";

/**
 * Passes the bulk replies through, and lists on standard error the single reads that `observe` may ask for
 * after them. It may list more than `observe` asks for, never less.
 */
const FOLLOW_UPS = String.raw`
function want(what) { if (!(what in wanted)) { wanted[what] = 1; print what | "cat 1>&2" } }
function pad(text, width) { while (length(text) < width) text = text " "; return text }
function value(  text) { text = $0; sub(/^[^=]*=[ \t]*/, "", text); return text }
function scope(  start, quote, name, parts, head, size) {
  start = index($0, "/escsi/")
  name = substr($0, start)
  quote = start > 1 ? substr($0, start - 1, 1) : ""
  if (quote == "\"" || quote == "\047") sub(quote "[^" quote "]*$", "", name)
  want("scope " name)
  if (split(name, parts, "/") < 5) return
  head = length(parts[3]) + length(parts[4]) + 9
  size = length(name) - head
  want("scope " pad(name, head + (size <= 8 ? 8 : size <= 25 ? 25 : 30)))
}
function endBlock(  id, kind) {
  id = (fact["hw_path"] in device) ? fact["hw_path"] : (fact["device_file"] in owner) ? owner[fact["device_file"]] : owner[subject]
  if (id != "" && ("vid" in fact) && ("pid" in fact)) {
    known[id] = 1
    last = id
    sizeOf[id] = size
    product[id] = driver[id] "/" fact["vid"] "/" fact["pid"]
    if (size > most[product[id]]) most[product[id]] = size
    if (size > most[driver[id]]) most[driver[id]] = size
    kind = driver[id] "/" fact["vid"] "/" fact["pid"] "/" fact["dev_type"]
    if (fact["firmware_rev"] !~ /[^" ]/ || ++sampled[kind] <= 3) want("name " device[id])
  }
  for (id in fact) delete fact[id]
  size = 0
}
{ print }
NF == 0 { next }
$1 == marker {
  if (call ~ /all_lun/) { endBlock(); if ($2 == "status" && $3 != 0) complained = 1 }
  if ($2 != "stderr") call = $2 == "call" ? $0 : ""
  part = $2
  next
}
part == "stderr" { if (call ~ /all_lun/) complained = 1; next }
call ~ /all_lun/ {
  if ($1 ~ /^name/) { size++; attribute = value(); sub(/[ \t]+$/, "", attribute) }
  else if ($1 ~ /^current/) fact[attribute] = value()
  else if ($1 == "SCSI") { endBlock(); subject = $NF }
  else if ($1 !~ /^(default|saved)/) complained = 1
  next
}
call ~ /lun_map/ {
  if ($3 == "INFORMATION") subject = $NF
  else if ($1 == "Total") mapped[owner[subject]] = 1
  next
}
call ~ /ddr_list/ { if (index($0, "/escsi/")) scope(); next }
call ~ /-m lun/ {
  if ($3 ~ /^[0-9]+\//) {
    lun = $3; device[lun] = lun; driver[lun] = $4; owner[lun] = lun; owner[$1 $2] = lun
    if ($4 ~ /^[a-z]/) want("driver " $4)
  } else for (i = 1; i <= NF; i++) if ($i ~ /^\/dev\//) {
    owner[$i] = lun
    if ($i ~ /^\/dev\/(rdisk\/disk[0-9]+|rtape\/tape[0-9]+_BEST|rchgr\/autoch[0-9]+|pt\/pt[0-9]+)$/) device[lun] = $i
    else if (device[lun] == lun && $i !~ /^\/dev\/r?c?disk\//) device[lun] = $i
  }
}
END {
  count = split(drivers, native, " ")
  for (i = 1; i <= count; i++) want("driver " native[i])
  for (lun in device) {
    short = sizeOf[lun] < most[complained ? driver[lun] : product[lun]]
    if (!(lun in known) || lun == last || short) { want("lun " device[lun]); want("name " device[lun]) }
    if (!(lun in mapped)) want("map " device[lun])
  }
  close("cat 1>&2")
}
`;

const read = (argv: string[]): string => `scsicfg_read ${commandLine(argv)}`;

/** The read-only script whose output is a snapshot. */
export function collectorScript(sudo: boolean): string {
  const bulk = [reads.global, reads.scopeList, reads.lunList, reads.health, reads.allPaths, reads.allLuns];
  return String.raw`#!/bin/sh
# Records this host's SCSI settings for scsicfg. It only reads, and makes no file.
#   sh collect.sh > host.snapshot
#   scsicfg plan --target snapshot:host.snapshot
${shellSetup(sudo)}${readFunction(SNAPSHOT_MARKER)}
bulk_reads() {
  ${bulk.map(read).join("\n  ")}
}

# shellcheck disable=SC2016
follow_ups='${FOLLOW_UPS}'

single_reads() {
  while IFS= read -r line; do
    object=${"$"}{line#* }
    case $object in /dev/*) by=-D ;; *) by=-H ;; esac
    case $line in
      "scope "*) scsicfg_read scsimgr get_attr -N "$object" ;;
      "lun "*) scsicfg_read scsimgr get_attr "$by" "$object" ;;
      "map "*) scsicfg_read scsimgr lun_map "$by" "$object" ;;
      "name "*) scsicfg_read scsimgr ddr_name "$by" "$object" rev ;;
      "driver "*)
        scsicfg_read scsimgr get_attr -d "$object"
        scsicfg_read scsimgr get_attr -N "/escsi/$object"
        ;;
    esac
  done
}

collect() {
  printf '\n%s snapshot ${FORMAT_VERSION} %s\n' "$marker" "$(date -u +%Y-%m-%dT%H:%M:%SZ)"
  ${read(reads.release)}
  ${read(reads.nodeName)}
  # HP-UX 11.23 has an unrelated scsimgr.
  if [ "$(uname -r)" = ${SUPPORTED_RELEASE} ]; then
    { wanted=$(bulk_reads | awk -v marker="$marker" -v drivers='${NATIVE_DRIVERS.join(" ")}' "$follow_ups" 2>&1 >&4); } 4>&1 || {
      printf 'awk failed: %s\n' "$wanted" >&2
      return 1
    }
    printf '%s\n' "$wanted" | single_reads
  fi
  printf '\n%s end\n' "$marker"
}

collect
`;
}
