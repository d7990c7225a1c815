#!/usr/bin/env bash
# Installs what is missing, builds with warnings as errors, and runs the tests.
#   tests/run.sh        in build/, without the tests that drive a browser, Spin, LaTeX or a cluster
#   tests/run.sh all    with those
#   tests/run.sh asan   all under AddressSanitizer and UBSan, in build-asan/
#   tests/run.sh tsan   the parts without gRPC under ThreadSanitizer, in build-tsan/
set -euo pipefail
cd "$(dirname "$0")/.."

options=(-DRINGSYNTH_TESTS=ON -DRINGSYNTH_WERROR=ON)
selection=()
case ${1:-} in
'')
  build=build
  selection=(--ignore tests/e2e/other_programs)
  ;;
all) build=build ;;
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
  echo "Usage: tests/run.sh [all|asan|tsan]" >&2
  exit 2
  ;;
esac

deploy/setup.sh build test manual
[[ -z ${1:-} ]] || command -v npm >/dev/null || deploy/setup.sh node
[[ -f $build/CMakeCache.txt ]] || options+=(-G Ninja)
cmake -S . -B "$build" --log-level=WARNING "${options[@]}"
cmake --build "$build" --parallel "$(nproc)"
unit_tests=(ctest --test-dir "$build" --output-on-failure --no-tests=error)
[[ ${1:-} != tsan ]] || exec "${unit_tests[@]}" --parallel "$(nproc)"

# Many end-to-end tests wait for a server. So two workers share a core, and the C++ tests fill the gaps.
"${unit_tests[@]}" --parallel "$((($(nproc) + 1) / 2))" >"$build/ctest.log" 2>&1 &
unit_tests_pid=$!
trap 'kill "$unit_tests_pid" 2>/dev/null || true' EXIT
status=0
RINGSYNTH_BUILD=$build /usr/bin/python3 -m pytest -q --numprocesses "$((2 * $(nproc)))" \
  "${selection[@]}" tests/e2e || status=$?
if wait "$unit_tests_pid"; then
  grep 'tests passed' "$build/ctest.log"
else
  status=$?
  cat "$build/ctest.log"
fi
exit "$status"
