// What the verifier alone says of algorithms, and of all algorithms.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "common/model/classes.h"
#include "common/model/readings.h"
#include "server/check/verifier.h"
#include "server/engines/general/synthesis.h"

namespace ringsynth::search::general {

inline check::Report VerifyFrom(const Instance& instance,
                                const Algorithm& algorithm,
                                const StartFindings& start) {
  const Ring ring{instance.robots, start.nodes};
  const Placement name = start.start.Name(/*chirality=*/true);
  const auto starts = [&](check::StartVisitor visit) {
    return visit(
        {.configuration = ConfigurationOf(ring, name), .lights = name.lights});
  };
  Model model = instance.model;
  model.graph = name.graph;
  return check::Verify({ring, model, instance.objective}, algorithm, starts)
      .value();
}

// Tries every algorithm, but for what it does on observations that have no
// bearing on the verdict.
class BruteForce final : private Algorithm {
 public:
  // Which observations have a bearing on a failure.
  enum class Blames { kAllAskedFor, kThoseOfTheCounterexample };

  BruteForce(const Instance& instance, Blames blames)
      : instance_(instance), blames_(blames) {}

  // Whether some algorithm that extends the table does.
  bool Serves(const std::vector<StartFindings>& starts) {
    const std::optional<std::set<Observation>> suspects = Failure(starts);
    if (!suspects) return true;
    // To do better, an algorithm has to act on one of them: take the first.
    const std::map<Observation, Action> before = table_;
    bool found = false;
    for (const Observation& seen : *suspects) {
      if (before.contains(seen)) continue;
      for (const Action action : ActionsOn(seen)) {
        table_[seen] = action;
        if (action != Ruling::Idle(seen).action)
          found = found || Serves(starts);
      }
      table_[seen] = Ruling::Idle(seen).action;
    }
    table_ = before;
    return found;
  }

 private:
  Observation Reading(const Observation& seen) const {
    return Readings(instance_.model, seen).least();
  }

  absl::StatusOr<Ruling> Decide(const Observation& seen) const override {
    const Observation reading = Reading(seen);
    asked_.insert(reading);
    const auto found = table_.find(reading);
    if (found == table_.end()) return Ruling::Idle(seen);
    const auto [move, light] = found->second;
    return Ruling{{Readings(instance_.model, seen).FromLeast(move), light}};
  }

  std::vector<Action> ActionsOn(const Observation& seen) const {
    std::vector<Action> actions;
    for (int colour = 0; colour < instance_.model.colours; ++colour) {
      const auto light = static_cast<Colour>(colour);
      for (Move move = Move::kStay; move < MoveThrough(kMaxDegree);
           move = static_cast<Move>(static_cast<int>(move) + 1)) {
        if (Suits(instance_.model, seen, move) &&
            Readings(instance_.model, seen).ToLeast(move) == move)
          actions.push_back({move, light});
      }
    }
    return actions;
  }

  std::set<Observation> SeenIn(const ringsynth::Run& run) const {
    std::set<Observation> seen;
    const auto add = [&](const ringsynth::Run::Snapshot& now) {
      for (int robot = 0; robot < run.ring.robots; ++robot) {
        seen.insert(Reading(Observation::Of(run.ring, run.model, now.positions,
                                            now.lights, robot)));
      }
    };
    add(run.start);
    for (const ringsynth::Run::Step& step : run.steps) add(step.after);
    return seen;
  }

  std::optional<std::set<Observation>> Failure(
      const std::vector<StartFindings>& starts) {
    for (const StartFindings& start : starts) {
      asked_.clear();
      const check::Report report = VerifyFrom(instance_, *this, start);
      if (report.verdict == check::Report::Verdict::kHolds) continue;
      return blames_ == Blames::kAllAskedFor
                 ? asked_
                 : SeenIn(report.counterexample.value());
    }
    return std::nullopt;
  }

  const Instance& instance_;
  const Blames blames_;
  std::map<Observation, Action> table_;
  mutable std::set<Observation> asked_;
};

}  // namespace ringsynth::search::general
