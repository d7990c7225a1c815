#pragma once

#include <array>

#include "absl/types/span.h"
#include "server/engines/exact/class_walk.h"

namespace ringsynth {

// The Weber bounds of the classes of one walk, eight at a time. It keeps the
// distances among the robots that successive runs have in common.
class WeberRuns {
 public:
  static constexpr int kMostRobots = 32;
  static constexpr int kMostAtOnce = 256;

  enum class Instructions {
    kBaseline,  // What every x86-64 or arm64 processor has.
    kBest,      // AVX2 where the processor has it.
  };

  // For 3 to kMostRobots robots, where k * n fits an int.
  explicit WeberRuns(Ring ring,
                     Instructions instructions = Instructions::kBest);

  // Call with every run of the walk, in order.
  void Follow(const ClassRun& run) {
    placed_ = std::min(placed_, run.unchanged + 1);
  }

  // The bounds of the current run from class `first` on, kMostAtOnce at most.
  // Valid until the next call.
  absl::Span<const int> Bounds(const ClassRun& run, int first) {
    const int count = std::min(run.count - first, kMostAtOnce);
    fill_(*this, run, first, count);
    return {bounds_.data(), static_cast<size_t>(count)};
  }

 private:
  using Row = std::array<int, kMostRobots>;

  static void FillBaseline(WeberRuns& self, const ClassRun& run, int first,
                           int count);
  static void FillAvx2(WeberRuns& self, const ClassRun& run, int first,
                       int count);
  inline void Fill(const ClassRun& run, int first, int count);
  inline void Place(int robot, int node);

  Ring ring_;
  void (*fill_)(WeberRuns&, const ClassRun&, int, int) = FillBaseline;
  int placed_ = 1;
  Row nodes_ = {};
  // totals_[r][i]: the distance from robot i to robots 0 to r, added up.
  std::array<Row, kMostRobots> totals_ = {};
  std::array<int, kMostAtOnce> bounds_ = {};
};

}  // namespace ringsynth
