// From solved rings to a short rule file that is proved for every ring.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "server/proof/prover.h"

namespace ringsynth::learn {

inline constexpr int kMaxGeneralizeRobots = 8;

// One pass of learning, and what came of it.
struct Round {
  int number;
  int lessons;
  int rules;
  // The ring that showed the rules wrong. Empty while they go to the prover.
  std::optional<int> refuted_on;
};

struct GeneralizeOptions {
  // Serve every tower-free start at any cost, not the starts that cost their
  // Weber bound. For ASYNC only.
  bool tower_free = false;
  // Then the search begins with the smallest rings, up to this many classes,
  int64_t fitted_classes = 4'000;
  // and merging ends once this much work has saved no rule.
  int64_t merging_work = 5'000'000;

  // Otherwise the smallest rings are solved until they have this many classes,
  int64_t solved_classes = 20'000;
  // and the first rules are learned from this many of them.
  size_t first_lessons = 400;
  std::function<void(const Round&)> report = [](const Round&) {};
};

struct Generalization {
  // The rule file, under a comment that says all of the below.
  std::string text;
  rules::RuleSet::Header claim;
  int rules = 0;
  // Holds if it gathers on every ring that it claims, from each of its starts;
  // in the least moves unless `tower_free` was asked for. Fails if no algorithm
  // gathers from any start but the gathered one; then the text is only a
  // comment.
  proof::Verdict verdict = proof::Verdict::kUndecided;
  // The finite verifier found the same on the rings up to this one. Unless it
  // is proved, the file's `nodes` line claims no more.
  int last_checked_nodes = 0;
  // The classes of those rings that can be gathered but are not its starts.
  // With `tower_free` it leaves out none that were asked for.
  int64_t starts_left_out = 0;
  absl::Status cut_by;  // Why it is not proved.
};

// Fails only if no rules were right on even the smallest ring.
absl::StatusOr<Generalization> Generalize(
    int robots, Scheduler scheduler, const proof::Resources& limits = {},
    const GeneralizeOptions& options = {});

}  // namespace ringsynth::learn
