// The classes of a ring, and the moves that an algorithm can make in each.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <ranges>
#include <vector>

#include "common/base/budget.h"
#include "server/solution/class_table.h"

namespace ringsynth::search::async {

// Classes count from 0 in order of name, so the gathered one is first.
using ClassId = uint32_t;
using OptionId = uint32_t;

inline constexpr ClassId kGatheredClass = 0;
// So that options can be numbered, however much memory there is.
inline constexpr int64_t kMostAsyncClasses = 50'000'000;

// One way for the robots with one view to move.
struct Option {
  static constexpr int kRuinous = INT32_MAX;

  ClassId of;
  int tower;  // The first of the class's rep() with this view,
  Move move;  // and its move.
  // What it costs under SSYNC above the optimum; kRuinous if it loses there.
  int regret;
};

// An algorithm: for each option, whether it is taken. A view with neither of
// its options taken stays. The gathered view has none.
using Candidate = std::vector<bool>;

class Catalog {
 public:
  // `ssync` is the ring's optimal strategy under SSYNC.
  static absl::StatusOr<Catalog> Of(Ring ring, const ClassTable& ssync,
                                    Budget& budget);

  // An upper bound on what one class adds to the memory.
  static int64_t BytesPerClass(Ring ring);

  Ring ring() const { return ring_; }
  ClassId size() const { return static_cast<ClassId>(classes_.size()); }
  ClassId IdOf(const ConfigClass& of) const;
  const ConfigClass& At(ClassId id) const { return classes_[id]; }

  // Empty if SSYNC loses it, and so ASYNC too.
  std::optional<int64_t> LeastCost(ClassId id) const { return least_[id]; }

  const Option& option(OptionId id) const { return options_[id]; }
  size_t option_count() const { return options_.size(); }
  // The most promising first.
  auto OptionsIn(ClassId id) const {
    return std::views::iota(first_option_[id], first_option_[id + 1]);
  }

  // The option that sends a robot of rep() forward, or backward. They are the
  // same one if it is disoriented. Not for the gathered class.
  OptionId Sending(ClassId id, int robot, bool backward) const {
    return sending_[size_t{id} * ring_.robots + robot][backward];
  }

  // The first option of every class that SSYNC wins: optimal there.
  Candidate Favourites() const;

  Decision DecisionIn(ClassId id, const Candidate& candidate) const;

 private:
  explicit Catalog(Ring ring) : ring_(ring) {}

  void AddOptions(ClassId id);
  int Regret(ClassId id, const Decision& decision) const;

  Ring ring_;
  std::vector<ConfigClass> classes_;
  std::vector<uint64_t> ranks_;
  std::vector<std::optional<int64_t>> least_;
  std::vector<Option> options_;
  std::vector<OptionId> first_option_ = {0};
  std::vector<std::array<OptionId, 2>> sending_;
};

}  // namespace ringsynth::search::async
