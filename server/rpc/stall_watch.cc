#include "server/rpc/stall_watch.h"

#include <algorithm>

namespace ringsynth {

StallWatch::StallWatch(absl::Duration limit)
    : limit_(limit), watcher_([this] { Watch(); }) {}

StallWatch::~StallWatch() { closing_.Notify(); }

StallWatch::Outcome StallWatch::Run(grpc::ServerContext& context,
                                    absl::FunctionRef<bool()> transfer) {
  std::unique_lock lock(mutex_);
  const auto entry = transfers_.insert(
      transfers_.end(), {&context, std::chrono::steady_clock::now()});
  lock.unlock();
  const bool done = transfer();
  lock.lock();
  const bool stalled = entry->stalled;
  transfers_.erase(entry);
  if (stalled) return Outcome::kStalled;
  return done ? Outcome::kDone : Outcome::kEnded;
}

void StallWatch::Watch() {
  const absl::Duration period =
      std::clamp(limit_ / 10, absl::Milliseconds(10), absl::Seconds(10));
  while (!closing_.WaitForNotificationWithTimeout(period)) {
    const std::scoped_lock lock(mutex_);
    const auto now = std::chrono::steady_clock::now();
    for (Transfer& transfer : transfers_) {
      if (absl::FromChrono(now - transfer.began) > limit_ &&
          !std::exchange(transfer.stalled, true)) {
        transfer.context->TryCancel();
      }
    }
  }
}

}  // namespace ringsynth
