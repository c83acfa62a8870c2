# Node packages and built code. Each step leaves a stamp of what it was made from.

PNPM=pnpm@10.34.9
STAMPS=node_modules/.netverdict
COMPILED=(packages/{proto,detectors,agent,manager,cli} test/lab)

# Each has the functions STEP_inputs, STEP_exists and make_STEP.
steps=(dependencies code bundle dashboard)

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

dependencies_inputs() {
  cat pnpm-lock.yaml pnpm-workspace.yaml | cksum
  echo "${node_version%%.*}"
  if can_build_pcap; then echo pcap; fi
}

source_inputs() {
  find "$@" \( -name node_modules -o -name dist -o -name '*.test.ts' -o -name LICENSE \) \
    -prune -o -type f -printf '%p %s %T@\n' | cksum
}

pnpm_install() {
  # The addon compiles against the headers that came with Node, so nothing else is fetched.
  local prefix
  prefix=$(node -p 'path.resolve(process.execPath, "../..")')
  [[ ! -f $prefix/include/node/node.h ]] || export npm_config_nodedir=${npm_config_nodedir:-$prefix}
  # Under "npm pack --dry-run" or "npm install --global", npx would inherit those flags.
  env -u npm_config_dry_run -u npm_config_global -u npm_config_location -u npm_config_prefix \
    npx --yes "$PNPM" install --frozen-lockfile --prod=false \
    --reporter=append-only --loglevel=error \
    --config.confirmModulesPurge=false --config.updateNotifier=false ||
    fail "the Node packages could not be installed"
}

dependencies_exists() {
  [[ -d node_modules ]]
}

make_dependencies() {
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

code_inputs() {
  source_inputs pnpm-lock.yaml tsconfig*.json "${COMPILED[@]}"
}

code_exists() {
  local folder
  for folder in "${COMPILED[@]}"; do [[ -d $folder/dist ]] || return 1; done
}

make_code() {
  say "compiling"
  node_modules/.bin/tsc -b || fail "the code does not compile"
  remove_orphans
}

bundle_inputs() {
  source_inputs pnpm-lock.yaml package.json scripts/bundle "${COMPILED[@]}"
}

bundle_exists() {
  [[ -f dist/cli/dist/main.js ]]
}

make_bundle() {
  say "building"
  node_modules/.bin/rolldown -c scripts/bundle/rolldown.config.ts --logLevel warn >/dev/null ||
    fail "the build failed"
}

dashboard_inputs() {
  source_inputs pnpm-lock.yaml packages/dashboard
}

dashboard_exists() {
  [[ -f packages/dashboard/dist/index.html ]]
}

make_dashboard() {
  say "building the dashboard"
  (cd packages/dashboard && NODE_ENV=production node_modules/.bin/vite build --logLevel warn) ||
    fail "the dashboard's build failed"
}

# With `check`, only says by its status whether all is in place.
bring_up_to_date() {
  local mode=$1 step inputs
  for step in "${steps[@]}"; do
    inputs=$("${step}_inputs")
    if is_current "$step" "$inputs" && "${step}_exists"; then continue; fi
    [[ $mode != check ]] || return 1
    rm -f "$STAMPS/$step"
    "make_$step"
    stamp "$step" "$inputs"
  done
}

ensure_workspace() {
  bring_up_to_date check && return 0
  [[ -w $root ]] || fail "$root needs a build, and you may not write to it"
  # Of several that start at once, one does the work and the others find it done.
  exec 9<"$root"
  flock --nonblock 9 || { say "waiting for another set-up in $root" && flock 9; }
  bring_up_to_date make 9<&-
}
