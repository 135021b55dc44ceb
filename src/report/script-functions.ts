/**
 * The shell functions of a plan's script. They read the host as src/scsimgr does, with only POSIX utilities.
 * None may bear the name of an alias that HP-UX's sh has built in, such as `stop`.
 */
export const SCRIPT_FUNCTIONS = String.raw`steps=0
reply=
give_up() {
  {
    printf 'scsicfg: %s\n' "$1"
    if [ -n "$2" ]; then printf '%s\n' "$2"; fi
    if [ "$steps" = 0 ]; then echo 'Nothing was changed.'; else echo "Stopped; $steps steps were sent."; fi
  } | sed 's/[^[:print:]]/?/g' >&2
  exit 1
}
ask() {
  reply=$($as_root "$@" </dev/null 2>&1)
}
run() {
  steps=$((steps + 1))
  printf '%s\n' "$steps.$(printf " '%s'" "$@")" | sed 's/[^[:print:]]/?/g'
  ask "$@" || give_up "step $steps failed with exit status $?" "$reply"
}
said() {
  case $reply in *"$1"*) ;; *) give_up "the host did not confirm step $steps" "$reply" ;; esac
}
take_lock() {
  for try in 1 2 3; do
    scsicfg_lock "$1" "a plan script of $LOGNAME, since $(date -u +%Y-%m-%dT%H:%M:%SZ)" && return
    if [ "$try" != 3 ]; then sleep 1; fi
  done
  if [ -n "$rival" ]; then give_up "$1 is locked by $rival"; fi
  give_up "cannot take the lock /var/tmp/scsicfg.$1.lock"
}

# field LABEL: the first value with that label in the reply, after an "=" that shows it is there.
field() {
  printf '%s\n' "$reply" | sed -n "s/[[:space:]]*\$//; s/^[[:space:]]*$1[[:space:]]*=[[:space:]]*/=/p" | sed "$unnamed;q"
}
# read_attribute NAME IDENTIFIER...
read_attribute() {
  name=$1
  shift
  what="$name of ${"$"}{2:-the stack}"
  unnamed='s/^//'
  case $name in preferred_path | lpt_to_lockdown | pref_tport) unnamed='s/ *([[:alnum:]_]*)$//' ;; esac
  ask scsimgr get_attr "$@" -a "$name" || give_up "cannot read $what" "$reply"
  current=$(field current) inherited=$(field default) saved=$(field saved)
  if [ -z "$current" ] || [ -z "$inherited" ] || [ -z "$saved" ]; then give_up "cannot read $what" "$reply"; fi
}
# is current|inherited|saved VALUE
is() {
  case $1 in current) got=$current ;; inherited) got=$inherited ;; *) got=$saved ;; esac
  [ "$got" = "=$2" ] || give_up "$what: $1 is '${"$"}{got#=}', and the plan expects '$2'"
}
is_reset() {
  is current "${"$"}{inherited#=}"
  [ "$saved" = "=" ] || is saved "${"$"}{inherited#=}"
}

# lun_is WWID IDENTIFIER...: leaves the LUN's map in the reply.
lun_is() {
  wwid=$1
  shift
  what="the WWID of $2"
  unnamed='y/ABCDEF/abcdef/; s/^=0x00*$/=/'
  ask scsimgr lun_map "$@" || give_up "cannot read $what" "$reply"
  current=$(field 'World Wide Identifier *(WWID)')
  [ -n "$current" ] || give_up "cannot read $what" "$reply"
  is current "$wwid"
}
has_path() {
  printf '%s\n' "$reply" | awk -v path="$1" '{ sub(/=/, "= ") } $NF == path { found = 1 } END { exit !found }' ||
    give_up "$1 no longer leads to the LUN that the plan saw"
}
# Lists, between blanks, the paths and device files that are disabled, and those that are healthy.
read_health() {
  ask ioscan -P health || give_up "cannot read the health of paths" "$reply"
  nodes=$reply
  ask ioscan -m lun || give_up "cannot list the LUNs" "$reply"
  disabled=$(printf '%s\n%s\n' "$nodes" "$reply" | awk '
    NF == 4 && $4 == "disabled" { off[$3] = 1; printf " %s ", $3 }
    NF > 6 && $3 ~ /^[0-9]+\// { lunOff = ($3 in off) || $7 == "disabled" }
    $1 ~ /^\/dev\// && lunOff { for (i = 1; i <= NF; i++) printf " %s ", $i }')
  healthy=$(printf '%s\n' "$nodes" | awk '$4 == "online" || $4 == "standby" { printf " %s ", $3 }')
  [ -n "$healthy$disabled" ] || give_up "cannot read the health of paths" "$nodes"
}
state_is() {
  case $disabled in *" $1 "*) got=disabled ;; *) got=enabled ;; esac
  [ "$got" = "$2" ] || give_up "$1 is $got, and the plan expects it $2"
}
# keeps_a_path DEVICE GOING...: follows lun_is.
keeps_a_path() {
  device=$1
  shift
  case $disabled in *" $device "*) return ;; esac
  for path in $(printf '%s\n' "$reply" | awk '
    { sub(/=/, " = ") }
    $1 == "Hardware" { path = $NF }
    $1 == "State" { state = $NF }
    $1 == "Last" && $NF != "AUTH_FAILED" {
      if (state ~ /^(UNOPEN|OPENING|CLOSING)$/) state = $NF
      if (state ~ /^(ACTIVE|STANDBY|UNOPEN)$/) print path
    }'); do
    case " $* " in *" $path "*) continue ;; esac
    case $healthy in *" $path "*) return ;; esac
  done
  give_up "$device would be left with no usable path (last-path)"
}

scope_is() {
  got=absent
  ask scsimgr ddr_list || give_up "cannot list the scopes" "$reply"
  case $1 in /escsi/*/*) ;; *) reply=$1 ;; esac
  case $reply in *"$(printf '%s\n' "$1" | sed 's/ *$//')"*)
    if ask scsimgr get_attr -N "$1"; then case $reply in *current*=*) got=present ;; esac; fi ;;
  esac
  [ "$got" = "$2" ] || give_up "the scope '$1' is $got, and the plan expects it $2"
}
# holds_only NAME...: follows scope_is.
holds_only() {
  for name in $(printf '%s\n' "$reply" | awk '
    { sub(/=/, " = "); value = $0; sub(/^[^=]*=[ \t]*/, "", value); sub(/[ \t]*$/, "", value) }
    $1 == "name" { name = value }
    $1 == "current" { current = value }
    $1 == "default" && value != "" && value != current { print name }
    $1 == "saved" && value != "" { print name }'); do
    case " $* " in *" $name "*) ;; *) give_up "a scope that is to be deleted has gained a value for $name" ;; esac
  done
}
`;
