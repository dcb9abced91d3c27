#!/usr/bin/env bash
# Builds a fresh clone of HEAD, and uses the program outside the checkout: as built, as installed by CMake, and from its
# Debian packages. Those are only unpacked, unless --system lets apt install them and remove them again.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
chmod 755 "$scratch"

use() (
  cd "$(mktemp -d -p "$scratch")"
  "$1" init
  "$1" run shop.yaml --report report.html
  "$1" optimize shop.yaml --evaluations 100 -o best.yaml
  "$1" validate shop.yaml --with best.yaml -o release.html
  grep -q 'Chart.js' report.html
  grep -q 'Fit for release' release.html
) >/dev/null

use_with_model() (
  cd "$(mktemp -d -p "$scratch")"
  SHOPTWIN_CACHE=$PWD "$1" plan "${1%/bin/*}/share/shoptwin/examples/cad/shop.yaml" -o sheets.html 2>&1
  grep -q 'data:image/png' sheets.html
)

use_in_browser() (
  "$root/tools/setup.sh" test
  cd "$root/tests"
  SHOPTWIN=$1 /usr/bin/python3 -B -m unittest -q tools/serve_browser_test.py -k from_two_exports
)

git clone --quiet "file://$root" "$scratch/clone"
"$scratch/clone/tools/build.sh" shoptwin >/dev/null
use "$scratch/clone/build/shoptwin"
cmake --install "$scratch/clone/build" --prefix "$scratch/prefix" >/dev/null
(cd "$scratch/clone/build" && cpack -B "$scratch" >/dev/null)
rm -rf "$scratch/clone"
use "$scratch/prefix/bin/shoptwin"
use_with_model "$scratch/prefix/bin/shoptwin" >/dev/null

package=$(echo "$scratch"/shoptwin_*.deb)
for needed in libsimgrid libsqlite3 libyaml-cpp libxlsxwriter libmicrohttpd libtcmalloc tzdata; do
  dpkg-deb --field "$package" Depends | grep -q "$needed"
done
dpkg-deb --extract "$package" "$scratch/unpacked"
for file in man/man1/shoptwin.1.gz bash-completion/completions/shoptwin shoptwin/scenario.schema.json shoptwin/shoptwin.sbatch; do
  test -s "$scratch/unpacked/usr/share/$file"
done
use "$scratch/unpacked/usr/bin/shoptwin"
use_in_browser "$scratch/unpacked/usr/bin/shoptwin"

# Only the second package needs OpenCASCADE, and without it the first says what to install.
cad_package=$(echo "$scratch"/shoptwin-cad_*.deb)
[[ $(dpkg-deb --field "$package" Depends) != *libocct* && $(dpkg-deb --field "$cad_package" Depends) == *libocct* ]]
[[ $(use_with_model "$scratch/unpacked/usr/bin/shoptwin" 2>&1) == *"install the package shoptwin-cad"* ]]
dpkg-deb --extract "$cad_package" "$scratch/unpacked"
use_with_model "$scratch/unpacked/usr/bin/shoptwin" >/dev/null
if [ "${1:-}" = --system ]; then
  apt-get install --yes "$package" "$cad_package" >/dev/null
  use_with_model /usr/bin/shoptwin >/dev/null
  use /usr/bin/shoptwin
  use_in_browser /usr/bin/shoptwin
  apt-get remove --yes shoptwin shoptwin-cad >/dev/null
fi
echo "The clone, the installation and the packages all work."
