// Which starts a verdict is about, and which classes that leaves out.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "common/model/placement.h"
#include "server/check/verifier.h"
#include "server/rules/algorithm_file.h"
#include "server/solution/class_table.h"

namespace ringsynth {

// What the user asked for.
struct StartChoice {
  bool named() const { return kind != StartSet::Kind::kAsManyAsPossible; }

  StartSet::Kind kind = StartSet::Kind::kAsManyAsPossible;
  std::vector<Placement> listed;
  bool only_claimed = false;
};

// In the order of the API's.
enum class LeftOut {
  kLost,
  kTower,
  kPeriodic,
  kSymmetric,
  kNotListed,
  kNotClaimed,
  kInConflict,
  kUndecided
};

struct Coverage {
  // kListed for a list, or a file's own patterns.
  StartSet::Kind kind = StartSet::Kind::kListed;
  bool from_file = false;
  bool claimed = false;  // The algorithm has had a say in them.
  // Classes, lights aside. Empty if they are too many to count.
  std::map<LeftOut, std::optional<int64_t>> left_out;
};

// The starts on one ring. The solver's knowledge enters the verifier here, as
// plain data. The references must outlive this.
class ChosenStarts {
 public:
  // Each may be null.
  struct Knowledge {
    const rules::AlgorithmFile* file;
    const ClassTable*
        searched;               // The algorithm, if it serves only some starts.
    const ClassTable* optimal;  // Of Problem::Synchronous().
    // The names of the starts that a rulebook serves here, ascending.
    const std::vector<Placement>* served = nullptr;
  };

  ChosenStarts(const Problem& problem, const StartChoice& choice,
               Knowledge knowledge, const Limits& limits);

  // With `costs`, a start comes with its least cost, if that is to be had.
  absl::Status ForEach(bool costs, check::StartVisitor visit);

  // Whole once ForEach has come to its end.
  const Coverage& coverage() const { return coverage_; }
  bool only_gathered() const { return only_gathered_; }

 private:
  absl::Status ForEachOfKind(check::StartVisitor visit);
  absl::Status ForEachListed(const std::vector<Placement>& listed,
                             LeftOut others, check::StartVisitor visit);
  absl::Status Offer(check::Start start, check::StartVisitor visit);
  absl::StatusOr<std::optional<LeftOut>> OutsideClaim(
      const check::Start& start) const;
  void LeaveOutAllBut(int64_t classes, LeftOut reason);

  const Problem& problem_;
  const StartChoice& choice_;
  const Knowledge knowledge_;
  const Limits& limits_;
  const rules::RuleSet* const rules_;
  bool only_claimed_;
  bool costs_ = false;
  bool only_gathered_ = true;
  Coverage coverage_;
};

}  // namespace ringsynth
