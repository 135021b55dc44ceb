#!/bin/sh
# Shows plan, apply and an empty second plan on the simulated host, in a folder that is removed afterwards.
set -eu
command=$PWD/dist/scsicfg.cjs
folder=$(mktemp -d)
trap 'rm -rf "$folder"' 0
cd "$folder"
node "$command" init >/dev/null

show() {
  printf '\n$ scsicfg %s\n' "$*"
  node "$command" "$@"
}
show plan
show apply --yes
show plan --detailed-exitcode
