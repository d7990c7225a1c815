#pragma once

#include <condition_variable>
#include <list>
#include <memory>
#include <mutex>
#include <string>

#include "absl/status/statusor.h"
#include "common/base/budget.h"

namespace ringsynth {

// Bounds how many callers do one kind of work at once, and how many wait to.
class Gate {
  struct Leave {
    void operator()(Gate* gate) const;
  };

 public:
  // Holds a place until it is destroyed.
  using Pass = std::unique_ptr<Gate, Leave>;

  // A refusal names `what` ("streams") and the `flag` that sets the limit.
  Gate(std::string what, std::string flag, int places, int queue_places = 0)
      : what_(std::move(what)),
        flag_(std::move(flag)),
        places_(places),
        queue_places_(queue_places) {}

  // First come, first served. Fails with RESOURCE_EXHAUSTED if the queue is
  // full, and with CANCELLED if stopped while in it.
  absl::StatusOr<Pass> Enter(const StopCheck& stop = NeverStop);

  int inside() const;

 private:
  const std::string what_;
  const std::string flag_;
  const int places_;
  const int queue_places_;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  int inside_ = 0;
  std::list<char> queue_;  // An element's address is its caller's ticket.
};

}  // namespace ringsynth
