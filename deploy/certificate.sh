#!/bin/sh
# Issues a certificate from a private authority, for those who have none:
#
#   certificate.sh AUTHORITY_DIR OUT_DIR NAME_OR_ADDRESS...
#
# It makes the authority on first use, and writes ca.pem, cert.pem and key.pem to OUT_DIR.
# A certificate lasts 825 days and serves as both server and client.
set -eu

[ $# -ge 3 ] || { echo "usage: $0 AUTHORITY_DIR OUT_DIR NAME_OR_ADDRESS..." >&2; exit 2; }
authority=$1
out=$2
shift 2

names=
for name; do
  case $name in
    '' | *[!A-Za-z0-9.:*-]*) echo "not a host name or address: $name" >&2; exit 2 ;;
    *:*) names=$names,IP:$name ;;
    *[!0-9.]*) names=$names,DNS:$name ;;
    *) names=$names,IP:$name ;;
  esac
done

# openssl reports progress on standard error, which is shown only when it fails.
issue() {
  said=$(openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes "$@" 2>&1) ||
    { echo "$said" >&2; exit 1; }
}

umask 077
mkdir -p "$authority" "$out"
[ -e "$authority/ca.pem" ] ||
  issue -days 3650 -subj '/CN=Netverdict authority' \
    -keyout "$authority/ca-key.pem" -out "$authority/ca.pem"
issue -days 825 -subj '/CN=Netverdict' -CA "$authority/ca.pem" -CAkey "$authority/ca-key.pem" \
  -addext "subjectAltName=${names#,}" -addext 'basicConstraints=critical,CA:FALSE' \
  -addext 'extendedKeyUsage=serverAuth,clientAuth' -keyout "$out/key.pem" -out "$out/cert.pem"
cp "$authority/ca.pem" "$out/ca.pem"
