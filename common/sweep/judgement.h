// What one Synthesize call settles, as a cell of a grid shows it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "absl/time/time.h"
#include "ringsynth/v1/strategy.pb.h"

namespace ringsynth::sweep {

enum class Answer { kPossible, kSomeStarts, kImpossible, kNoStart, kUndecided };

// "possible", "some-starts" and so on.
absl::string_view Name(Answer answer);

struct Judgement {
  // Starts that one algorithm serves.
  struct Share {
    int64_t served = 0;
    int64_t starts = 0;
    bool largest = false;  // It is proved that none serves more.
  };

  static Judgement Of(const v1::Summary& summary);
  // For a call that failed, or could not be made.
  static Judgement Of(const absl::Status& refusal);
  // `reason` starts with a word of ours, so that no spreadsheet takes it for a
  // formula.
  static Judgement Undecided(absl::string_view reason);
  // Where nothing is to be solved.
  static Judgement NotCached();

  // "yes", "no", "11/12", "11+/12", "-" or "?".
  std::string Mark() const;

  Answer answer = Answer::kUndecided;
  std::optional<Share> share;
  std::string strategy_id;
  std::string reason;  // If undecided. One printable line.
  bool cached = false;
  absl::Duration took;
};

}  // namespace ringsynth::sweep
