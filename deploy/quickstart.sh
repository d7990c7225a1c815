#!/usr/bin/env bash
# From a fresh Debian 12 to a first answer.
set -euo pipefail
cd "$(dirname "$0")/.."
deploy/build.sh

show() {
  printf '\n$ %s\n' "$*"
  "$@"
}
show build/bin/ringsynth synth -k 3 -n 9
show build/bin/ringsynth move -k 3 -n 9 --view 1,2,3
