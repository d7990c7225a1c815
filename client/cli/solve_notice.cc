#include "client/cli/solve_notice.h"

#include <condition_variable>
#include <iostream>
#include <mutex>

#include "common/base/text.h"

namespace ringsynth::cli {

void SolveNotice::Watch(const Client& client, const v1::Problem& problem,
                        const std::string& strategy_id) {
  v1::ResolveRequest request;
  *request.mutable_problem() = problem;
  request.set_strategy_id(strategy_id);
  watcher_ = std::jthread([client, request](const std::stop_token& answered) {
    // Most solves are over before anyone could read of them.
    constexpr std::chrono::milliseconds kUnnoticed(700);
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, answered, kUnnoticed,
                                           [] { return false; });
    if (answered.stop_requested()) return;
    const auto resolved = client.Resolve(request);
    if (resolved.ok() && !resolved->notice().empty())
      std::cerr << "ringsynth: " + Printable(resolved->notice()) + "\n";
  });
}

}  // namespace ringsynth::cli
