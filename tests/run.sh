#!/usr/bin/env bash
# Installs what is missing, builds with warnings as errors, and runs the tests.
#   tests/run.sh        in build/
#   tests/run.sh asan   the same under AddressSanitizer and UBSan, in build-asan/
#   tests/run.sh tsan   the parts without gRPC under ThreadSanitizer, in build-tsan/
set -euo pipefail
cd "$(dirname "$0")/.."

options=(-DRINGSYNTH_TESTS=ON -DRINGSYNTH_WERROR=ON)
selection=()
case ${1:-} in
'') build=build ;;
asan)
  build='build-asan'
  options+=('-DRINGSYNTH_SANITIZE=address,undefined')
  selection=(-m 'not unsanitized')
  ;;
tsan)
  build='build-tsan'
  options+=(-DRINGSYNTH_SANITIZE=thread -DRINGSYNTH_SERVICE=OFF)
  ;;
*)
  echo "Usage: tests/run.sh [asan|tsan]" >&2
  exit 2
  ;;
esac

deploy/setup.sh build test
command -v npm >/dev/null || deploy/setup.sh node
[[ -f $build/CMakeCache.txt ]] || options+=(-G Ninja)
cmake -S . -B "$build" --log-level=WARNING "${options[@]}"
cmake --build "$build" --parallel "$(nproc)"
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error
# Many tests wait for a server, so two workers share a core.
[[ ${1:-} == tsan ]] ||
  RINGSYNTH_BUILD=$build /usr/bin/python3 -m pytest -q --numprocesses "$((2 * $(nproc)))" \
    "${selection[@]}" tests/e2e
