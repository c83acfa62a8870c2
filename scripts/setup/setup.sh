# Shared by ./netverdict, ./scripts/build and ./scripts/test, which set `root` to the checkout.

source "$root/scripts/setup/system.sh"
source "$root/scripts/setup/workspace.sh"

say() {
  echo "netverdict: $*"
}

fail() {
  say "$@"
  exit 1
}

check_node() {
  local major minor
  node_version=$(node --version 2>/dev/null) || fail "Node.js 20.19 or later is needed"
  IFS=. read -r major minor _ <<<"${node_version#v}"
  ((major > 20 || (major == 20 && minor >= 19))) ||
    fail "Node.js 20.19 or later is needed, and this is $node_version"
}

# Takes the required and the optional groups of system packages. It leaves standard input, standard
# output and the working directory to the program that follows.
set_up() (
  cd "$root"
  check_node
  ensure_system_packages "$1" "$2"
  ensure_workspace
) </dev/null >&2
