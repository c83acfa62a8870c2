#!/bin/sh
# Runs its arguments as the image's user 1000. Docker gives no capability to a user other than root,
# so the container starts as root, and this keeps CAP_NET_RAW, if it has that, and drops all else.
set -eu

[ "$(id -u)" = 0 ] || exec "$@"

keep=-all
if setpriv --dump | grep -q '^Capability bounding set:.*net_raw'; then keep=-all,+net_raw; fi
exec setpriv --reuid 1000 --regid 1000 --clear-groups --no-new-privs \
  --inh-caps "$keep" --ambient-caps "$keep" "$@"
