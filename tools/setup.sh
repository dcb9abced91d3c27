#!/usr/bin/env bash
# Installs the Debian or Ubuntu packages that are missing for some purposes, with sudo if not root.
# usage: tools/setup.sh [build] [test] [lint] [fuzz] [bench] [package] [debootstrap]
set -euo pipefail

# Of names joined by |, the first that this release has is taken. Where `tzdata` is the last resort, the release keeps old
# zone names like US/Eastern in that.
declare -A packages=(
  [build]="g++ cmake ninja-build pkg-config gzip tzdata tzdata-legacy|tzdata libsimgrid-dev libyaml-cpp-dev libfmt-dev libsqlite3-dev
    libsqlitecpp-dev libcli11-dev nlohmann-json3-dev libcctz-dev libpcg-cpp-dev libboost-dev libcereal-dev libcsv-dev
    libuchardet-dev libutf8proc-dev libicu-dev libzip-dev libgsf-1-dev libexpat1-dev libmd-dev libxlsxwriter-dev libminizip-dev
    libkainjow-mustache-dev libjs-chart.js libmicrohttpd-dev libtcmalloc-minimal4t64|libtcmalloc-minimal4
    libocct-data-exchange-dev libtbb-dev libstb-dev esbuild node-react node-react-dom libgtest-dev libgmock-dev"
  [test]="python3 python3-yaml python3-jsonschema python3-openpyxl python3-xlwt python3-selenium chromium chromium-driver
    openmpi-bin sqlite3 ccache"
  [lint]="git ccache clang-format-14|clang-format-17 clang-tidy-16|clang-tidy-17 shellcheck pyflakes3 mypy python3-yaml nodejs npm"
  [fuzz]="clang-16|clang-17 libclang-rt-16-dev|libclang-rt-17-dev llvm-16|llvm-17 python3-openpyxl python3-xlwt"
  [bench]="python3 python3-simpy3 python3-yaml python3-openpyxl python3-selenium chromium chromium-driver sqlite3 time valgrind"
  [debootstrap]="git debootstrap debian-archive-keyring"
  [package]="git dpkg-dev file"
)

# The installed packages, with the names that they stand in for: the Node.js of other publishers has npm in it.
present=" $(dpkg-query --show --showformat='${db:Status-Status} ${Package} ${Provides}\n' | sed -n 's/^installed //p' | tr ',\n' '  ')"
installed() { [[ $present == *" $1 "* ]]; }
on_offer() { apt-cache --no-all-versions show "$1" 2>/dev/null | grep '^Package: ' >/dev/null; }

find_missing() {
  missing=()
  local purpose choices package
  for purpose in "${@:-build}"; do
    for choices in ${packages[$purpose]:?is not a purpose; use one of ${!packages[*]}}; do
      for package in ${choices//|/ }; do
        if [ "$package" = "$choices" ] || installed "$package" || on_offer "$package"; then break; fi
      done
      installed "$package" || missing+=("$package")
    done
  done
}

find_missing "$@"
[ ${#missing[@]} -gt 0 ] || exit 0
as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
"${as_root[@]}" apt-get update -qq >&2
# Only the fresh lists show which names this release has.
find_missing "$@"
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends -qq "${missing[@]}" >&2
