#!/usr/bin/env bash
# Fuzzes each reader with libFuzzer under the sanitizers, for a million inputs or until the time is up. What it has
# learnt, its log and any failing input stay in build-fuzz/readers/.
# usage: tests/fuzz/run.sh [SECONDS_EACH] [READER...]
set -euo pipefail
cd "$(dirname "$0")/../.."

# The longest input of each reader, in bytes. Short inputs are quick, and a change to one more often matters.
declare -A longest=([numbers]=40 [dates]=60 [encodings]=40 [number_formats]=60 [delimited]=80 [xlsx]=400 [ods]=400
  [xls]=400 [tables]=300 [yaml]=80 [scenarios]=1000 [forms]=80 [programs]=300)
seconds=${1:-60}
readers=("${@:2}")
[ ${#readers[@]} -gt 0 ] || readers=("${!longest[@]}")

tools/setup.sh build fuzz
cmake -S . -B build-fuzz -G Ninja -DCMAKE_CXX_COMPILER="$(command -v clang++-16 || command -v clang++-17)" \
  -DSHOPTWIN_SANITIZE=ON -DSHOPTWIN_FUZZ=ON >/dev/null
cmake --build build-fuzz --parallel "$(nproc)" --target shoptwin-fuzz

# Recording the stack at each allocation is slow; to see those stacks, give the failing input to the program again.
# libFuzzer's entropic choice of the next input is slow too: with the larger readers it takes two thirds of the time.
export ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=16:detect_stack_use_after_return=0
for reader in "${readers[@]}"; do
  folder=build-fuzz/readers/$reader
  /usr/bin/python3 -B tests/fuzz/seeds.py "$reader" "$folder"
  if ! SHOPTWIN_READER=$reader build-fuzz/shoptwin-fuzz "$folder/corpus" -dict="$folder/dictionary" -runs=1000000 \
    -max_total_time="$seconds" -max_len="${longest[$reader]}" -timeout=30 -entropic=0 -print_funcs=0 -artifact_prefix="$folder/" \
    2>"$folder/log"; then
    tail -n 60 "$folder/log"
    exit 1
  fi
  echo "$reader: $(grep DONE "$folder/log")"
done
