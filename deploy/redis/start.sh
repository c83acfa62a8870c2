#!/bin/sh
# Starts a Redis server or a Sentinel:  start.sh server|sentinel
#
#   REDIS_HOST       this machine, as the others reach it and as its certificate names it
#   REDIS_PRIMARY    "HOST PORT" of the server that is the primary at the very first start
#   REDIS_PASSWORD   one for all servers and Sentinels; letters, digits, "-" and "_"
#   REDIS_TLS        folder with ca.pem, cert.pem and key.pem
#   REDIS_DATA       writable folder
#   REDIS_PORT       6379 for a server and 26379 for a Sentinel, unless set
#   REDIS_BIND       every IPv4 address, unless set
#
# Redis records failovers in its configuration file. So that file is made once, in REDIS_DATA,
# and later changes belong there.
set -eu

role=${1:-}
case $role in
  server) port=${REDIS_PORT:-6379} ;;
  sentinel) port=${REDIS_PORT:-26379} ;;
  *) echo "usage: $0 server|sentinel" >&2; exit 2 ;;
esac
: "${REDIS_HOST:?}" "${REDIS_PRIMARY:?}" "${REDIS_PASSWORD:?}" "${REDIS_TLS:?}" "${REDIS_DATA:?}"
case $REDIS_PASSWORD in
  *[!A-Za-z0-9_-]*) echo 'REDIS_PASSWORD may hold letters, digits, "-" and "_"' >&2; exit 2 ;;
esac

common_lines() {
  cat <<END
dir "$REDIS_DATA"
bind ${REDIS_BIND:-0.0.0.0}
port 0
tls-port $port
tls-ca-cert-file "$REDIS_TLS/ca.pem"
tls-cert-file "$REDIS_TLS/cert.pem"
tls-key-file "$REDIS_TLS/key.pem"
tls-auth-clients yes
tls-replication yes
requirepass $REDIS_PASSWORD
END
}

server_lines() {
  echo "masterauth $REDIS_PASSWORD"
  echo "replica-announce-ip $REDIS_HOST"
  [ "$REDIS_PRIMARY" = "$REDIS_HOST $port" ] || echo "replicaof $REDIS_PRIMARY"
}

sentinel_lines() {
  echo "sentinel monitor netverdict $REDIS_PRIMARY 2"
  echo "sentinel auth-pass netverdict $REDIS_PASSWORD"
  echo "sentinel announce-ip $REDIS_HOST"
}

umask 077
config=$REDIS_DATA/$role.conf
if [ ! -e "$config" ]; then
  { cat "$(dirname "$0")/$role.conf"; common_lines; "${role}_lines"; } >"$config.new"
  mv "$config.new" "$config"
fi
[ "$role" = server ] || exec redis-server "$config" --sentinel
exec redis-server "$config"
