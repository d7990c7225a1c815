// A run in which the user is the adversary.
#pragma once

#include <optional>
#include <vector>

#include "common/model/run.h"
#include "server/check/narrate.h"
#include "server/check/state_graph.h"
#include "server/explain/guarantee.h"

namespace ringsynth::explain {

// Of all fair runs from one state.
struct Forecast {
  static Forecast At(const check::StateGraph& graph, check::Id id);

  bool holds;
  // Empty if it fails, is unbounded or unknown, or the task never ends.
  std::optional<int64_t> moves;
};

// One state of a run, as the robots and the adversary see it.
struct Scene {
  struct Robot {
    check::Robot state;
    // Now; in the middle of an ASYNC turn, at its look.
    Observation seen;
    Ruling ruling;
    // What the adversary may let it do next. They name no rule.
    std::vector<Run::Event> options;
  };

  size_t number = 0;  // The steps before it.
  std::vector<Robot> robots;
  int64_t moves = 0;                 // So far.
  std::optional<Forecast> forecast;  // Empty if a limit cut the search.
};

// Some scenes of a run. The first and the last are always among them.
struct Window {
  bool Holds(size_t scene) const {
    return scene >= first && (scene - first) % stride == 0 &&
           (scene - first) / stride < count;
  }

  size_t first = 0;
  size_t stride = 1;
  size_t count = SIZE_MAX;
};

class Match {
 public:
  struct Record {
    Run run;                    // It has passed Replay().
    std::vector<Scene> scenes;  // Those of the window.
    absl::Status cut_by;    // The limit that left scenes without a forecast.
    std::string guarantee;  // Its text, if the forecasts rest on it.
  };

  // `start` has no steps yet. `algorithm` must outlive this. The guarantee
  // is about both, and stands in for a search that a limit cuts.
  Match(const Run& start, const Algorithm& algorithm, Limits limits,
        std::optional<Guarantee> guarantee = std::nullopt);

  // Bad input if the adversary has no such choice.
  absl::Status Take(absl::Span<const check::Pick> picks);

  // Lets the adversary of Play() go on, until the run has `most_steps` at most.
  absl::Status PlayOn(std::optional<uint64_t> seed, size_t most_steps);

  absl::StatusOr<Record> Tell(const Window& window = {});

 private:
  // Why the runs from the start cannot be searched; OK if they can.
  absl::Status Search();
  absl::Status TakeAll(absl::Span<const Run::Step> steps);
  absl::StatusOr<Scene> SceneAt(const Run& run, size_t number);
  absl::StatusOr<std::optional<Forecast>> ForecastAt(const check::State& state,
                                                     bool searched);
  std::vector<Run::Event> OptionsOf(const check::State& state, int robot,
                                    const Observation& seen, Action told) const;

  check::StateGraph graph_;
  check::Stepper& stepper_;
  std::vector<check::Turn> turns_;
  const std::optional<Guarantee> guarantee_;
};

}  // namespace ringsynth::explain
