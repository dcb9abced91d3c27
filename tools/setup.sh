#!/usr/bin/env bash
# Installs the Debian 12 packages that are missing for some purposes, with sudo if not root.
# usage: tools/setup.sh [build] [test] [lint] [fuzz] [bench] [package]
set -euo pipefail

declare -A packages=(
  [build]="g++ cmake ninja-build pkg-config gzip tzdata libsimgrid-dev libyaml-cpp-dev libfmt-dev libsqlite3-dev
    libsqlitecpp-dev libcli11-dev nlohmann-json3-dev libcctz-dev libpcg-cpp-dev libboost-dev libcereal-dev libcsv-dev
    libuchardet-dev libutf8proc-dev libzip-dev libgsf-1-dev libexpat1-dev libmd-dev libxlsxwriter-dev
    libkainjow-mustache-dev libjs-chart.js libgtest-dev libgmock-dev"
  [test]="python3 python3-yaml python3-jsonschema python3-openpyxl python3-xlwt python3-selenium chromium chromium-driver
    openmpi-bin sqlite3"
  [lint]="git clang-format-14 clang-tidy-16 shellcheck pyflakes3 mypy python3-yaml"
  [fuzz]="clang-16 libclang-rt-16-dev llvm-16 python3-openpyxl python3-xlwt"
  [bench]="python3 python3-simpy3 python3-yaml python3-openpyxl python3-selenium chromium chromium-driver sqlite3 time"
  [package]="git dpkg-dev file"
)

missing=()
for purpose in "${@:-build}"; do
  for package in ${packages[$purpose]:?is not a purpose; use one of ${!packages[*]}}; do
    dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing+=("$package")
  done
done
[ ${#missing[@]} -gt 0 ] || exit 0

echo "Installing ${missing[*]}" >&2
as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
"${as_root[@]}" apt-get update -qq >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends -qq "${missing[@]}" >&2
