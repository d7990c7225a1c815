#pragma once

#include <atomic>
#include <chrono>

#include "grpcpp/server_context.h"

namespace ringsynth {

// Whether a call is cancelled, as of a millisecond ago. To ask gRPC takes a
// lock and system calls, too dear for a search that asks all the time.
class CancelWatch {
 public:
  explicit CancelWatch(const grpc::ServerContext& context)
      : context_(context) {}

  bool cancelled() {
    const Clock::time_point now = Clock::now();
    if (now >= next_look_.load(std::memory_order_relaxed)) {
      next_look_.store(now + std::chrono::milliseconds(1),
                       std::memory_order_relaxed);
      if (context_.IsCancelled()) cancelled_ = true;
    }
    return cancelled_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  const grpc::ServerContext& context_;
  std::atomic<Clock::time_point> next_look_;
  std::atomic<bool> cancelled_ = false;
};

}  // namespace ringsynth
