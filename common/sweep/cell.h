// One question of a sweep, and what is known of it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "absl/time/time.h"
#include "common/model/problem.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth::sweep {

inline constexpr absl::Duration kDefaultBudget = absl::Minutes(1);

struct Judgement {
  // Starts that one algorithm serves.
  struct Share {
    int64_t served = 0;
    int64_t starts = 0;
    bool largest = false;  // It is proved that none serves more.
  };

  // `reason` starts with a word of ours, so that no spreadsheet takes it for a
  // formula.
  static Judgement Undecided(absl::string_view reason);

  // "yes", "no", "11/12", "11+/12", "-" or "?".
  std::string Mark() const;

  Solvability answer = Solvability::kUndecided;
  std::optional<Share> share;
  std::string strategy_id;
  std::string reason;  // If undecided. One printable line.
  bool cached = false;
  absl::Duration took;
};

struct Cell {
  v1::Problem problem;
  // Empty until it is asked, and for good if it is another part's.
  std::optional<Judgement> judgement;
};

}  // namespace ringsynth::sweep
