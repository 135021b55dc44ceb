# The body of the collector, whose output is a snapshot. It needs read.sh, and first_reads and bulk_reads.
# shellcheck disable=SC2154

single_reads() {
  while IFS= read -r line; do
    object=${line#* }
    case $object in /dev/*) by=-D ;; *) by=-H ;; esac
    case $line in
      "scope "*) scsicfg_read scsimgr get_attr -N "$object" ;;
      "lun "*) scsicfg_read scsimgr get_attr "$by" "$object" ;;
      "path "*) scsicfg_read scsimgr get_attr -H "$object" ;;
      "identifier "*) scsicfg_read scsimgr get_devid "$by" "$object" ;;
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
  printf '\n%s snapshot %s %s\n' "$marker" "$version" "$(date -u +%Y-%m-%dT%H:%M:%SZ)"
  first_reads
  # HP-UX 11.23 has an unrelated scsimgr.
  if [ "$(uname -r)" = "$release" ]; then
    { wanted=$(bulk_reads | awk -v marker="$marker" -v drivers="$drivers" -v most_unasked="$most_unasked" \
      -v identifiers="$identifiers" "$follow_ups" 2>&1 >&4); } 4>&1 || {
      echo "awk failed: ${wanted%%"$newline"*}" >&2
      return 1
    }
    single_reads <<END
$wanted
END
  fi
  printf '\n%s end\n' "$marker"
}

collect
