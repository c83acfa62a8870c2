# System packages, as listed in scripts/system-packages.txt.

is_present() {
  local sign PATH=$PATH:/usr/sbin:/sbin
  for sign; do
    if [[ $sign == /* ]]; then
      compgen -G "$sign" >/dev/null && return 0
    else
      command -v "$sign" >/dev/null && return 0
    fi
  done
  return 1
}

# Sets `missing` to the absent packages of the given groups.
find_missing() {
  local row
  missing=()
  while read -ra row; do
    [[ ${#row[@]} -ge 3 && " $* " == *" ${row[0]} "* ]] || continue
    is_present "${row[@]:2}" || missing+=("${row[1]}")
  done <"$root/scripts/system-packages.txt"
}

try_to_install() {
  local as_root=()
  command -v apt-get >/dev/null || return 0
  if [[ $(id -u) != 0 ]]; then
    sudo -n true 2>/dev/null || return 0
    as_root=(sudo -n)
  fi
  say "installing system packages: $*"
  "${as_root[@]}" "$root/scripts/setup/apt-install" "$@" || true
}

# Takes the groups that must be there and the groups that should be, each as one word list.
ensure_system_packages() {
  local required=$1 optional=$2 missing
  find_missing "$required" "$optional"
  ((${#missing[@]})) || return 0
  try_to_install "${missing[@]}"

  find_missing "$required" "$optional"
  ((${#missing[@]})) || return 0
  say "some system packages are missing, and cannot be installed from here. Run:"
  echo "  sudo apt-get update && sudo apt-get install -y --no-install-recommends ${missing[*]}"
  find_missing "$required"
  ((${#missing[@]} == 0)) || exit 1
  say "going on without them"
}
