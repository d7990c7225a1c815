#include "server/engines/exact/sweeps.h"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "common/base/status.h"
#include "server/engines/exact/class_rank.h"
#include "server/engines/exact/parallel.h"
#include "server/engines/exact/weighing.h"

namespace ringsynth {
namespace {

constexpr size_t kBatchSize = 64;

// Threads share the bounds. Whichever value one reads, old or new, is proved.
int64_t Load(uint32_t& bound) {
  const uint32_t cost = std::atomic_ref(bound).load(std::memory_order_relaxed);
  return cost == OpenClass::kLost ? kLostCost : cost;
}

void Store(uint32_t& bound, int64_t cost) {
  RINGSYNTH_CHECK(cost < OpenClass::kLost || cost == kLostCost);
  std::atomic_ref(bound).store(std::min<int64_t>(cost, OpenClass::kLost),
                               std::memory_order_relaxed);
}

// Weighs some classes once each, in order. Threads take them in batches,
// numbered from 1.
class Sweep {
 public:
  Sweep(const Problem& problem, absl::Span<OpenClass> classes,
        absl::Span<const uint32_t> order)
      : problem_(problem),
        classes_(classes),
        order_(order),
        settled_(order.size()),
        finished_((order.size() + kBatchSize - 1) / kBatchSize) {
    for (size_t turn = 0; turn < order.size(); ++turn) {
      classes[order[turn]].batch = turn / kBatchSize + 1;
    }
  }

  // False if stopped.
  bool Run(const SolveOptions& options) {
    const int64_t total = std::ssize(classes_);
    std::atomic<int64_t> done = total - std::ssize(order_);
    std::atomic<uint32_t> taken = 0;
    std::atomic<bool> stopped = false;
    RunOnThreads(std::min<int>(options.threads, finished_.size()), [&] {
      for (uint32_t batch = ++taken; batch <= finished_.size();
           batch = ++taken) {
        // However this batch ends, a later one may be waiting for it.
        const absl::Cleanup finish = [&] {
          finished_[batch - 1] = true;
          finished_[batch - 1].notify_all();
        };
        options.report({"search", done, total});
        const size_t end = std::min(batch * kBatchSize, order_.size());
        int64_t settled = 0;
        for (size_t turn = (batch - 1) * kBatchSize; turn < end; ++turn) {
          if (options.stop()) stopped = true;
          if (stopped) return;
          settled += settled_[turn] = Improve(classes_[order_[turn]]);
        }
        done += settled;
      }
    });
    return !stopped;
  }

  // The classes that need another sweep. If no cost fell, all were weighed
  // against the true costs, and none does.
  std::vector<uint32_t> Finish() {
    std::vector<uint32_t> left;
    if (!some_cost_fell_) return left;
    left.reserve(std::ranges::count(settled_, 0));
    for (size_t turn = 0; turn < order_.size(); ++turn) {
      classes_[order_[turn]].batch = 0;
      if (settled_[turn] == 0) left.push_back(order_[turn]);
    }
    return left;
  }

 private:
  // Whether the class is now settled.
  bool Improve(OpenClass& open) {
    const ConfigClass of = ConfigClass::Of(WithRank(problem_.ring, open.rank));
    const auto weigh = [&](CostRange wanted) {
      int64_t unlimited = kUnlimited;
      const auto range_of = [&](const ConfigClass& next) {
        return std::optional(Known(next, open.batch));
      };
      return Weigh(problem_, of, wanted, range_of, unlimited).value();
    };
    const CostRange known{Load(open.least), Load(open.most)};
    // Most classes cost their bound, and few decisions can achieve that.
    Weighing verdict = weigh({known.least, known.least});
    if (verdict.pick.cost == kLostCost) {
      verdict = weigh({verdict.least, known.most});
    }
    if (verdict.pick.cost < known.most && !some_cost_fell_) {
      some_cost_fell_ = true;
    }
    Store(open.least, verdict.least);
    Store(open.most, verdict.pick.cost);
    open.number = verdict.pick.number;
    return verdict.settled;
  }

  // Waits for earlier batches, or a chain of classes would take many sweeps.
  CostRange Known(const ConfigClass& of, uint32_t asking_batch) {
    OpenClass& open = *std::ranges::lower_bound(classes_, RankOf(of.rep()), {},
                                                &OpenClass::rank);
    if (open.batch != 0 && open.batch < asking_batch) {
      finished_[open.batch - 1].wait(false);
    }
    return {Load(open.least), Load(open.most)};
  }

  const Problem& problem_;
  const absl::Span<OpenClass> classes_;
  const absl::Span<const uint32_t> order_;
  std::vector<uint8_t> settled_;  // By turn; bytes, since threads write them.
  std::vector<std::atomic<bool>> finished_;
  std::atomic<bool> some_cost_fell_ = false;
};

}  // namespace

bool SweepUntilSettled(const Problem& problem, absl::Span<OpenClass> classes,
                       const SolveOptions& options) {
  std::vector<uint32_t> order(classes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](uint32_t i) { return classes[i].least; });
  while (!order.empty()) {
    Sweep sweep(problem, classes, order);
    if (!sweep.Run(options)) return false;
    order = sweep.Finish();
    // A class that misses its bound often leads to one with a higher bound.
    std::ranges::reverse(order);
  }
  return true;
}

}  // namespace ringsynth
