#include "server/cache/priority.h"

#include <malloc.h>
#include <sched.h>

#include <future>

#include "absl/cleanup/cleanup.h"
#include "common/base/status.h"

namespace ringsynth {

absl::Status RunAtLowPriority(absl::FunctionRef<absl::Status()> work) {
  // Otherwise glibc keeps the work's peak for ever.
  const absl::Cleanup trim = [] { malloc_trim(0); };
  const auto lowered = [&] {
    // Unlike a nice value, this lets a waking query take the processor at once.
    const sched_param none{};
    sched_setscheduler(0, SCHED_IDLE, &none);
    return work();
  };
  try {
    return std::async(std::launch::async, lowered).get();
  } catch (const std::bad_alloc&) {
    return OverLimit("the system has no more memory for the server");
  } catch (const std::system_error& error) {
    return OverLimit("the system refused the server: ", error.what());
  }
}

}  // namespace ringsynth
