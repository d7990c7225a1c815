#pragma once

#include "absl/functional/function_ref.h"

namespace ringsynth {

// Runs `work` on up to `threads` threads, this one included, and waits for all.
// The system may grant fewer, so the work must share itself out. An exception
// from any of them is rethrown here.
void RunOnThreads(int threads, absl::FunctionRef<void()> work);

}  // namespace ringsynth
