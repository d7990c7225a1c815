// Three letters choose a graph and a sensor. The rest is refused with a short
// message, or is an observation that prints back to itself in every frame; a
// move may follow after =.
#include "tests/fuzz/graph_checks.h"

namespace ringsynth {
namespace {

Model ModelFor(absl::string_view letters) {
  static const std::vector<Graph>& graphs = *new std::vector(
      ParseGraphs({"line:5", "grid:3x4", "grid:9x9", "torus:3x4", "star:5",
                   "hypercube:3", "edges:a-B,B-c.1,c.1-x,x-B,x-to"})
          .value());
  const auto choice = [&](int at, size_t among) {
    return static_cast<int>(static_cast<uint8_t>(letters[at] - 'a') % among);
  };
  Model model{.colours = 1 + choice(2, 3),
              .graph = graphs[choice(0, graphs.size())]};
  model.sensor.multiplicity = static_cast<Multiplicity>(choice(2, 15) / 3);
  if (!model.graph.is_lattice()) return model;
  model.sensor.visibility = choice(1, 4);
  model.sensor.chirality = choice(1, 8) >= 4;
  model.sensor.opaque = choice(1, 16) >= 8 && model.sensor.short_sighted();
  return model;
}

void CheckPrintsBack(const Observation& seen, Ring ring, const Model& model) {
  RINGSYNTH_CHECK(
      ParseObservation(FormatObservation(seen, model), ring, model).value() ==
      seen);
}

// All that robots do see must be taken.
void CheckFleet(absl::string_view bytes, Ring ring, const Model& model) {
  std::vector<int> positions;
  std::vector<Colour> lights;
  for (const uint8_t byte : bytes.substr(bytes.size() - ring.robots)) {
    positions.push_back(byte % ring.nodes);
    lights.push_back(byte / ring.nodes % model.colours);
  }
  CheckPrintsBack(Observation::Of(ring, model, positions, lights, 0), ring,
                  model);
}

void Fuzz(absl::string_view bytes) {
  if (bytes.size() < 3) return;
  const Model model = ModelFor(bytes);
  const Ring ring{3, model.graph.nodes()};
  CheckFleet(bytes, ring, model);
  const std::pair<absl::string_view, absl::string_view> texts =
      absl::StrSplit(bytes.substr(3), absl::MaxSplits('=', 1));
  const auto seen = ParseObservation(texts.first, ring, model);
  if (!seen.ok()) return rules::CheckRefusal(seen.status());
  const Readings readings(model, *seen);
  CheckPrintsBack(*seen, ring, model);
  CheckPrintsBack(readings.least(), ring, model);
  const absl::StatusOr<Move> move = ParseMove(texts.second, model, *seen);
  if (!move.ok()) return rules::CheckRefusal(move.status());
  RINGSYNTH_CHECK(Suits(model, *seen, *move));
  RINGSYNTH_CHECK(Suits(model, readings.least(), readings.ToLeast(*move)));
  RINGSYNTH_CHECK(
      ParseMove(FormatMove(*move, model.graph, seen->place), model, *seen)
          .value() == *move);
}

}  // namespace
}  // namespace ringsynth

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  ringsynth::Fuzz({data, size});
  return 0;
}
