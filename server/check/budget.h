#pragma once

#include <cstdint>
#include <utility>

#include "common/base/status.h"
#include "common/base/stop.h"
#include "common/base/units.h"
#include "server/rules/tuple_index.h"

namespace ringsynth::check {

struct Limits {
  int64_t max_states = rules::TupleIndex::kMaxSize;
  int64_t max_bytes = int64_t{1} << 30;
  StopCheck stop = NeverStop;
};

// Holds a search to its limits. A limit ends it with RESOURCE_EXHAUSTED, and
// the stop check with CANCELLED.
class Budget {
 public:
  explicit Budget(Limits limits) : limits_(std::move(limits)) {
    limits_.max_states =
        std::min(limits_.max_states, rules::TupleIndex::kMaxSize);
  }

  // Call once for each small piece of work.
  absl::Status Poll() {
    if (polls_++ % 64 != 0 || !limits_.stop()) return absl::OkStatus();
    return absl::CancelledError("the search was stopped");
  }

  absl::Status Check(int64_t states, int64_t bytes) {
    if (states > limits_.max_states) {
      return OverLimit("the search needs more than the limit of ",
                       Counted(limits_.max_states, "state"));
    }
    if (bytes > limits_.max_bytes) {
      return OverLimit("the search needs more than the memory limit of ",
                       FormatBytes(limits_.max_bytes));
    }
    return Poll();
  }

 private:
  Limits limits_;
  uint64_t polls_ = 0;
};

// The search was cut short, so the status says nothing about the algorithm.
inline bool IsUndecided(const absl::Status& status) {
  return absl::IsResourceExhausted(status) || absl::IsCancelled(status) ||
         absl::IsDeadlineExceeded(status);
}

}  // namespace ringsynth::check
