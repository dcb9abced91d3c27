#!/usr/bin/env bash
# Fuzzes each reader with libFuzzer under the sanitizers. What it has learnt and any failing input stay in build-fuzz/.
# usage: tests/fuzz/run.sh [SECONDS_EACH] [READER...]
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:-60}
readers=("${@:2}")
[ ${#readers[@]} -gt 0 ] || readers=(durations dates tables overlays)

tools/setup.sh build fuzz
cmake -S . -B build-fuzz -G Ninja -DCMAKE_CXX_COMPILER="$(command -v clang++-16 || command -v clang++-17)" \
  -DSHOPTWIN_SANITIZE=ON -DSHOPTWIN_FUZZ=ON >/dev/null
cmake --build build-fuzz --parallel "$(nproc)" --target "${readers[@]/#/fuzz-}"

mkdir -p build-fuzz/corpus/{durations,dates,tables,overlays}
printf '1h30min' >build-fuzz/corpus/durations/units
printf '1:30:00,5' >build-fuzz/corpus/durations/clock
printf 'Mon, 4 Jan 2027 2:30 PM +01:00' >build-fuzz/corpus/dates/words
printf '04.01.2027 06:00' >build-fuzz/corpus/dates/dots
printf 'Di., 4. März 2027 14:30 Uhr' >build-fuzz/corpus/dates/german
printf 'Material,Sequence,Activity,Pos,Next Op,Description,Work Center,Machine,Run (min),Fixed Time\nHUB,0,10.0,1,20|30,Cut,[M1 M2],2,1,X\nhub,0,20,2,,Drill,m1,3,2,\nhub,1,20,3,,Tap,M3,3,2,\n' >build-fuzz/corpus/tables/misleading
printf 'Work Center,Name,Hourly Rate,Efficiency\nturning,L1,70,90\nTurning,L2,80,85%%\n' >build-fuzz/corpus/tables/machines
printf 'Job,Part,Op,Machine,Date,Clock In,Clock Out,Yield,Reversed,Due Date,Due Time\nJ,p,10,m,4 lis 2027,8.50,10.25,5,X,31.12.99,14:30\nj,P,10,M,2027-01-04,083000,25.5,-5,,4 mai 27,1,5\n' >build-fuzz/corpus/tables/log
cp scenarios/examples/*.csv build-fuzz/corpus/tables/
printf 'Job;Part;Qty;Op;Work Center;Run;Unit;Base Qty;Op Complete\nJ;p;2;10;m, n;1,5;h/100;1;Y\n;;;10;n;3;pcs/h;;\n' >build-fuzz/corpus/tables/flat
/usr/bin/python3 -B tests/fuzz/workbook_seed.py build-fuzz/corpus/tables
for example in first-shop starter job-shop-floor; do
  { cat "scenarios/examples/$example.yaml"; printf '\fsweep: {name: [a, b]}\fsimulation.seed=2'; } >"build-fuzz/corpus/overlays/$example"
done
printf 'machines: {m: {}}\norders: {A: {part: p, quantity: 9, lot_size: 2, finished: 1, at_step: 20, back: 1d, closed: op10, progress: {op10: 8},
  routing: [{machines: {m: {time: 1h}}}, {machines: m, number: 20, total_time: 1h}]}}' >build-fuzz/corpus/overlays/progress
printf 'start: 2027-01-04\ncalendars: {d: {shifts: {days: Mon-Fri, from: 06:00, to: 14:00}}, n: {shifts: {days: Sat, from: 22:00, to: 06:00}}}
machines: {m: {calendar: d}}\norders: {A: {part: p, routing: [{machines: m, time: 1h}]}}
\fmachines: {m: {calendar: {add: n}}}\namend_tables: {}' >build-fuzz/corpus/overlays/additions
cat scenarios/examples/job-shop-{floor,parts}.yaml >build-fuzz/corpus/overlays/job-shop

for reader in "${readers[@]}"; do
  "build-fuzz/fuzz-$reader" "build-fuzz/corpus/$reader" -max_total_time="$seconds" -timeout=10 -rss_limit_mb=2048 \
    -artifact_prefix="build-fuzz/$reader-" -verbosity=0 -print_funcs=0 -print_final_stats=1
done
