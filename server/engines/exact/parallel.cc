#include "server/engines/exact/parallel.h"

#include <future>
#include <system_error>
#include <vector>

namespace ringsynth {

void RunOnThreads(int threads, absl::FunctionRef<void()> work) {
  std::vector<std::future<void>> helpers;
  for (int i = 1; i < threads; ++i) {
    try {
      helpers.push_back(std::async(std::launch::async, work));
    } catch (const std::system_error&) {
      break;
    }
  }
  work();
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace ringsynth
