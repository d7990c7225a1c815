#!/usr/bin/env bash
# Installs the Debian packages that are missing from the named lists in packages/.
# Usage: deploy/setup.sh [build] [test] [lint] ...
set -euo pipefail
cd "$(dirname "$0")/packages"

missing=()
for list in "${@:-build}"; do
  while read -r package; do
    [[ -z $package || $package == \#* ]] && continue
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done <"$list.txt"
done
((${#missing[@]})) || exit 0

echo "Installing ${missing[*]}" >&2
as_root=(env DEBIAN_FRONTEND=noninteractive)
((EUID == 0)) || as_root=(sudo "${as_root[@]}")
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
