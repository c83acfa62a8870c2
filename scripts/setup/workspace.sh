# Node packages and built code. Each step leaves a stamp of what it was made from.

PNPM=pnpm@10.34.9
STAMPS=node_modules/.netverdict

is_current() {
  [[ -f $STAMPS/$1 && $(<"$STAMPS/$1") == "$2" ]]
}

stamp() {
  mkdir -p "$STAMPS"
  echo "$2" >"$STAMPS/$1"
}

can_build_pcap() {
  local missing
  find_missing capture
  ((${#missing[@]} == 0))
}

pcap_loads() {
  (cd packages/agent && node -e 'require("pcap")' 2>/dev/null)
}

dependency_inputs() {
  cat pnpm-lock.yaml pnpm-workspace.yaml | cksum
  echo "${node_version%%.*}"
  if can_build_pcap; then echo pcap; fi
}

source_inputs() {
  find "$@" \( -name node_modules -o -name dist -o -name '*.test.ts' \) -prune \
    -o -type f -printf '%p %s %T@\n' | cksum
}

pnpm_install() {
  # The addon compiles against the headers that came with Node, so nothing else is fetched.
  local prefix
  prefix=$(node -p 'path.resolve(process.execPath, "../..")')
  [[ ! -f $prefix/include/node/node.h ]] || export npm_config_nodedir=${npm_config_nodedir:-$prefix}
  npx --yes "$PNPM" install --frozen-lockfile --prod=false --reporter=append-only \
    --loglevel=error --config.confirmModulesPurge=false --config.updateNotifier=false ||
    fail "the Node packages could not be installed"
}

install_dependencies() {
  command -v npx >/dev/null || fail "npm is missing. Run: sudo apt-get install npm"
  say "installing Node packages"
  pnpm_install
  if can_build_pcap && ! pcap_loads; then
    # pnpm does not come back to an optional package that once failed to build.
    say "building the packet capture binding"
    rm -rf node_modules
    pnpm_install
    pcap_loads || say "the packet capture binding did not build; the other collectors still run"
  fi
}

# tsc leaves the output of a deleted source behind, and a command's file alone makes it a command.
remove_orphans() {
  local built source
  for built in packages/cli/dist/commands/*.js; do
    source=packages/cli/src/commands/${built##*/}
    [[ -e ${source%.js}.ts ]] || rm -f "$built"
  done
}

is_compiled() {
  local folder
  for folder in "${compiled[@]}"; do [[ -d $folder/dist ]] || return 1; done
}

# With `check`, only says by its status whether all is in place.
bring_up_to_date() {
  local mode=$1 dependencies inputs
  local compiled=(packages/{proto,detectors,agent,manager,cli} test/lab)

  dependencies=$(dependency_inputs)
  if ! is_current dependencies "$dependencies"; then
    [[ $mode != check ]] || return 1
    install_dependencies
    stamp dependencies "$dependencies"
  fi

  inputs=$dependencies$(source_inputs tsconfig*.json "${compiled[@]}")
  if ! is_current code "$inputs" || ! is_compiled; then
    [[ $mode != check ]] || return 1
    say "building"
    node_modules/.bin/tsc -b || fail "the build failed"
    remove_orphans
    stamp code "$inputs"
  fi

  [[ -f packages/dashboard/index.html ]] || return 0
  inputs=$dependencies$(source_inputs packages/dashboard)
  if ! is_current dashboard "$inputs" || [[ ! -f packages/dashboard/dist/index.html ]]; then
    [[ $mode != check ]] || return 1
    say "building the dashboard"
    (cd packages/dashboard && NODE_ENV=production node_modules/.bin/vite build --logLevel warn) ||
      fail "the dashboard's build failed"
    stamp dashboard "$inputs"
  fi
}

ensure_workspace() {
  bring_up_to_date check && return 0
  [[ -w $root ]] || fail "$root needs a build, and you may not write to it"
  # Of several that start at once, one does the work and the others find it done.
  exec 9<"$root"
  flock --nonblock 9 || { say "waiting for another set-up in $root" && flock 9; }
  bring_up_to_date make 9<&-
}
