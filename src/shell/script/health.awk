# ioscan -P health, and then maybe ioscan -m lun -> "NAME HEALTH", for each hardware path and each LUN's files,
# and last the hardware paths of the disks.

function finish() { print "disks" disks }
NF == 4 && $3 ~ /^[0-9]/ { health[$3] = tolower($4); print $3 " " health[$3] }
NF > 4 && $3 ~ /^[0-9]+\// { lun = $3; listed = $7; print lun " " listed; if ($1 == "disk") disks = disks " " lun }
$1 ~ /^\/dev\// {
  for (i = 1; i <= NF; i++) {
    if ($i ~ /^\/dev\/c?disk\/|_p[0-9]+$/) continue
    print $i " " listed
    if (lun in health) print $i " " health[lun]
  }
}
