#!/usr/bin/env bash
# Runs the README's two commands on HEAD in a bare Debian, made with debootstrap. It needs root, 4 GB and a quarter of an hour.
# usage: tests/tools/debian_test.sh [RELEASE]     default: trixie, which is Debian 13
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
"$root/tools/setup.sh" debootstrap
system=$(mktemp -d)
trap 'rm -rf --one-file-system "$system"' EXIT
chmod 755 "$system"

debootstrap --variant=minbase "${1:-trixie}" "$system" >/dev/null
cp /etc/hosts /etc/resolv.conf "$system/etc/"
git clone --quiet "file://$root" "$system/shoptwin"
# The mounts are in a namespace of their own, and so end with it.
# shellcheck disable=SC2016
unshare --mount --propagation private bash -ec '
  for folder in proc sys dev; do mount --rbind "/$folder" "$0/$folder"; done
  env -i PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 chroot "$0" bash -ec "cd /shoptwin; tools/demo.sh; tools/test.sh"' "$system"
echo "Both commands pass in ${1:-trixie}."
