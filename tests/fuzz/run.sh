#!/usr/bin/env bash
# Fuzzes one parser under ASan and UBSan: run.sh TARGET [SECONDS]
set -euo pipefail
cd "$(dirname "$0")/../.."
target=${1:?name a target: graph_file, graph_name, observation, rules or table}
deploy/setup.sh build test fuzz

# Debian built Abseil with the names that Clang gave templates before version 18.
CC=clang-19 CXX=clang++-19 CXXFLAGS=-fclang-abi-compat=17 \
  cmake -S . -B build-fuzz -G Ninja --log-level=WARNING \
  -DRINGSYNTH_TESTS=ON -DRINGSYNTH_SERVICE=OFF \
  -DRINGSYNTH_SANITIZE=address,undefined,fuzzer-no-link
cmake --build build-fuzz --target "${target}_fuzzer"
mkdir -p "build-fuzz/corpus/$target"
exec "build-fuzz/tests/${target}_fuzzer" -max_total_time="${2:-600}" -timeout=30 \
  -dict=tests/fuzz/words.dict -artifact_prefix=build-fuzz/ -print_final_stats=1 \
  "build-fuzz/corpus/$target" "tests/fuzz/seeds/$target"
