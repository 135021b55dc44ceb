# The environment in which the host's programs are called.
# shellcheck disable=SC2034,SC2154

PATH=$PATH:/usr/sbin:/sbin:/usr/local/bin:/opt/iexpress/sudo/bin
LC_ALL=C
export PATH LC_ALL
newline='
'
# Leaves a program's whole name in $located, since sudo may search a secure_path of its own.
scsicfg_locate() {
  folders=/usr/sbin:$PATH:
  while [ -n "$folders" ]; do
    located=${folders%%:*}/$1
    case $folders in /*) [ ! -f "$located" ] || return 0 ;; esac
    folders=${folders#*:}
  done
  located=$1
}
scsicfg_locate scsimgr
scsimgr_file=$located
scsicfg_locate ioscan
ioscan_file=$located
# Says how to call a program: as $prefix "$executable". Calling it from here would add a fork to each $(...).
scsicfg_resolve() {
  prefix=$as_root
  case ${as_root:+sudo }$1 in
    'sudo scsimgr') executable=$scsimgr_file ;;
    'sudo ioscan') executable=$ioscan_file ;;
    'sudo strings' | 'sudo swapinfo' | 'sudo vxdisk' | 'sudo setboot' | 'sudo vgdisplay')
      scsicfg_locate "$1"
      executable=$located
      # sudo is not asked for a program that the host lacks, since it may log that as a refusal.
      [ "$located" != "$1" ] || prefix=
      ;;
    *) prefix='' executable=$1 ;;
  esac
}
