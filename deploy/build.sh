#!/usr/bin/env bash
# Installs what is missing and builds into build/. Arguments are build targets:
# `deploy/build.sh package` makes the .deb.
set -euo pipefail
cd "$(dirname "$0")/.."

deploy/setup.sh build
[[ " $* " != *" package "* ]] || deploy/setup.sh deb
[[ -f build/CMakeCache.txt ]] || cmake -S . -B build -G Ninja --log-level=WARNING
cmake --build build --parallel "$(nproc)" --target "${@:-all}"
