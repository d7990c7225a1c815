// Is there one algorithm for these starts? What is learnt for one set of starts
// serves for all others.
#pragma once

#include <vector>

#include "server/synth/general/runs.h"
#include "server/synth/left_out.h"

namespace ringsynth::synth::general {

// Numbers of a search's starts.
using Starts = Classes;

struct Finding {
  // Only the search among all algorithms can say no.
  enum class Kind { kYes, kNo, kOpen };

  Kind kind = Kind::kOpen;
  Options algorithm;  // If yes.
  Starts blamed;      // If no: those that are enough, in the order given.
  // Open, and the restrictions that were assumed leave no algorithm.
  bool too_narrow = false;
};

class Search {
 public:
  // Its starts are the question's, ring after ring; or with kSome, formations.
  Search(const Question& question, Budget& budget);

  // Open if that is not known before the budget's work passes `until`. It sets
  // out from the algorithm `near`.
  absl::StatusOr<Finding> Decide(const Starts& starts, const Options& near,
                                 int64_t until = kUnlimited);

  // Makes an algorithm for the starts one with fewer rules that act, if a
  // modest effort finds one. It stays an algorithm for them if this fails.
  absl::Status Simplify(const Starts& starts, Options& algorithm);

  std::vector<std::optional<int64_t>> Costs(const Starts& starts,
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
    enum class Plan { kAtOnce, kFewRules, kStartByStart };

    Plan plan;
    Family family;
    Taste taste;
    bool ended = false;
    size_t rules = 1;  // With kFewRules: how many may act.
    // With kStartByStart:
    Starts served;
    size_t next = 0;  // Among those not served.
    int64_t effort = 1;
    bool grew = false;  // In this pass over them.
  };

  std::vector<Line> Lines(size_t starts, const Options& near) const;
  // An open finding is too narrow if the line has no more to try.
  absl::StatusOr<Finding> Advance(Line& line, const Starts& starts,
                                  int64_t until);
  absl::StatusOr<Finding> Grow(Line& line, const Starts& starts);
  absl::StatusOr<Finding> Try(const Starts& starts, Family family,
                              const Taste& taste, int64_t until);
  std::vector<Atom> AtomsOf(const Starts& starts) const;
  bool Acts(Atom option) const;

  Budget& budget_;
  Space space_;
  Proof proof_;
  Runs runs_;
  Components components_;
  std::vector<Atom> starts_;
  std::vector<Atom> avoiding_;  // For each start.
  std::vector<LemmaId> refutations_;
};

}  // namespace ringsynth::synth::general
