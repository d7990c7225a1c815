// What a solve takes in memory, against what admission expects.
#include "absl/strings/str_format.h"
#include "common/base/host.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "server/engines/exact/size.h"
#include "tests/bench/bench.h"

namespace ringsynth::bench {
namespace {

struct PerClass {
  double seconds;
  double peak_bytes;
};

PerClass PrintFootprint(const Problem& problem) {
  const Daemon daemon;
  const int64_t before = daemon.Bytes("VmRSS");
  const double seconds = daemon.ColdSolveSeconds(problem);
  const int64_t whole = daemon.Bytes("VmHWM");
  const auto peak = static_cast<double>(whole - before);
  const v1::ArenaInfo arena = *daemon.client().ListArenas()->arenas().rbegin();
  const auto classes = static_cast<double>(arena.classes());
  const auto estimate =
      static_cast<double>(Admit(problem, {.threads = UsableCores()}).value());
  absl::PrintF("| %s | %s | %.3f s | %.4f | %.3f | %s | %.1fx |\n",
               problem.Key(), FormatCount(arena.classes()), seconds,
               static_cast<double>(arena.bytes()) / classes, peak / classes,
               FormatBytes(whole), estimate / peak);
  return {seconds / classes, peak / classes};
}

}  // namespace

void Memory() {
  absl::PrintF(
      "| problem | classes | solve | table, bytes a class | peak, bytes a "
      "class | whole process | "
      "estimate / peak |\n|---|--:|--:|--:|--:|--:|--:|\n");
  const PerClass small = PrintFootprint({{8, 44}});
  const PerClass large = PrintFootprint({{8, 64}});
  for (const Problem& problem :
       {Problem{{8, 64}, Scheduler::kSsync}, Problem{{8, 63}},
        Problem{{8, 64}, {Scheduler::kFsync}, Objective::kRounds},
        Problem{{3, 10000}}, Problem{{6, 100}}, Problem{{12, 24}},
        Problem{{12, 23}}, Problem{{200, 4}}, Problem{{40, 7}},
        Problem{{4, 1001}}, Problem{{2, 1'000'001}}}) {
    PrintFootprint(problem);
  }
  absl::PrintF(
      "\nFrom (8, 44) to (8, 64), a class takes %.2fx the time and %.2fx the "
      "memory.\n",
      large.seconds / small.seconds, large.peak_bytes / small.peak_bytes);
}

}  // namespace ringsynth::bench
