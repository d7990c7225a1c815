#pragma once

#include <cstdint>
#include <utility>

#include "common/base/status.h"
#include "common/base/stop.h"
#include "common/base/units.h"

namespace ringsynth::synth {

struct Limits {
  // A unit is about one edge of the state graph looked at.
  int64_t work = 10'000'000'000;
  int64_t bytes = int64_t{512} << 20;
  const char* memory_flag = "--async-memory";  // For messages.
};

// What a synthesis has spent. It counts and never reads a clock, so a limit
// cuts the search at the same point on every machine.
class Effort {
 public:
  Effort(const Limits& limits, StopCheck stop)
      : limits_(limits), stop_(std::move(stop)) {}

  void Spend(int64_t work) { work_ += work; }
  void Hold(int64_t bytes) { bytes_ += bytes; }

  int64_t work() const { return work_; }
  const Limits& limits() const { return limits_; }
  const StopCheck& stop() const { return stop_; }

  // RESOURCE_EXHAUSTED beyond a limit, CANCELLED once stopped.
  absl::Status Check() const {
    if (stop_()) return absl::CancelledError("the solve was stopped");
    if (work_ > limits_.work) {
      return OverLimit("the search needs more than the limit of ",
                       Counted(limits_.work, "unit"),
                       " of work (--async-work)");
    }
    if (bytes_ > limits_.bytes) {
      return OverLimit("the search needs more than the memory limit of ",
                       FormatBytes(limits_.bytes), " (", limits_.memory_flag,
                       ")");
    }
    return absl::OkStatus();
  }

 private:
  const Limits limits_;
  const StopCheck stop_;
  int64_t work_ = 0;
  int64_t bytes_ = 0;
};

}  // namespace ringsynth::synth
