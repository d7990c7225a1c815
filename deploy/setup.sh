#!/usr/bin/env bash
# Installs the Debian packages that are missing from the named lists in packages/.
# A line "unpack PACKAGE" only puts that package's files into build/unpacked.
# Usage: deploy/setup.sh [build] [test] [lint] ...
set -euo pipefail
cd "$(dirname "$0")/packages"
unpacked=../../build/unpacked

missing=()
packed=()
for list in "${@:-build}"; do
  while read -r first second; do
    case $first in
    '' | \#*) ;;
    unpack) [[ -f $unpacked/$second.done ]] || packed+=("$second") ;;
    *)
      [[ $(dpkg-query -W -f '${db:Status-Status}' "$first" 2>/dev/null) == installed ]] ||
        missing+=("$first")
      ;;
    esac
  done <"$list.txt"
done

as_root=(env DEBIAN_FRONTEND=noninteractive)
((EUID == 0)) || as_root=(sudo "${as_root[@]}")
if ((${#missing[@]})); then
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

((${#packed[@]})) || exit 0
echo "Unpacking ${packed[*]}" >&2
mkdir -p "$unpacked"
cd "$unpacked"
download() { apt-get download -qq -o APT::Sandbox::User="$(id -un)" "${packed[@]}"; }
# It fails if apt's lists are missing or stale.
download 2>/dev/null || { "${as_root[@]}" apt-get update -qq && download; }
for package in "${packed[@]}"; do
  dpkg --extract "$package"_*.deb .
  rm "$package"_*.deb
  touch "$package.done"
done
