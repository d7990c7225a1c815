#include "server/serving/priority.h"

#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>

#include <atomic>
#include <future>

#include "absl/cleanup/cleanup.h"
#include "common/base/status.h"

namespace ringsynth {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kNiceness = 5;
constexpr std::chrono::seconds kExpectQueriesFor(2);

// One for the process, as its processors are.
std::atomic<Clock::time_point> give_way_until;

}  // namespace

absl::Status RunAtLowPriority(absl::FunctionRef<absl::Status()> work) {
  // Otherwise glibc keeps the work's peak for ever.
  const absl::Cleanup trim = [] { malloc_trim(0); };
  const auto lowered = [&] {
    // On Linux these act on the calling thread alone.
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + kNiceness);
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

void NoteQuery() {
  give_way_until.store(Clock::now() + kExpectQueriesFor,
                       std::memory_order_relaxed);
}

void GiveWay() {
  if (Clock::now() < give_way_until.load(std::memory_order_relaxed)) {
    sched_yield();
  }
}

}  // namespace ringsynth
