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

echo "== ESLint, tsc"
[ tools/eslint/node_modules/.package-lock.json -nt tools/eslint/package-lock.json ] ||
  npm ci --prefix tools/eslint --ignore-scripts --no-audit --no-fund --loglevel=error >/dev/null
files '*.js' '*.mjs' '*.ts' '*.tsx' | xargs -0 tools/eslint/node_modules/.bin/eslint --config tools/eslint/eslint.config.mjs --max-warnings 0
tools/eslint/node_modules/.bin/tsc --project tools/web

# Only a file that is compiled shows its warnings, so this builds from nothing. Its flags are those of build/, and ccache
# repeats what the compiler said there; with -Werror, everything would have to be compiled a second time.
echo "== The compiler's warnings: -Wall -Wextra -Wconversion"
rm -rf build-lint
cmake -S . -B build-lint -G Ninja >/dev/null
if ! cmake --build build-lint --parallel "$(nproc)" --target shoptwin shoptwin-probe shoptwin-modeller -- --quiet >build-lint/log 2>&1 ||
  grep -q -e 'warning:' -e '\[-W' build-lint/log; then
  cat build-lint/log
  exit 1
fi

echo "== Missing includes"
tools/check_includes.py build-lint

# It takes the units that the compiler does, except generated ones like assets.cpp. Those that include the most files go
# first, so that no core is left with a long one at the end.
echo "== clang-tidy"
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build-lint/compile_commands.json | grep -v '/build-lint/.*\.cpp$' |
  xargs -d '\n' ls -S | xargs -d '\n' -n 1 -P "$(nproc)" "$clang_tidy" -p build-lint --quiet --config-file=.clang-tidy \
    --extra-arg=-Wno-unused-command-line-argument \
    --header-filter="^$PWD/(planner|sim|scenarios|reports|tools|tests)/" 2> >(grep -v 'warnings generated' >&2)
