// Any bytes are refused with a short message, or are a table that decides
// alike in all readings of a view.
#include "common/model/graph_text.h"
#include "server/rules/algorithm_file.h"
#include "tests/fuzz/checks.h"

namespace ringsynth::rules {
namespace {

constexpr Ring kRing{3, 8};

void FuzzOn(const Graph& graph, const std::string& bytes) {
  for (const char* name : {"fuzz.csv", "fuzz.jsonl"}) {
    const auto file = AlgorithmFile::Read(
        name, bytes, {kRing.robots, kRing.nodes, {.graph = graph}});
    if (!file.ok()) {
      CheckRefusalOrLimit(file.status());
    } else {
      CheckDecisions(*file->On(kRing), kRing, file->model());
    }
  }
}

void Fuzz(const std::string& bytes) {
  FuzzOn(Graph(), bytes);
  for (const char* name : {"grid:2x4", "hypercube:3"})
    FuzzOn(ParseGraphs({name})->front(), bytes);
}

}  // namespace
}  // namespace ringsynth::rules

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  ringsynth::rules::Fuzz({data, size});
  return 0;
}
