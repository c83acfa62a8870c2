#!/bin/sh
# Makes the passwords, certificates and logins that compose.yaml mounts. What exists is kept.
# Arguments replace the "netverdict" command, as in: prepare.sh ../../netverdict
set -eu

[ $# -gt 0 ] || set -- netverdict
cd "$(dirname "$0")"
umask 077

[ -e .env ] || for name in ROUTE_PASSWORD REDIS_PASSWORD ADMIN_TOKEN; do
  echo "$name=$(openssl rand -hex 24)" >>.env
done

certify() {
  folder=secrets/tls/$1
  shift
  [ -e "$folder" ] || ../certificate.sh secrets/authority "$folder" "$@"
}
certify nats nats-1 nats-2 nats-3
certify leaf leaf-branch
certify manager manager-1 manager-2 manager-3
certify redis 172.28.0.11 172.28.0.12 172.28.0.13 172.28.0.21 172.28.0.22 172.28.0.23

. ./.env
ADMIN_TOKEN=$ADMIN_TOKEN "$@" credentials --config netverdict.yaml --out secrets/nats

# The containers' users must read what is mounted for them. On this machine "secrets" stays closed.
chmod -R a+rX secrets/tls secrets/nats
chmod 700 secrets
