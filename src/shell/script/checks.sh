# The checks of a plan's script. They judge nothing: each passes only on a line that the plan asks for.
# It needs steps.sh.
# shellcheck disable=SC2034,SC2154

# read_attribute NAME FORM IDENTIFIER...
read_attribute() {
  name=$1 form=$2
  shift 2
  digest "$name of ${2:-the stack}" "$awk_attributes" on_host scsimgr get_attr "$@" -a "$name" || cannot_read
}
# is current|default|saved SPELLING...
is() {
  field=$1
  shift
  rest_of "$field $name="
  for spelling in "$@"; do [ "$got" != "$spelling" ] || return 0; done
  give_up "$what: $field is '$got', and the plan expects '$1'"
}
saved_is_reset() {
  rest_of "default $name="
  inherited=$got
  is saved '' "$inherited"
}
is_reset() {
  saved_is_reset
  is current "$inherited"
}

# lun_is WWID IDENTIFIER...: keeps the LUN's paths for the checks that follow.
lun_is() {
  wwid=$1
  shift
  digest "the paths of $2" "$awk_lun_map" on_host scsimgr lun_map "$@" || cannot_read
  map=$found
  rest_of wwid=
  [ "$got" = "$wwid" ] || give_up "the WWID of $2 is '$got', and the plan expects '$wwid'"
}
has_path() {
  starts "$map" "$1 " || give_up "$1 no longer leads to the LUN that the plan saw"
}
ask_health() {
  on_host ioscan -P health && { [ "$1" != with_luns ] || on_host ioscan -m lun; }
}
# read_health paths|with_luns
read_health() {
  digest 'the health of paths' "$awk_health" ask_health "$1" || cannot_read
  healths=$found
}
is_disabled() {
  holds "$healths" "$1 $disabled_health" || starts "$map" "$1 $disabled_state/"
}
# state_is PATH|DEVICE enabled|disabled: follows read_health and lun_is.
state_is() {
  starts "$healths" "$1 " || give_up "ioscan does not give the health of $1"
  got=enabled
  if is_disabled "$1"; then got=disabled; fi
  [ "$got" = "$2" ] || give_up "$1 is $got, and the plan expects it $2"
}
is_up() {
  for health in $up_healths; do
    holds "$healths" "$1 $health" || continue
    for states in $up_states; do holds "$map" "$1 $states" && return; done
  done
  return 1
}
# one_is_up DEVICE PATH...: follows read_health and lun_is.
one_is_up() {
  device=$1
  shift
  for path in "$@"; do is_up "$path" && return; done
  give_up "$device would be left with no usable path (last-path)"
}
# read_weight PATH: leaves in $weight whether it is zero, some or unknown.
read_weight() {
  weight=unknown form=caseless
  digest "the weight of $1" "$awk_attributes" on_host scsimgr get_attr -H "$1" -a wrr_path_weight || return 0
  starts "$found" 'current wrr_path_weight=' || return 0
  rest_of 'current wrr_path_weight='
  case ${got#0x} in '' | *[!0-9a-f]*) ;; *[1-9a-f]*) weight=some ;; *) weight=zero ;; esac
}
# one_has_weight DEVICE PATH...: as one_is_up, and that path must have a weight above 0.
one_has_weight() {
  device=$1
  shift
  for path in "$@"; do
    is_up "$path" || continue
    read_weight "$path"
    [ "$weight" != some ] || return 0
  done
  give_up "$device would be left with no usable path of a weight above 0 (last-path)"
}
# read_policy OPTION DEVICE: leaves in $policy whether it is weighted, other or unknown now, whatever the plan saw.
read_policy() {
  policy=unknown form=caseless
  digest "the policy of $2" "$awk_attributes" on_host scsimgr get_attr "$1" "$2" -a load_bal_policy || return 0
  starts "$found" 'current load_bal_policy=' || return 0
  rest_of 'current load_bal_policy='
  case $got in weighted_rr) policy=weighted ;; ?*) policy=other ;; esac
}
# The next three follow read_health and lun_is, and take OPTION DEVICE PATH...
# Before a disable: the paths are those that stay.
keeps_weight_if_weighted() {
  read_policy "$1" "$2"
  [ "$policy" != other ] || return 0
  shift
  one_has_weight "$@"
}
# Before a weight of 0: the first path is to get it, and the others stay.
can_lose_weight() {
  read_policy "$1" "$2"
  { [ "$policy" != other ] && is_up "$3"; } || return 0
  device=$2
  read_weight "$3"
  shift 3
  [ "$weight" = zero ] || one_has_weight "$device" "$@"
}
# Before weighted_rr: the paths are all that the LUN has.
can_be_weighted() {
  read_policy "$1" "$2"
  [ "$policy" != weighted ] || return 0
  device=$2
  shift 2
  for path in "$@"; do
    if is_up "$path"; then
      one_has_weight "$device" "$@"
      return
    fi
  done
}
# disks_are_among HARDWARE_PATH...: follows read_health with_luns.
disks_are_among() {
  found=$healths known=" $* "
  rest_of disks
  [ -n "$got" ] || cannot_read
  for disk in $got; do
    case $known in *" $disk "*) ;; *) give_up "the disk at $disk is new, and this step could leave it no path (last-path)" ;; esac
  done
}
# is_still_gone DEVICE PATH...: follows read_health.
is_still_gone() {
  device=$1
  shift
  for path in "$@"; do
    for health in $up_healths; do
      ! holds "$healths" "$path $health" || give_up "$device is back, and this step could leave it no path (last-path)"
    done
  done
}
# Whether every path that is not disabled shows the LUN closed.
is_idle() {
  found=$map
  rest_of busy
  for path in $got; do is_disabled "$path" || return 1; done
}
# closed_or_locked_to OPTION DEVICE PATH...: follows read_health and lun_is.
closed_or_locked_to() {
  device=$2 form=caseless
  digest "the state of $2" "$awk_attributes" on_host scsimgr get_attr "$1" "$2"
  shift 2
  holds "$found" 'current state=unopen' && return
  for path in "$@"; do holds "$found" "current lpt_lockdown=$path" && return; done
  # Only its paths can show that a device which cannot be read is closed.
  if ! starts "$found" 'current state=' && is_idle; then return 0; fi
  give_up "$device is open, and may be locked to a path that is to be disabled (last-path)"
}

