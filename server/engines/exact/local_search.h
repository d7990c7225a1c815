#pragma once

#include <cstdint>
#include <utility>

#include "common/base/budget.h"
#include "server/engines/exact/descent.h"
#include "server/solution/class_table.h"

namespace ringsynth {

// The optimal strategy with no table, on a ring of any size.
//
// In an open class it tries a descent, and then solves the part of the game
// that the class depends on. It fails with RESOURCE_EXHAUSTED if neither
// succeeds within `work_limit` (towers looked at). A successor needs a part of
// the same work, so once a class is answered, every class on the way to
// gathering is too.
//
// It remembers its last search, so one object serves one thread.
class LocalSearch final : public ClassTable {
 public:
  // A fraction of a second.
  static constexpr int64_t kDefaultWorkLimit = 2'000'000;

  explicit LocalSearch(const Problem& problem,
                       int64_t work_limit = kDefaultWorkLimit,
                       StopCheck stop = NeverStop)
      : problem_(problem), work_limit_(work_limit), stop_(std::move(stop)) {}

  absl::StatusOr<Choice> InClass(const ConfigClass& of) const override;

  // Whether InClass would have to search.
  bool MustSearch(const ConfigClass& of) const;

 private:
  absl::Status Search(const ConfigClass& of) const;

  Problem problem_;
  int64_t work_limit_;
  StopCheck stop_;
  mutable Picks picks_;
};

}  // namespace ringsynth
