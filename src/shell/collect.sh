# The body of the collector, whose output is a snapshot. It needs read.sh, and first_reads, bulk_reads, follow_up and last_reads.
# shellcheck disable=SC2034,SC2154

single_reads() {
  while IFS= read -r line; do
    object=${line#* }
    case $object in /dev/*) by=-D ;; *) by=-H ;; esac
    follow_up "${line%% *}"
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
    last_reads 2>/dev/null
  fi
  printf '\n%s end\n' "$marker"
}

collect
