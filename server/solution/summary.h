// What a solution says of a set of starts. strategy.proto explains the fields.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "server/solution/class_table.h"

namespace ringsynth {

struct Summary {
  static constexpr size_t kMostInAList = 1000;

  struct ClassCounts {
    int64_t all = 0;
    int64_t won = 0;
    int64_t periodic = 0;
    int64_t edge_edge = 0;
    int64_t otherwise_lost = 0;
    std::optional<int64_t> total_cost;
  };

  struct Unserved {
    Placement start;
    Outlook outlook;
    std::vector<Placement> rivals;
  };

  // Starts that one algorithm serves.
  struct Share {
    int64_t served = 0;
    int64_t starts = 0;
    bool largest = false;  // It is proved that none serves more.
  };

  struct Coverage {
    void Count(Outlook outlook);

    Share share;
    std::vector<Placement> served;
    std::vector<Unserved> left_out;
    int64_t optimal_starts = 0;
    int64_t in_conflict = 0;
    int64_t undecided = 0;
    int64_t not_asked = 0;
    std::optional<int64_t> worst_at_least;
  };

  struct Claim {
    Outlook outlook;
    std::string classes;
  };

  // Sets the verdict and the share. `complete` is false if a limit cut the
  // search.
  void Judge(Share of, bool complete);
  // The same for a list of starts, and a table that was not made for them.
  absl::Status Judge(const ClassTable& table, Ring ring, const StartSet& list);

  Solvability verdict = Solvability::kUndecided;
  std::optional<Share> share;
  // If it is impossible: starts that no algorithm serves together.
  std::vector<Placement> blame;

  std::optional<ClassCounts> classes;
  std::optional<Coverage> coverage;
  std::vector<Claim> claims;
  std::optional<Placement> worst_start;
  std::optional<int64_t> worst_cost;
};

// The error of a call that needs an algorithm for such starts. `what` is as in
// "gathers under async".
absl::Status NoAlgorithm(absl::string_view what,
                         absl::Span<const Placement> blame);

}  // namespace ringsynth
