#include "server/engines/exact/weber_runs.h"

#include <cstring>

namespace ringsynth {
namespace {

// The compiler maps these to whatever vector registers the target has. They
// are passed by reference because the calling convention differs by target.
constexpr int kLanes = 8;
using Lanes = int __attribute__((vector_size(kLanes * sizeof(int))));
constexpr Lanes kLaneIndex = {0, 1, 2, 3, 4, 5, 6, 7};

[[gnu::always_inline]] inline void KeepLeast(Lanes& kept, const Lanes& other) {
  kept = other < kept ? other : kept;
}

}  // namespace

WeberRuns::WeberRuns(Ring ring, [[maybe_unused]] Instructions instructions)
    : ring_(ring) {
#ifdef __x86_64__
  if (instructions == Instructions::kBest && __builtin_cpu_supports("avx2")) {
    fill_ = FillAvx2;
  }
#endif
}

[[gnu::always_inline]] void WeberRuns::Place(int robot, int node) {
  nodes_[robot] = node;
  int own_total = 0;
  for (int i = 0; i < robot; ++i) {
    const int apart = node - nodes_[i];
    const int distance = std::min(apart, ring_.nodes - apart);
    totals_[robot][i] = totals_[robot - 1][i] + distance;
    own_total += distance;
  }
  totals_[robot][robot] = own_total;
}

// Some Weber node is occupied, so it is enough to try each robot's. A lane is
// one position of the last robot.
[[gnu::always_inline]] void WeberRuns::Fill(const ClassRun& run, int first,
                                            int count) {
  const int fixed = ring_.robots - 1;
  for (; placed_ < fixed; ++placed_) {
    Place(placed_, nodes_[placed_ - 1] + run.gaps[placed_ - 1] + 1);
  }
  const Row& totals = totals_[fixed - 1];
  const int start = nodes_[fixed - 1] + run.gaps[fixed - 1] + 1 + first;
  for (int done = 0; done < count; done += kLanes) {
    const Lanes last = kLaneIndex + (start + done);
    Lanes own_total = {};
    Lanes least = Lanes{} + INT32_MAX;
    for (int i = 0; i < fixed; ++i) {
      Lanes distance = last - nodes_[i];
      KeepLeast(distance, ring_.nodes - distance);
      KeepLeast(least, distance + totals[i]);
      own_total += distance;
    }
    KeepLeast(least, own_total);
    std::memcpy(&bounds_[done], &least, sizeof least);
  }
}

void WeberRuns::FillBaseline(WeberRuns& self, const ClassRun& run, int first,
                             int count) {
  self.Fill(run, first, count);
}

#ifdef __x86_64__
[[gnu::target("avx2")]] void WeberRuns::FillAvx2(WeberRuns& self,
                                                 const ClassRun& run, int first,
                                                 int count) {
  self.Fill(run, first, count);
}
#endif

}  // namespace ringsynth
