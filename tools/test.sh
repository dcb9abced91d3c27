#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to ctest, like `-R unit`.
set -euo pipefail
cd "$(dirname "$0")/.."
tools/setup.sh build test
tools/build.sh
ctest --test-dir build --output-on-failure --parallel "$(nproc)" "$@"
