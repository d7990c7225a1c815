#include "server/serving/gate.h"

#include "common/base/status.h"

namespace ringsynth {

absl::StatusOr<Gate::Pass> Gate::Enter(const StopCheck& stop) {
  std::unique_lock lock(mutex_);
  if (inside_ + std::ssize(queue_) >= places_ + queue_places_) {
    return OverLimit(
        "the server is at its limit of ", places_, " ", what_, " (", flag_, ")",
        queue_places_ > 0
            ? absl::StrCat(" with ", queue_places_, " waiting (--max-queued)")
            : "",
        "; try again later");
  }
  const auto ticket = queue_.emplace(queue_.end());
  const auto my_turn = [&] {
    return ticket == queue_.begin() && inside_ < places_;
  };
  while (!my_turn() && !stop()) {
    changed_.wait_for(lock, std::chrono::milliseconds(50));
  }
  const bool admitted = my_turn();
  queue_.erase(ticket);
  changed_.notify_all();
  if (!admitted) return absl::CancelledError("cancelled while queued");
  ++inside_;
  return Pass(this);
}

int Gate::inside() const {
  const std::scoped_lock lock(mutex_);
  return inside_;
}

void Gate::Leave::operator()(Gate* gate) const {
  const std::scoped_lock lock(gate->mutex_);
  --gate->inside_;
  gate->changed_.notify_all();
}

}  // namespace ringsynth
