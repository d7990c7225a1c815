#!/usr/bin/env bash
# Installs what is missing and builds into build/. Arguments are build targets:
# `deploy/build.sh package` makes the .deb.
set -euo pipefail
cd "$(dirname "$0")/.."

deploy/setup.sh build
[[ " $* " != *" package "* ]] || deploy/setup.sh deb
# With the flags of tests/run.sh, which then compiles nothing twice. But a warning from a
# compiler that the project is not tested with must not stop a first build.
werror=OFF
[[ $(c++ -dumpversion)-$(uname -m) != 12-x86_64 ]] || werror=ON
[[ -f build/CMakeCache.txt ]] ||
  cmake -S . -B build -G Ninja --log-level=WARNING -DRINGSYNTH_WERROR=$werror
cmake --build build --parallel "$(nproc)" --target "${@:-all}"