# Only esdisk's scopes are known to have attributes: another driver's may answer with a header alone.
scope_answers() {
  form=text
  digest "the scope '$1'" "$awk_attributes" on_host scsimgr get_attr -N "$1" || return
  starts "$found" 'saved ' && return
  case $1 in /escsi/esdisk*) return 1 ;; esac
  [ "$listed" = yes ] && holds "$found" header
}
# scope_is NAME present|absent TRIMMED LOOKALIKE: ddr_list may cut trailing blanks, so that an unpadded name looks the same.
scope_is() {
  { digest 'the list of scopes' "$awk_scopes" on_host scsimgr ddr_list && holds "$found" whole; } || cannot_read
  listed=no state=absent
  if holds "$found" "scope $1" || holds "$found" "scope $3"; then listed=yes; fi
  # A driver's own scope can exist without being listed.
  case $listed$1 in
    no/escsi/*/*) ;;
    *) if scope_answers "$1"; then state=present; else [ "$listed" = no ] || scope_answers "$4" || cannot_read; fi ;;
  esac
  [ "$state" = "$2" ] || give_up "the scope '$1' is $state, and the plan expects it $2"
}
# holds_only NAME...: follows scope_is.
holds_only() {
  rest_of own
  for name in $got; do
    case " $* " in *" $name "*) ;; *) give_up "$what, which is to be deleted, has gained a value for $name" ;; esac
  done
}

# The next three take OLD_REPLY NEW_REPLY TEXT OPTION DEVICE. NEW_REPLY is empty where the device had no text, since
# its wording may then be another. The text must then be all that follows the label.
shows_new_identifier() {
  digest "the identifier of $5" "$awk_identifier" on_host scsimgr get_devid "$4" "$5" || cannot_read
  rest_of 'shown '
  [ "$got" != "$1" ] || return 1
  [ "$got" != "$2" ] || return 0
  [ -z "$2" ] || return 1
  for written in "$3" "$3." "\"$3\"" "'$3'" "[$3]" "<$3>"; do
    for rest in "$got" "${got#"$1" }" "${got#*[=] }" "${got#*"$5": }" "${got#*"$5" }" "${got#*"$5" is }"; do
      [ "$rest" != "$written" ] || return 0
    done
  done
  return 1
}
# A host that shares the device may have written it already.
identifier_is_old_or_new() {
  shows_new_identifier "$@" || [ "$got" = "$1" ] || give_up "$what shows as '$got', and the plan saw '$1'"
}
# The script has just written the text, so in a wording that is not known it need only stand whole.
identifier_is_new() {
  shows_new_identifier "$@" && return
  case $got in "$1") ;; *) case " $got " in *[!A-Za-z0-9_]"$3"[!A-Za-z0-9_]*) return 0 ;; esac ;; esac
  give_up "$what shows as '$got', and the plan expects '$3'"
}

ask_luns() {
  on_host ioscan -m lun || return
  # The bulk reply may skip a LUN or stop at it, and one that cannot be read at all has no alias to show.
  on_host scsimgr get_attr all_lun
  for lun in $missing; do on_host scsimgr get_attr -H "$lun"; done
  return 0
}
read_aliases() {
  missing=
  digest 'the aliases' "$awk_aliases" ask_luns || cannot_read
  rest_of missing
  missing=$got
  [ -z "$missing" ] || digest 'the aliases' "$awk_aliases" ask_luns || cannot_read
  holds "$found" whole || cannot_read
  aliases=$found
}
# alias_lacks current|saved N ALIAS: no Nth LUN has it.
alias_lacks() {
  ! holds "$aliases" "$1 $2=$3" || give_up "another LUN has got the alias '$3'"
}
