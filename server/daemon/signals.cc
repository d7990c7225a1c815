#include "server/daemon/signals.h"

#include <unistd.h>

#include <algorithm>

namespace ringsynth {

Signals::Signals() {
  sigemptyset(&stopping_);
  sigaddset(&stopping_, SIGTERM);
  sigaddset(&stopping_, SIGINT);
  all_ = stopping_;
  sigaddset(&all_, SIGHUP);
  pthread_sigmask(SIG_SETMASK, &all_, nullptr);
  // A closed log or a limit on file size must fail a write, not the process.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // As PID 1, a process is spared every signal that it has no handler for.
  alarm(0);
  std::signal(SIGALRM, [](int signal) { _exit(128 + signal); });
}

Signals::~Signals() { alarm(0); }

int Signals::NextWithin(absl::Duration time) const {
  const timespec limit = absl::ToTimespec(time);
  return std::max(sigtimedwait(&all_, nullptr, &limit), 0);
}

bool Signals::StopComesWithin(absl::Duration time) const {
  const timespec limit = absl::ToTimespec(time);
  return sigtimedwait(&stopping_, nullptr, &limit) > 0;
}

void Signals::KillProcessAfter(absl::Duration time) const {
  alarm(std::clamp<int64_t>(absl::ToInt64Seconds(time), 1, INT32_MAX));
}

}  // namespace ringsynth
