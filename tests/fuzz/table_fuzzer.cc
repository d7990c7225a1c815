// Any bytes are refused with a short message, or are a table that decides
// alike in both readings of every view.
#include "server/rules/algorithm_file.h"
#include "tests/fuzz/checks.h"

namespace ringsynth::rules {
namespace {

constexpr Ring kRing{3, 8};

void Fuzz(const std::string& bytes) {
  for (const char* name : {"fuzz.csv", "fuzz.jsonl"}) {
    const auto file =
        AlgorithmFile::Read(name, bytes, {kRing.robots, kRing.nodes});
    if (!file.ok()) {
      CheckRefusal(file.status());
    } else if (const Table* table = file->table()) {
      for (int a = -1; a < kRing.nodes; ++a) {
        for (int b = -1; a + b + 2 <= kRing.nodes; ++b) {
          CheckBothReadings(
              *table,
              Observation::OfView(
                  kRing, ViewAmong({a, b, kRing.nodes - 3 - a - b}, 0)));
        }
      }
    }
  }
}

}  // namespace
}  // namespace ringsynth::rules

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  ringsynth::rules::Fuzz({data, size});
  return 0;
}
