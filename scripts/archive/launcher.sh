#!/bin/sh
# Starts scsicfg with the Node.js of this archive, also through a symlink and with no PATH.
self=$(PATH=/usr/bin:/bin:$PATH readlink -f -- "$0") || exit 1
top=${self%/bin/*}
exec "$top/node/bin/node" "$top/lib/scsicfg.cjs" "$@"
