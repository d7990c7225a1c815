#include "common/base/budget.h"

#include "common/base/units.h"

namespace ringsynth {
namespace {

std::string SetBy(const char* flag) {
  return flag == nullptr ? "" : absl::StrCat(" (", flag, ")");
}

}  // namespace

absl::Status Budget::Check() const {
  if (limits_.stop()) return absl::CancelledError("the search was stopped");
  if (work_ > limits_.work) {
    return OverLimit("the search needs more than the limit of ",
                     Counted(limits_.work, "unit"), " of work",
                     SetBy(limits_.work_flag));
  }
  return held_ > limits_.memory_bytes ? OutOfMemory() : absl::OkStatus();
}

absl::Status Budget::OutOfStates() const {
  return OverLimit("the search needs more than the limit of ",
                   Counted(limits_.states, "state"));
}

absl::Status Budget::OutOfMemory() const {
  return OverLimit("the search needs more than the memory limit of ",
                   FormatBytes(limits_.memory_bytes),
                   SetBy(limits_.memory_flag));
}

}  // namespace ringsynth
