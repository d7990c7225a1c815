#include "tests/bench/bench.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>

#include "common/base/file.h"
#include "common/base/status.h"
#include "common/wire/wire.h"

namespace ringsynth::bench {

Daemon::Daemon() {
  int ends[2];
  RINGSYNTH_CHECK(pipe2(ends, O_CLOEXEC) == 0);
  const Descriptor ready(ends[0]);
  pid_ = fork();
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(ends[1], STDOUT_FILENO);
    execl(RINGSYNTH_DAEMON, "ringsynthd", "--listen=127.0.0.1:0",
          "--ready-fd=1", "--cache-dir=", "--log-level=warning", nullptr);
    _exit(1);
  }
  close(ends[1]);
  for (char c = 0; read(ready.get(), &c, 1) == 1 && c != '\n';) address_ += c;
  RINGSYNTH_CHECK(pid_ > 0 && !address_.empty());
  client_.emplace(ClientOptions{.address = address_});
  ColdSolveSeconds({{1, 3}});  // Connects, and faults the code in.
}

Daemon::~Daemon() {
  kill(pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

double Daemon::ColdSolveSeconds(const Problem& problem) const {
  v1::EvictArenaRequest evict;
  v1::SynthesizeRequest request;
  *request.mutable_problem() = *evict.mutable_problem() = ToWire(problem);
  RINGSYNTH_CHECK(client_->EvictArena(evict).ok());
  return Seconds(
      [&] { RINGSYNTH_CHECK(!client_->Synthesize(request).value().cached()); });
}

int64_t Daemon::Bytes(const std::string& field) const {
  std::ifstream status(absl::StrCat("/proc/", pid_, "/status"));
  std::string word;
  while (status >> word && word != field + ":") {
  }
  int64_t kibibytes = 0;
  RINGSYNTH_CHECK(status >> kibibytes);
  return kibibytes << 10;
}

double Daemon::CpuSeconds() const {
  clockid_t clock = 0;
  timespec used{};
  RINGSYNTH_CHECK(clock_getcpuclockid(pid_, &clock) == 0 &&
                  clock_gettime(clock, &used) == 0);
  return absl::ToDoubleSeconds(absl::DurationFromTimespec(used));
}

double Quantile(std::vector<double> samples, double fraction) {
  std::ranges::sort(samples);
  return samples[static_cast<size_t>(fraction *
                                     static_cast<double>(samples.size()))];
}

v1::View RandomView(Ring ring, std::mt19937_64& random) {
  Towers towers(ring.robots, {0, 1});
  for (int i = 1; i < ring.robots; ++i) {
    towers[i].node = static_cast<int>(random() % ring.nodes);
  }
  v1::View view;
  for (const int gap : View::Of({ring, towers}, 0).Gaps()) view.add_gaps(gap);
  return view;
}

}  // namespace ringsynth::bench
