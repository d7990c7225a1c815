// Any bytes are refused with a short message, or are a table that decides
// alike in both readings of a view.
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
    } else {
      CheckDecisions(*file->On(kRing), kRing, file->model());
    }
  }
}

}  // namespace
}  // namespace ringsynth::rules

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  ringsynth::rules::Fuzz({data, size});
  return 0;
}
