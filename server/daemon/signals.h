#pragma once

#include <csignal>

#include "absl/time/time.h"

namespace ringsynth {

// SIGTERM, SIGINT and SIGHUP stay blocked in every thread, and the main one
// collects them. Make it before the process has a second thread.
class Signals {
 public:
  Signals();
  // Calls off KillProcessAfter, which does not guard what runs at exit.
  ~Signals();

  // 0 if none comes.
  int NextWithin(absl::Duration time) const;
  bool StopComesWithin(absl::Duration time) const;

  // Whatever its threads are stuck in. A later call replaces an earlier one.
  void KillProcessAfter(absl::Duration time) const;

 private:
  sigset_t stopping_;
  sigset_t all_;
};

}  // namespace ringsynth
