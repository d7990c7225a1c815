#pragma once

#include <cstdint>
#include <functional>

#include "common/base/budget.h"

namespace ringsynth {

struct Progress {
  friend bool operator==(const Progress&, const Progress&) = default;

  bool queued() const { return phase == kQueued; }

  static constexpr char kQueued[] = "queued";

  const char* phase = kQueued;
  int64_t done = 0;
  int64_t total = 0;
};

// Both callbacks are called from all of the solve's threads.
struct SolveOptions {
  int threads = 1;
  StopCheck stop = NeverStop;
  std::function<void(const Progress&)> report = [](const Progress&) {};
};

}  // namespace ringsynth
