// Any bytes are refused with a short message, or are sound graphs that reach
// the server as they are.
#include "common/graph_files/graph_file.h"
#include "tests/fuzz/graph_checks.h"

namespace ringsynth {
namespace {

void Fuzz(std::string bytes) {
  const absl::StatusOr<GraphFile> file =
      ParseGraphFile("fuzz", std::move(bytes));
  if (!file.ok()) return CheckGraphs(file.status());
  RINGSYNTH_CHECK(!file->graphs.empty());
  CheckGraphs(file->graphs);
  for (const std::string& note : file->notes)
    RINGSYNTH_CHECK(Printable(note) == note);
}

}  // namespace
}  // namespace ringsynth

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  ringsynth::Fuzz({data, size});
  return 0;
}
