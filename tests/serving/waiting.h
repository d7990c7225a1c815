#pragma once

#include <chrono>
#include <thread>

#include "common/model/problem.h"

namespace ringsynth {

// Each takes many seconds on one thread, so a test can stop it in time.
inline const Problem kSlow{{12, 39}, Scheduler::kSsync};
inline const Problem kAlsoSlow{{12, 38}, Scheduler::kSsync};

// The test's own timeout bounds the wait.
template <typename Condition>
void WaitUntil(Condition condition) {
  while (!condition())
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

}  // namespace ringsynth
