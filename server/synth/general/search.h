// Is there one algorithm for these starts? What is learnt for one set of starts
// serves for all others.
#pragma once

#include <vector>

#include "server/synth/general/survey.h"
#include "server/synth/left_out.h"

namespace ringsynth::synth::general {

// Numbers of a search's starts.
using Starts = Classes;

struct Finding {
  enum class Kind { kYes, kNo, kOpen };

  Kind kind = Kind::kOpen;
  Options algorithm;  // If yes.
  Starts blamed;      // If no: those that are enough, in the order given.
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

  // Has CaDiCaL confirm a no.
  absl::Status Confirm(const Starts& starts);

  std::vector<std::optional<int64_t>> Costs(const Starts& starts,
                                            const Options& algorithm,
                                            Objective objective);

  std::vector<Atom> AtomsOf(const Starts& starts) const;
  size_t size() const { return starts_.size(); }
  const Space& space() const { return space_; }
  const Lemmas& lemmas() const { return lemmas_; }

 private:
  // Switches that restrict the algorithms.
  using Family = std::vector<Atom>;

  std::vector<Family> Families() const;
  // A no is for the family, and `restricted` says whether that mattered.
  absl::StatusOr<Finding> Try(const Starts& starts, const Family& family,
                              int64_t until, bool* restricted = nullptr);
  bool Acts(Atom option) const;

  Budget& budget_;
  Space space_;
  Lemmas lemmas_;
  Runs runs_;
  Referee referee_;
  Components components_;
  std::vector<Atom> starts_;
};

}  // namespace ringsynth::synth::general
