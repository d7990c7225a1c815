#include "server/engines/exact/census.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>

#include "common/base/status.h"
#include "server/engines/exact/axis_bound.h"
#include "server/engines/exact/class_rank.h"
#include "server/engines/exact/class_walk.h"
#include "server/engines/exact/parallel.h"
#include "server/engines/exact/size.h"
#include "server/engines/exact/tight.h"
#include "server/engines/exact/tight_rounds.h"
#include "server/engines/exact/weber_runs.h"

namespace ringsynth {
namespace {

// One thread's part of the census.
struct Part {
  Totals settled;
  std::deque<OpenClass> open;  // A growing vector would triple the peak.
};

// Counts one part. It sees its classes in order of name.
class Counter {
 public:
  explicit Counter(const Problem& problem)
      : problem_(problem),
        ring_(problem.ring),
        filter_(StartSet::Filter::Of(problem.starts.kind())),
        weber_(problem.ring) {}

  void Count(const ClassRun& run) {
    weber_.Follow(run);
    // A name begins with its smallest gap.
    if (filter_.tower_free && run.gaps[0] < 0) return;
    if (!run.rigid) {
      CountSymmetric(ConfigClass::Of(run.Rep(ring_, 0)));
    } else if (problem_.objective == Objective::kRounds) {
      const int at = ring_.robots - 2;
      const int widest = std::ranges::max(run.gaps.first(at));
      CountRigid(run, 0, run.count, [&](int i) {
        const int gap =
            std::max({widest, run.gaps[at] + i, run.gaps.back() - i});
        return Radius(ring_.nodes, gap + 1);
      });
    } else if (ring_.robots <= WeberRuns::kMostRobots) {
      for (int first = 0; first < run.count; first += WeberRuns::kMostAtOnce) {
        const absl::Span<const int> bounds = weber_.Bounds(run, first);
        CountRigid(run, first, bounds.size(), [&](int i) { return bounds[i]; });
      }
    } else {
      CountRigid(run, 0, run.count, [&](int i) {
        return LowerBound(Objective::kMoves, run.Rep(ring_, i));
      });
    }
  }

  Part TakePart() && { return std::move(part_); }

 private:
  template <typename CostOf>
  void CountRigid(const ClassRun& run, int first, int count, CostOf cost_of) {
    Totals& settled = part_.settled;
    int64_t total = 0;
    int64_t worst = 0;
    for (int i = 0; i < count; ++i) {
      const int64_t cost = cost_of(i);
      total += cost;
      worst = std::max(worst, cost);
    }
    settled.winning += count;
    settled.total_cost += total;
    if (worst <= settled.worst_cost) return;
    int at = 0;
    while (cost_of(at) != worst) ++at;
    settled.NoteWorst(worst, RankOf(run.Rep(ring_, first + at)));
  }

  void CountSymmetric(const ConfigClass& of) {
    if (!filter_.Passes(of.symmetry())) return;
    Totals& settled = part_.settled;
    switch (TightnessOf(problem_, of)) {
      case Tightness::kLost:
        ++(of.symmetry() == Symmetry::kPeriodic ? settled.periodic
                                                : settled.edge_edge);
        break;
      case Tightness::kTight:
        settled.AddWinning(LowerBound(problem_.objective, of.rep()),
                           RankOf(of.rep()));
        break;
      case Tightness::kOpen: {
        const int64_t bound = OpenBound(problem_.objective, of);
        RINGSYNTH_CHECK(bound < OpenClass::kLost);
        part_.open.push_back({RankOf(of.rep()), static_cast<uint32_t>(bound)});
        break;
      }
    }
  }

  const Problem problem_;
  const Ring ring_;
  const StartSet::Filter filter_;
  WeberRuns weber_;
  Part part_;
};

}  // namespace

std::optional<Census> Census::Take(const Problem& problem,
                                   const SolveOptions& options) {
  // Either takes some tens of microseconds.
  constexpr int64_t kClassesBetweenPolls = 1 << 15;
  constexpr int kRunsBetweenPolls = 1 << 10;
  const int64_t classes = CountClasses(problem.ring).value();
  std::atomic<int64_t> shares_taken = 0;
  std::atomic<int64_t> done = 0;
  std::mutex mutex;
  std::deque<Part> parts;
  bool stopped = false;

  RunOnThreads(options.threads, [&] {
    Counter counter(problem);
    int64_t share = 0;
    int64_t my_share = -1;
    int64_t unreported = 0;
    int64_t runs = 0;
    const auto claim = [&] {
      if (my_share < share) my_share = shares_taken++;
      return share++ == my_share;
    };
    const bool whole = WalkClasses(problem.ring, claim, [&](const auto& run) {
      counter.Count(run);
      unreported += run.count;
      if (++runs % kRunsBetweenPolls != 0 && unreported < kClassesBetweenPolls)
        return true;
      options.report(
          {"classes", done += std::exchange(unreported, 0), classes});
      return !options.stop();
    });

    const std::scoped_lock lock(mutex);
    if (!whole) stopped = true;
    parts.push_back(std::move(counter).TakePart());
  });
  if (stopped) return std::nullopt;

  Census all;
  size_t open_classes = 0;
  for (const Part& part : parts) open_classes += part.open.size();
  all.open.reserve(open_classes);
  for (const Part& part : parts) {
    all.settled.Add(part.settled);
    all.open.insert(all.open.end(), part.open.begin(), part.open.end());
  }
  std::ranges::sort(all.open, {}, &OpenClass::rank);
  return all;
}

}  // namespace ringsynth
