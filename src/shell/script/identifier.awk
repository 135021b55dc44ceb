# get_devid -> "shown REPLY", with its lines joined by blanks.

function finish() { print "shown " joined }
{ sub(/^[ \t]+/, ""); sub(/[ \t]+$/, ""); joined = joined (joined == "" ? "" : " ") $0 }
