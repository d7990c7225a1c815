#include "common/sweep/cell.h"

#include "absl/strings/str_cat.h"
#include "common/base/text.h"

namespace ringsynth::sweep {

Judgement Judgement::Undecided(absl::string_view reason) {
  return {.reason = Printable(reason)};
}

std::string Judgement::Mark() const {
  switch (answer) {
    case Solvability::kPossible:
      return "yes";
    case Solvability::kImpossible:
      return "no";
    case Solvability::kNoStart:
      return "-";
    case Solvability::kSomeStarts: {
      const auto [served, starts, largest] = share.value_or(Share());
      return absl::StrCat(served, largest ? "/" : "+/", starts);
    }
    case Solvability::kUndecided:
      break;
  }
  return "?";
}

}  // namespace ringsynth::sweep
