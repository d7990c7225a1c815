#pragma once

#include <thread>

#include "ringsynth/client.h"

namespace ringsynth::cli {

// While it exists, a call is waiting for its answer. If that is because of a
// solve, this soon says so on stderr, in the server's words.
class SolveNotice {
 public:
  template <typename Request>
  SolveNotice(const Client& client, const Request& request) {
    // A file takes no solve.
    if (!request.has_file())
      Watch(client, request.problem(), request.strategy_id());
  }

 private:
  void Watch(const Client& client, const v1::Problem& problem,
             const std::string& strategy_id);

  std::jthread watcher_;
};

}  // namespace ringsynth::cli
