// Any lines are refused with a short message, or name sound graphs.
#include "tests/fuzz/graph_checks.h"

namespace ringsynth {
namespace {

void Fuzz(absl::string_view text) {
  const std::vector<std::string> names =
      absl::StrSplit(text, '\n', absl::SkipEmpty());
  CheckGraphs(ParseGraphs(names));
}

}  // namespace
}  // namespace ringsynth

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  ringsynth::Fuzz({data, size});
  return 0;
}
