// Verifies the table-free strategy for 3 to 8 robots, on one ring
// after another from 3 nodes up. Prints the table of docs/theory/table-free.md.
//
// Usage: table_free_campaign [SECONDS [SCHEDULER]]
// By default it gives each k 60 s of processor time, under ASYNC.
#include <cstdio>
#include <ctime>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "common/model/names.h"
#include "tests/engines/table_free/ring_check.h"

namespace ringsynth {
namespace {

// Rounded down, so that 100% means all.
std::string Percent(const Share& a, const Share& b) {
  const int64_t all = a.all + b.all;
  if (all == 0) return "-";
  const int64_t parts = 10'000 * (a.covered + b.covered) / all;
  return absl::StrFormat("%d.%02d%%", parts / 100, parts % 100);
}

bool Campaign(int robots, int seconds, Scheduler scheduler) {
  const std::clock_t end = std::clock() + seconds * CLOCKS_PER_SEC;
  const Limits limits{.memory_bytes = int64_t{2} << 30,
                      .stop = [&] { return std::clock() > end; }};
  RingTally last[2];  // The last even ring, and the last odd one.
  int64_t starts = 0;
  int64_t states = 0;
  int nodes = kMinNodes;
  for (;; ++nodes) {
    const auto tally = CheckRing({robots, nodes}, scheduler, limits);
    if (IsUndecided(tally.status())) break;
    if (!tally.ok()) {
      absl::FPrintF(stderr, "%s\n", tally.status().message());
      return false;
    }
    last[nodes % 2] = *tally;
    starts += tally->any.covered;
    states += tally->states;
  }
  const auto& [even, odd] = last;
  absl::PrintF("| %d | %d | %d | %d | %s | %s | %s | %s |\n", robots, nodes - 1,
               starts, states, Percent(even.tower_free, odd.tower_free),
               Percent(even.mirrored, {}), Percent(odd.mirrored, {}),
               Percent(even.rigid_with_towers, odd.rigid_with_towers));
  return std::fflush(stdout) == 0;
}

}  // namespace
}  // namespace ringsynth

int main(int argc, char** argv) {
  int seconds = 60;
  const auto scheduler =
      ringsynth::ParseScheduler(argc > 2 ? argv[2] : "async");
  if (argc > 3 || !scheduler.ok() || !ringsynth::Model{*scheduler}.in_paper() ||
      (argc > 1 && !absl::SimpleAtoi(argv[1], &seconds))) {
    std::fputs("Usage: table_free_campaign [SECONDS [SCHEDULER]]\n", stderr);
    return 2;
  }
  std::puts(
      "| k | n up to | starts | states | tower-free | with an axis, n even | "
      "with an axis, n odd | rigid with towers |\n"
      "|--:|--:|--:|--:|--:|--:|--:|--:|");
  for (int robots = 3; robots <= 8; ++robots) {
    if (!ringsynth::Campaign(robots, seconds, *scheduler)) return 1;
  }
  return 0;
}
