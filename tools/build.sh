#!/usr/bin/env bash
# Installs what is missing, and builds into build/.
# usage: tools/build.sh [TARGET]
set -euo pipefail
cd "$(dirname "$0")/.."
tools/setup.sh build
[ -f build/build.ninja ] || [ -f build/Makefile ] || cmake -S . -B build -G Ninja >/dev/null
cmake --build build --parallel "$(nproc)" --target "${1:-all}"
