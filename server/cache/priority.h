// Heavy work yields the processor to queries.
#pragma once

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"

namespace ringsynth {

// Runs `work` on a thread of low priority, which the threads that it starts
// inherit, and waits for it. A lack of memory or threads becomes a status.
absl::Status RunAtLowPriority(absl::FunctionRef<absl::Status()> work);

}  // namespace ringsynth
