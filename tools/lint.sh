#!/usr/bin/env bash
# The linters on all code, and the type checks on the product's own.
set -euo pipefail
cd "$(dirname "$0")/.."
tools/setup.sh build lint
files() { git ls-files --cached --others --exclude-standard -z "$@"; }
clang_format=$(command -v clang-format-14 || command -v clang-format-17)
clang_tidy=$(command -v clang-tidy-16 || command -v clang-tidy-17)

echo "== clang-format, shellcheck, pyflakes, mypy"
files '*.cpp' '*.hpp' | xargs -0 "$clang_format" --dry-run --Werror
files '*.sh' '*.bash' '*.sbatch' .ci/run | xargs -0 shellcheck
files '*.py' | xargs -0 pyflakes3
files 'tools/*.py' | xargs -0 /usr/bin/mypy

echo "== ESLint"
[ tools/eslint/node_modules/.package-lock.json -nt tools/eslint/package-lock.json ] ||
  npm ci --prefix tools/eslint --ignore-scripts --no-audit --no-fund --loglevel=error >/dev/null
files '*.js' '*.mjs' | xargs -0 tools/eslint/node_modules/.bin/eslint --config tools/eslint/eslint.config.mjs --max-warnings 0

echo "== -Wall -Wextra -Wconversion -Werror, with each source file on its own"
cmake -S . -B build-check -G Ninja -DCMAKE_BUILD_TYPE=None -DCMAKE_UNITY_BUILD=OFF -DSHOPTWIN_WERROR=ON >/dev/null
cmake --build build-check --parallel "$(nproc)" --target shoptwin shoptwin-probe -- --quiet

echo "== clang-tidy"
cmake -S . -B build-tidy -G Ninja >/dev/null
find build-tidy -path '*/Unity/*.cxx' -print0 |
  xargs -0 -n 1 -P "$(nproc)" "$clang_tidy" -p build-tidy --quiet --config-file=.clang-tidy \
    --extra-arg=-Wno-unused-command-line-argument \
    --header-filter="^$PWD/(planner|sim|scenarios|reports|tools|tests)/" 2> >(grep -v 'warnings generated' >&2)
