#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "server/solution/solution.h"

namespace ringsynth::search::async {

// The version of the search. A change that gives other moves for a problem that
// a release could store raises it, so that replicas agree whatever their caches
// hold.
inline constexpr uint32_t kSearchRules = 1;

// A solved ASYNC problem: an algorithm and where it gathers, or the starts to
// blame for there being none.
class Plan final : public Solution, public ClassTable {
 public:
  // One for every class.
  struct Row {
    static constexpr uint32_t kNoCost = UINT32_MAX;

    static uint32_t Pack(const Decision& decision);

    friend bool operator==(const Row&, const Row&) = default;

    uint64_t rank;
    uint32_t cost = kNoCost;
    uint32_t least_cost = kNoCost;
    uint32_t moves = 0;  // Two bits a tower.
    uint32_t outlook = 0;
  };

  // Classes, by row, that no one algorithm gathers from. In a complete plan
  // every smaller part of them has an algorithm.
  using Conflict = std::vector<uint32_t>;

  struct Contents {
    friend bool operator==(const Contents&, const Contents&) = default;

    std::vector<Row> rows;  // Ascending by rank.
    // With chosen starts, at most one, and then there is no algorithm. Without,
    // one for each class in conflict: that class, then classes that are served.
    std::vector<Conflict> conflicts;
    // Without chosen starts: it is proved that no algorithm serves more.
    bool largest = false;
    // The limit that cut the search; empty if none did.
    std::string cut_by;
    // If minimized: no algorithm for the served starts has a lower worst.
    std::optional<int64_t> worst_at_least;
  };

  // Over the starts that it gathers from.
  struct Totals {
    int64_t starts = 0;
    int64_t optimal = 0;
    uint32_t worst_row = 0;
    // Both empty if unbounded. The total takes in the classes on the way too.
    std::optional<int64_t> worst = 0;
    std::optional<int64_t> total = 0;
  };

  Plan(Problem problem, Contents contents);

  absl::StatusOr<Choice> InClass(const ConfigClass& of) const override;
  Costs costs() const override { return Costs::kVerified; }
  std::vector<Placement> RivalsOf(const ConfigClass& of) const override;

  absl::Status HasAlgorithm() const override;
  const ClassTable* classes() const override { return this; }
  absl::StatusOr<Summary> Summarize(const StartSet& starts,
                                    const SolveOptions& options) const override;
  int64_t bytes() const override;
  std::string Encode() const override;

  const Contents& contents() const { return contents_; }
  const Totals& totals() const { return totals_; }
  Configuration Rep(uint32_t row) const;

  bool impossible() const {
    return problem().starts.chosen() && !contents_.conflicts.empty();
  }

 private:
  std::vector<Placement> Names(absl::Span<const uint32_t> rows) const;
  void CountClasses(Summary& summary) const;

  Contents contents_;
  Totals totals_;
};

}  // namespace ringsynth::search::async
