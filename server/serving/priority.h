// Heavy work gives way to queries.
#pragma once

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"

namespace ringsynth {

// Runs `work` on a thread of low priority, which the threads that it starts
// inherit, and waits for it. A lack of memory or threads becomes a status.
absl::Status RunAtLowPriority(absl::FunctionRef<absl::Status()> work);

// Priority alone is not enough: once Linux lets heavy work run, a query can
// wait milliseconds for the end of its time slice. So heavy work calls GiveWay
// often, and that yields the processor while there are queries about. Yielding
// always would starve the work on a machine that is busy with other programs.
void NoteQuery();
void GiveWay();

}  // namespace ringsynth
