#!/usr/bin/env bash
# Installs what is missing, builds, and takes the example job shop from plans to a report, and two CAD models to setup sheets.
# Its files go to build/demo/.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
"$root/tools/build.sh" shoptwin
rm -rf "$root/build/demo"
mkdir "$root/build/demo"
cd "$root/build/demo"
cp "$root"/scenarios/examples/job-shop*.yaml .

show() {
  printf '\n== %s\n$ shoptwin %s\n\n' "$1" "${*:2}"
  ../shoptwin "${@:2}"
}
show "Plan each part in the fewest setups" plan job-shop.yaml
show "Simulate the shop with those plans" run job-shop.yaml
show "Improve the plans from the results, in about ten seconds" optimize job-shop.yaml -o best.yaml
show "Report on the best" report -o report.html
cp -r "$root"/scenarios/examples/{cad,contract-shop} .
show "Find the features of a CAD model" features cad/bearing-block.step -o features.html
show "Plan a milled and a turned part from their CAD models" plan cad/shop.yaml -o sheets.html
show "Quote the milled part in three quantities" quote cad/shop.yaml --part bearing-block --quantity 5,50,500 -o quote.html
show "Improve those plans from a simulation of their shop" optimize cad/shop.yaml --evaluations 300 -o cad/best.yaml
show "Check them, and write the papers for the floor" validate cad/shop.yaml --with cad/best.yaml -o release.html
printf '\nOpen these in a browser:\n'
printf '  %s\n' "$PWD"/{report,features,sheets,quote,release}.html
printf '\nFor a planner'"'"'s daily round on a made-up shop of 300 orders, run this and open the address that it prints:\n'
printf '  %q serve %q\n' "$root/build/shoptwin" "$PWD/contract-shop/shop.yaml"
