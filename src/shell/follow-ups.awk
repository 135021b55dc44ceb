# Passes the collector's bulk replies through, and lists on standard error the single reads that scsicfg may ask
# for after them. It may list more than scsicfg asks for, never less. A line is a read's name in scsimgr/reads.ts, and its object.

function want(what) { if (!(what in wanted)) { wanted[what] = 1; print what | "cat 1>&2" } }
function driverReads(name) { want("driver " name); want("scope /escsi/" name) }
function pad(text, width) { while (length(text) < width) text = text " "; return text }
function value(  text) { text = $0; sub(/^[^=]*[=][ \t]*/, "", text); return text }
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
    if (fact["load_bal_policy"] ~ /weighted_rr/) weighted[id] = 1
    sizeOf[id] = size
    product[id] = driver[id] "/" fact["vid"] "/" fact["pid"]
    if (size > most[product[id]]) most[product[id]] = size
    if (size > most[driver[id]]) most[driver[id]] = size
    kind = driver[id] "/" fact["vid"] "/" fact["pid"] "/" fact["dev_type"]
    if (fact["firmware_rev"] !~ /[^" ]/ || ++sampled[kind] <= 3) want("scopeOf " device[id])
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
call ~ /all_lpt/ {
  if ($1 == "SCSI") { subject = $0; sub(/^[^:]*:[ \t]*/, "", subject); sub(/[^A-Za-z0-9_\/.].*/, "", subject) }
  else if ($1 ~ /^saved/ && ++shown[subject] > mostShown) mostShown = shown[subject]
  next
}
call ~ /lun_map/ {
  if ($3 == "INFORMATION") subject = $NF
  else if ($1 == "LUN" && $2 == "path") pathName = $NF
  else if ($1 == "Hardware") nameOf[$NF] = pathName
  else if ($1 == "Total") mapped[owner[subject]] = 1
  next
}
call ~ /ddr_list/ { if (index($0, "/escsi/")) scope(); next }
call ~ /-m lun/ {
  if ($3 ~ /^[0-9]+\//) {
    lun = $3; device[lun] = lun; driver[lun] = $4; class[lun] = $1; owner[lun] = lun; owner[$1 $2] = lun
    if ($4 ~ /^[a-z]/) driverReads($4)
  } else if (NF == 1 && $1 ~ /^[0-9].*[.].*[.]/) {
    lunOf[$1] = lun
    target = $1; sub(/[.][^.]*$/, "", target); want("path " target)
    sub(/[.][^.]*$/, "", target); want("path " target)
  } else for (i = 1; i <= NF; i++) if ($i ~ /^\/dev\//) {
    owner[$i] = lun
    if ($i ~ /^\/dev\/(rdisk\/disk[0-9]+|rtape\/tape[0-9]+_BEST|rchgr\/autoch[0-9]+|pt\/pt[0-9]+)$/) device[lun] = $i
    else if (device[lun] == lun && $i !~ /^\/dev\/r?c?disk\//) device[lun] = $i
  }
}
END {
  count = split(drivers, native, " ")
  for (i = 1; i <= count; i++) driverReads(native[i])
  for (lun in device) {
    short = sizeOf[lun] < most[complained ? driver[lun] : product[lun]]
    if (!(lun in known) || lun == last || short) { want("lun " device[lun]); want("scopeOf " device[lun]) }
    if (identifiers && class[lun] == "disk") want("identifier " device[lun])
    if (!(lun in mapped)) want("paths " device[lun])
  }
  for (path in lunOf) if (!mostShown || (shown[path] < mostShown && shown[nameOf[path]] < mostShown)) { lacking[path] = 1; gaps++ }
  for (path in lacking) if ((lunOf[path] in weighted) || !(lunOf[path] in known) || (mostShown && gaps <= most_unasked)) want("path " path)
  close("cat 1>&2")
}
