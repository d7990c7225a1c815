// A run in which the user is the adversary.
#pragma once

#include <optional>
#include <vector>

#include "common/model/run.h"
#include "server/check/narrate.h"
#include "server/check/state_graph.h"

namespace ringsynth::explain {

// Of all fair runs from one state.
struct Forecast {
  static Forecast At(const check::StateGraph& graph, check::Id id);

  bool holds;
  // Empty if it fails, is unbounded, or the task never ends.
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

  std::vector<Robot> robots;
  int64_t moves = 0;                 // So far.
  std::optional<Forecast> forecast;  // Empty if a limit cut the search.
};

class Match {
 public:
  struct Record {
    Run run;                    // It has passed Replay().
    std::vector<Scene> scenes;  // One before each step, and one after the last.
    absl::Status cut_by;  // The limit that left scenes without a forecast.
  };

  // `start` has no steps yet. `algorithm` must outlive this.
  Match(const Run& start, const Algorithm& algorithm, Limits limits);

  // Bad input if the adversary has no such choice.
  absl::Status Take(absl::Span<const check::Pick> picks);

  // Lets the adversary of Play() go on, until the run has `most_steps` at most.
  absl::Status PlayOn(std::optional<uint64_t> seed, size_t most_steps);

  absl::StatusOr<Record> Tell();

 private:
  absl::StatusOr<Scene> SceneAt(const check::State& state,
                                const Run::Snapshot& now, const Scene* before);
  std::vector<Run::Event> OptionsOf(const check::State& state, int robot,
                                    Action told) const;

  check::StateGraph graph_;
  check::Stepper& stepper_;
  std::vector<check::Turn> turns_;
};

}  // namespace ringsynth::explain
