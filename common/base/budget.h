// What long work may use, and the account that holds it to that.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <utility>

#include "common/base/status.h"

namespace ringsynth {

// Long work polls this, and gives up once it returns true.
using StopCheck = std::function<bool()>;

inline bool NeverStop() { return false; }

inline constexpr int64_t kUnlimited = std::numeric_limits<int64_t>::max();

struct Limits {
  int64_t memory_bytes = int64_t{1} << 30;
  // Of a search; in a game, its classes.
  int64_t states = kUnlimited;
  // Counted and never timed, so that it cuts a search at the same point on
  // every machine. A unit is about one edge looked at.
  int64_t work = kUnlimited;
  int threads = 1;
  StopCheck stop = NeverStop;
  // The options that a refusal names, if any.
  const char* memory_flag = nullptr;
  const char* work_flag = nullptr;
};

// A limit ends the work with RESOURCE_EXHAUSTED, and the stop check with
// CANCELLED. One object serves one thread.
class Budget {
 public:
  explicit Budget(Limits limits) : limits_(std::move(limits)) {}

  void Spend(int64_t work) { work_ += work; }
  void Hold(int64_t bytes) { held_ += bytes; }

  int64_t work() const { return work_; }
  const Limits& limits() const { return limits_; }

  // Asks the stop check, and weighs all that was spent and is held.
  absl::Status Check() const;

  // For each small piece of work: it asks the stop check only now and then.
  absl::Status Poll() {
    return polls_++ % 64 == 0 ? Check() : absl::OkStatus();
  }

  // Poll(), for a search that has this size besides what is held.
  absl::Status Admit(int64_t states, int64_t bytes) {
    if (states > limits_.states) return OutOfStates();
    return bytes > limits_.memory_bytes - held_ ? OutOfMemory() : Poll();
  }

 private:
  absl::Status OutOfStates() const;
  absl::Status OutOfMemory() const;

  Limits limits_;
  int64_t work_ = 0;
  int64_t held_ = 0;
  uint64_t polls_ = 0;
};

// A limit, a stop or the caller's role cut the work short, so the status says
// nothing about the question.
inline bool IsUndecided(const absl::Status& status) {
  return absl::IsResourceExhausted(status) || absl::IsCancelled(status) ||
         absl::IsDeadlineExceeded(status) || absl::IsPermissionDenied(status);
}

}  // namespace ringsynth
