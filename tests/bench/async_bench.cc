// The tables of docs/theory/async.md, on one thread and in CPU time.
//
//   async_bench sizes | hard | least-cost
//   async_bench four-robots [FIRST_N [SECONDS_AN_INSTANCE]]
#include <cstdio>
#include <ctime>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/base/text.h"
#include "common/model/tuple.h"
#include "server/engines/async/synthesis.h"

namespace ringsynth::search::async {
namespace {

double CpuSeconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

std::string WorstOf(const Plan& plan) {
  const std::optional<int64_t> worst = plan.totals().worst;
  return worst ? absl::StrCat(*worst) : "unbounded";
}

struct Tally {
  int64_t classes = 0;
  int64_t ssync_wins = 0;
  int64_t ssync_worst = 0;
  int64_t served = 0;
  // Tower-free, with an axis, and won under SSYNC.
  int64_t symmetric = 0;
  int64_t symmetric_served = 0;
  std::vector<std::string> impossible;
  std::vector<std::string> in_conflict;
  std::string worst;
  double seconds = 0;
};

// Fails unless every class is decided in time.
absl::StatusOr<Tally> Measure(Ring ring, double most_seconds) {
  const double began = CpuSeconds();
  uint64_t polls = 0;
  bool late = false;
  const auto stop = [&] {
    if (++polls % 256 == 0) late = CpuSeconds() - began > most_seconds;
    return late;
  };
  ASSIGN_OR_RETURN(
      const Plan plan,
      Synthesize({ring, Scheduler::kAsync}, {.memory_bytes = int64_t{8} << 30},
                 {.stop = stop}));
  if (!plan.complete()) return OverLimit(plan.contents().cut_by);
  Tally tally{.worst = WorstOf(plan), .seconds = CpuSeconds() - began};
  for (const Plan::Row& row : plan.contents().rows) {
    const Configuration rep = plan.Rep(tally.classes++);
    if (row.least_cost == Plan::Row::kNoCost) continue;
    ++tally.ssync_wins;
    const auto outlook = static_cast<Outlook>(row.outlook);
    const bool symmetric = rep.tower_count() == ring.robots &&
                           ConfigClass::Of(rep).symmetry() != Symmetry::kRigid;
    tally.symmetric += symmetric;
    if (outlook == Outlook::kServed) {
      ++tally.served;
      tally.symmetric_served += symmetric;
      tally.ssync_worst = std::max<int64_t>(tally.ssync_worst, row.least_cost);
    } else {
      (outlook == Outlook::kImpossible ? tally.impossible : tally.in_conflict)
          .push_back(FormatTuple(rep.Gaps()));
    }
  }
  return tally;
}

// Every ring up to the largest is solved; the slowest of them is what counts.
absl::Status Sizes() {
  std::puts(
      "| k | n | Classes | Served, of those SSYNC wins | Worst cost (SSYNC) | "
      "Seconds | Slowest n up to there |\n|---|---|---|---|---|---|---|");
  for (const Ring largest :
       {Ring{3, 100}, Ring{4, 15}, Ring{5, 12}, Ring{6, 10}}) {
    Tally tally;
    std::pair<double, int> slowest;
    for (int nodes = kMinNodes; nodes <= largest.nodes; ++nodes) {
      ASSIGN_OR_RETURN(tally, Measure({largest.robots, nodes}, 60));
      slowest = std::max(slowest, {tally.seconds, nodes});
    }
    absl::PrintF("| %d | %d | %d | %d of %d | %s (%d) | %.3f | %d: %.3f s |\n",
                 largest.robots, largest.nodes, tally.classes, tally.served,
                 tally.ssync_wins, tally.worst, tally.ssync_worst,
                 tally.seconds, slowest.second, slowest.first);
  }
  return absl::OkStatus();
}

absl::Status Hard() {
  std::puts(
      "| k | n | SSYNC wins | Served | Undecided | Worst cost (SSYNC) | "
      "Seconds | Of those, the first approach |\n"
      "|---|---|---|---|---|---|---|---|");
  for (const Ring ring : {Ring{6, 15}, Ring{6, 21}, Ring{8, 9}, Ring{8, 11},
                          Ring{8, 13}, Ring{10, 7}, Ring{10, 9}}) {
    const double began = CpuSeconds();
    double last_began = began;  // Each approach begins by listing the classes.
    const auto report = [&](const Progress& progress) {
      if (absl::string_view(progress.phase) == "classes")
        last_began = CpuSeconds();
    };
    ASSIGN_OR_RETURN(const Plan plan,
                     Synthesize({ring, Scheduler::kAsync}, DefaultLimits(),
                                {.report = report}));
    std::vector<Plan::Row> rows = plan.contents().rows;
    std::erase_if(rows, [](const Plan::Row& row) {
      return row.least_cost == Plan::Row::kNoCost;
    });
    absl::PrintF(
        "| %d | %d | %d | %d | %d | %s (%d) | %.1f | %.1f |\n", ring.robots,
        ring.nodes, rows.size(), plan.totals().starts,
        std::ranges::count(rows, static_cast<uint32_t>(Outlook::kUndecided),
                           &Plan::Row::outlook),
        WorstOf(plan),
        std::ranges::max(rows, {}, &Plan::Row::least_cost).least_cost,
        CpuSeconds() - began, last_began - began);
    std::fflush(stdout);
  }
  return absl::OkStatus();
}

absl::Status LeastCost() {
  std::puts("| n | Worst cost | Lower bound | Seconds |\n|---|---|---|---|");
  for (int nodes = 11; nodes <= 31; nodes += 2) {
    const double began = CpuSeconds();
    ASSIGN_OR_RETURN(const Plan plan, Synthesize({.ring = {4, nodes},
                                                  .model = {Scheduler::kAsync},
                                                  .minimize = true}));
    if (!plan.complete()) return OverLimit(plan.contents().cut_by);
    absl::PrintF("| %d | %s | %d | %.2f |\n", nodes, WorstOf(plan),
                 plan.contents().worst_at_least.value_or(0),
                 CpuSeconds() - began);
    std::fflush(stdout);
  }
  return absl::OkStatus();
}

absl::Status FourRobots(absl::string_view first, absl::string_view seconds) {
  ASSIGN_OR_RETURN(int64_t nodes, ParseInteger(first, kMinNodes, 10'000));
  ASSIGN_OR_RETURN(const int64_t most_seconds,
                   ParseInteger(seconds, 1, 86'400));
  std::puts(
      "| n | Classes | SSYNC wins | One algorithm serves | Symmetric, "
      "tower-free | Impossible | In conflict | Worst cost (SSYNC) | Seconds |\n"
      "|---|---|---|---|---|---|---|---|---|");
  const auto list = [](const std::vector<std::string>& names) {
    return names.empty() ? "none" : absl::StrJoin(names, ", ");
  };
  for (;; nodes += 2) {
    std::fflush(stdout);
    const absl::StatusOr<Tally> tally = Measure(
        {4, static_cast<int>(nodes)}, static_cast<double>(most_seconds));
    if (absl::IsCancelled(tally.status())) break;
    RETURN_IF_ERROR(tally.status());
    absl::PrintF(
        "| %d | %d | %d | %d | %d of %d | %s | %s | %s (%d) | %.2f |\n", nodes,
        tally->classes, tally->ssync_wins, tally->served,
        tally->symmetric_served, tally->symmetric, list(tally->impossible),
        list(tally->in_conflict), tally->worst, tally->ssync_worst,
        tally->seconds);
  }
  absl::PrintF("n = %d takes more than %d seconds.\n", nodes, most_seconds);
  return absl::OkStatus();
}

absl::Status Run(const std::vector<absl::string_view>& words) {
  if (words.size() == 1 && words[0] == "sizes") return Sizes();
  if (words.size() == 1 && words[0] == "hard") return Hard();
  if (words.size() == 1 && words[0] == "least-cost") return LeastCost();
  if (words.empty() || words.size() > 3 || words[0] != "four-robots") {
    return BadInput(
        "usage: async_bench sizes | hard | least-cost | "
        "four-robots [FIRST_N [SECONDS]]");
  }
  return FourRobots(words.size() > 1 ? words[1] : "5",
                    words.size() > 2 ? words[2] : "600");
}

}  // namespace
}  // namespace ringsynth::search::async

int main(int argc, char** argv) {
  const absl::Status status =
      ringsynth::search::async::Run({argv + 1, argv + argc});
  if (!status.ok()) absl::FPrintF(stderr, "%s\n", status.message());
  return status.ok() ? 0 : 1;
}
