# A read that the collector can do without. It needs read.sh, $patience in seconds, and $descendants.
# It fails if the read hangs or sudo refuses it. The reply is printed only once it is whole.
# shellcheck disable=SC2154

try_read() {
  sleep "$patience" >/dev/null &
  timer=$!
  {
    reply=$(scsicfg_read "$@")
    kill "$timer" || exit 1
    cat <<END
$reply
END
    case $reply in *"$marker status 0" | *'command not found'*) ;; *"$marker stderr"*sudo* | *'not allowed to'*) exit 1 ;; esac
  } &
  reader=$!
  if wait "$timer"; then
    hung=$(UNIX95=1 COLUMNS=1000 ps -A -o pid= -o ppid= -o args= | awk -v shell="$reader" -v program="$1" "$descendants")
    for pid in "$reader" $hung; do kill "$pid"; done
    return 1
  fi
  wait "$reader"
}
