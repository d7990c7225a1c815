// What the solved games say about a class, in the learner's terms.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

#include "absl/status/statusor.h"
#include "server/engines/exact/solved_game.h"
#include "server/proof/z3_process.h"
#include "server/rules/syntax.h"

namespace ringsynth::learn {

// The readings in which robots step forward, a bit for each.
using Movers = uint32_t;

struct Lesson {
  // One way to read the view of some robots.
  struct Reading {
    std::vector<int> gaps;
    Movers view;  // This reading and its reverse; one bit if disoriented.
  };

  // Only a class that costs its Weber bound has its optimality proved by that
  // bound, so only those are to be starts.
  bool is_start() const { return !optimal.empty(); }

  std::vector<int> gaps;
  std::vector<Reading> readings;
  std::vector<Movers> optimal;  // The decisions to choose from, ascending.
};

// Its classes are neither periodic nor edge-edge.
class Teacher {
 public:
  // ASYNC is taught from the SSYNC games, and keeps to the decisions that its
  // proof can follow where there are any. `limits` must outlive this.
  Teacher(Scheduler scheduler, const Limits& limits)
      : scheduler_(Problem{.model = {scheduler}}.Synchronous().model.scheduler),
        async_(scheduler == Scheduler::kAsync),
        limits_(limits) {}

  // Classes of other rings take a local search each.
  absl::Status SolveRing(Ring ring);

  // Of a ring that it has solved.
  const SolvedGame& GameOn(Ring ring) const { return games_.at(ring.nodes); }

  // Empty if the class is lost.
  absl::StatusOr<std::optional<int64_t>> LeastCost(const ConfigClass& of) const;

  absl::StatusOr<Lesson> Teach(const ConfigClass& of) const;

  // Whether the rules start from the class if and only if they should, and then
  // decide optimally in it.
  absl::StatusOr<bool> Approves(const rules::RuleSet& set,
                                const ConfigClass& of) const;

 private:
  absl::StatusOr<bool> CostsItsBound(const Configuration& configuration) const;
  absl::StatusOr<bool> IsOptimal(const Configuration& configuration,
                                 const Decision& decision) const;

  const Scheduler scheduler_;
  const bool async_;
  const Limits& limits_;
  std::map<int, SolvedGame> games_;  // By nodes.
};

}  // namespace ringsynth::learn
