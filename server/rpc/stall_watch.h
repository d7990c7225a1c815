#pragma once

#include <list>
#include <mutex>
#include <thread>

#include "absl/functional/function_ref.h"
#include "absl/synchronization/notification.h"
#include "absl/time/time.h"
#include "grpcpp/server_context.h"

namespace ringsynth {

// Cancels a call whose client stops reading or sending, since the call may hold
// a job's place or an arena meanwhile. Thread-safe.
class StallWatch {
 public:
  enum class Outcome { kDone, kEnded, kStalled };

  explicit StallWatch(absl::Duration limit);
  ~StallWatch();

  // Runs one read or write of the call, which is false if the stream has ended.
  Outcome Run(grpc::ServerContext& context, absl::FunctionRef<bool()> transfer);

  absl::Duration limit() const { return limit_; }

 private:
  struct Transfer {
    grpc::ServerContext* context;
    std::chrono::steady_clock::time_point began;
    bool stalled = false;
  };

  void Watch();

  const absl::Duration limit_;
  std::mutex mutex_;
  std::list<Transfer> transfers_;
  absl::Notification closing_;
  std::jthread watcher_;
};

}  // namespace ringsynth
