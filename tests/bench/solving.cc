// How fast a solve is, and whether a large one is right.
#include "absl/strings/str_format.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "server/engines/exact/size.h"
#include "server/engines/exact/solver.h"
#include "server/engines/exact/weber_runs.h"
#include "tests/bench/bench.h"
#include "tests/engines/exact/audit.h"

namespace ringsynth::bench {
namespace {

// One thread visits every class and computes its Weber bound, nothing else.
double FloorSeconds(Ring ring, WeberRuns::Instructions instructions) {
  return Seconds([&] {
    WeberRuns weber(ring, instructions);
    int64_t total = 0;
    WalkClasses(
        ring, [] { return true; },
        [&](const ClassRun& run) {
          weber.Follow(run);
          for (int first = 0; first < run.count;
               first += WeberRuns::kMostAtOnce) {
            for (const int bound : weber.Bounds(run, first)) total += bound;
          }
          return true;
        });
    RINGSYNTH_CHECK(total > 0);
  });
}

}  // namespace

void AgainstReference() {
  absl::PrintF(
      "| problem | reference's edges | reference | engine | ratio "
      "|\n|---|--:|--:|--:|--:|\n");
  const Daemon daemon;
  for (const Objective objective : {Objective::kMoves, Objective::kRounds}) {
    const Problem problem{{6, 30}, {Scheduler::kFsync}, objective};
    std::optional<reference::PaperArena> paper;
    const double slow = Seconds([&] { paper.emplace(AsGame(problem)); });
    const double fast =
        Median([&] { return daemon.ColdSolveSeconds(problem); });
    const SolvedGame arena = Solve(problem).value();
    for (const reference::Gaps& gaps : paper->classes()) {
      RINGSYNTH_CHECK(arena.In(LayOut(problem.ring, gaps))->cost ==
                      paper->Cost(gaps));
    }
    absl::PrintF("| %s | %s | %.2f s | %.2f ms | %.0fx |\n", problem.Key(),
                 FormatCount(paper->edge_count()), slow, 1e3 * fast,
                 slow / fast);
  }
}

void AgainstFloor() {
  absl::PrintF(
      "| k, n | classes | floor | floor's classes a second | gain from AVX2 | "
      "FSYNC / floor | "
      "SSYNC / floor |\n|---|--:|--:|--:|--:|--:|--:|\n");
  const Daemon daemon;
  for (const Ring ring : {Ring{3, 10000},
                          {5, 200},
                          {6, 100},
                          {8, 40},
                          {12, 24},
                          {6, 101},
                          {12, 23}}) {
    const double floor = Median(
        [&] { return FloorSeconds(ring, WeberRuns::Instructions::kBest); });
    const double plain = FloorSeconds(ring, WeberRuns::Instructions::kBaseline);
    const auto over_floor = [&](Scheduler scheduler) {
      return Median(
                 [&] { return daemon.ColdSolveSeconds({ring, scheduler}); }) /
             floor;
    };
    const int64_t classes = CountClasses(ring).value();
    absl::PrintF(
        "| %d, %d | %s | %.1f ms | %.0f million | %.1fx | %.2f | %.2f |\n",
        ring.robots, ring.nodes, FormatCount(classes), 1e3 * floor,
        static_cast<double>(classes) / floor / 1e6, plain / floor,
        over_floor(Scheduler::kFsync), over_floor(Scheduler::kSsync));
  }
}

void Audit() {
  constexpr int kSample = 100'000;
  const Ring ring{8, 64};
  for (const Scheduler scheduler : {Scheduler::kFsync, Scheduler::kSsync}) {
    const Problem problem{ring, scheduler};
    const SolvedGame arena = Solve(problem, {.threads = 2}).value();
    std::mt19937_64 random(1);
    int64_t unseen = arena.totals().classes();
    int64_t sampled = 0;
    int64_t symmetric = 0;
    WalkClasses(
        ring, [] { return true; },
        [&](const ClassRun& run) {
          for (int i = 0; i < run.count; ++i) {
            const bool in_sample = random() % unseen-- < kSample - sampled;
            sampled += in_sample;
            symmetric += !run.rigid;
            if (!in_sample && run.rigid) continue;
            const std::string fault =
                AuditChoice(problem, arena, run.Rep(ring, i));
            if (!fault.empty()) CheckFailed(fault.c_str(), __FILE__, __LINE__);
          }
          return true;
        });
    absl::PrintF("%s: a sample of %s classes and all %s symmetric ones pass.\n",
                 problem.Key(), FormatCount(sampled), FormatCount(symmetric));
  }
}

}  // namespace ringsynth::bench
