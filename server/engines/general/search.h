// Is there one algorithm for these starts? What is learnt for one set of starts
// serves for all others.
#pragma once

#include <vector>

#include "server/engines/general/runs.h"
#include "server/search/start_selection.h"

namespace ringsynth::search::general {

struct Trial {
  // Only the search among all algorithms can say unsatisfiable.
  Result result = Result::kUnknown;
  Options algorithm;  // If satisfiable.
  StartIds core;      // If not: those that are enough, in the order given.
  // Unknown, and the restrictions that were assumed leave no algorithm.
  bool too_narrow = false;
};

class Search {
 public:
  // Its starts are the instance's, ring after ring; or with kSome, formations.
  Search(const Instance& instance, Budget& budget);

  // Unknown if that is not known before the budget's work passes `until`. It
  // sets out from the algorithm `near`.
  absl::StatusOr<Trial> Decide(const StartIds& starts, const Options& near,
                               int64_t until = kUnlimited);

  // Makes an algorithm for the starts one with fewer rules that act, if a
  // modest effort finds one. It stays an algorithm for them if this fails.
  absl::Status Simplify(const StartIds& starts, Options& algorithm);

  std::vector<std::optional<int64_t>> Costs(const StartIds& starts,
                                            const Options& algorithm,
                                            Objective objective);

  size_t size() const { return starts_.size(); }
  const Space& space() const { return space_; }
  const Proof& proof() const { return proof_; }
  // One for each no so far: not all of its blamed starts. Each is checked.
  const std::vector<LemmaId>& refutations() const { return refutations_; }

 private:
  // Atoms to assume, which restrict the algorithms.
  using Family = std::vector<Atom>;

  // One way to search. Several take turns.
  struct Line {
    enum class Plan { kAtOnce, kFewRules, kStartByStart, kHardStarts };

    Plan plan;
    Family family;
    Phases phases;
    bool waits = false;  // Until all the others have ended.
    bool ended = false;
    size_t rules = 1;  // With kFewRules: how many may act.
    StartIds hard;     // With kHardStarts.
    // With kStartByStart:
    StartIds served;
    size_t next = 0;  // Among those not served.
    int64_t effort = 1;
    bool grew = false;  // In this pass over them.
  };

  std::vector<Line> Lines(size_t starts, const Options& near) const;
  // An unknown trial is too narrow if the line has no more to try.
  absl::StatusOr<Trial> Advance(Line& line, const StartIds& starts,
                                int64_t until);
  absl::StatusOr<Trial> Harden(Line& line, const StartIds& starts,
                               int64_t until);
  absl::StatusOr<Trial> Grow(Line& line, const StartIds& starts);
  absl::StatusOr<Trial> Try(const StartIds& starts, Family family,
                            const Phases& phases, int64_t until);
  std::vector<Atom> AtomsOf(const StartIds& starts) const;
  bool Acts(Atom option) const;

  Budget& budget_;
  Space space_;
  Proof proof_;
  Runs runs_;
  SpaceComponents components_;
  std::vector<Atom> starts_;
  std::vector<Atom> avoiding_;  // For each start.
  std::vector<LemmaId> refutations_;
};

}  // namespace ringsynth::search::general
