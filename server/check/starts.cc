#include "server/check/starts.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/base/units.h"

namespace ringsynth::check {
namespace {

std::vector<int> SmallestReading(std::vector<int> gaps) {
  std::vector<int> smallest = gaps;
  for (int way = 0; way < 2; ++way) {
    for (size_t i = 0; i < gaps.size(); ++i) {
      std::ranges::rotate(gaps, gaps.begin() + 1);
      if (gaps < smallest) smallest = gaps;
    }
    std::ranges::reverse(gaps);
  }
  return smallest;
}

// A class has at most 2k gap tuples.
double FewestClasses(Ring ring, int least_gap) {
  const double spare = ring.nodes - ring.robots * (least_gap + 1);
  if (spare < 0) return 0;
  double tuples = 1;
  for (int i = 1; i < ring.robots && tuples < 1e18; ++i) {
    tuples *= (spare + i) / i;
  }
  return std::min(tuples / (2 * ring.robots), 1e16);
}

class ClassLister {
 public:
  using Visitor = absl::FunctionRef<absl::Status(const Configuration&)>;

  ClassLister(Ring ring, Budget& budget, Visitor visit)
      : ring_(ring), budget_(budget), visit_(visit), gaps_(ring.robots) {}

  // Fills in gaps_[index..], which sum to `rest`. No gap of a name is smaller
  // than its first.
  absl::Status Fill(int index, int rest, int least) {
    RETURN_IF_ERROR(budget_.Poll());
    const int later = ring_.robots - 1 - index;
    if (later == 0) {
      gaps_[index] = rest;
      if (gaps_ != SmallestReading(gaps_)) return absl::OkStatus();
      return visit_(LayOut(ring_, gaps_));
    }
    for (int gap = least;; ++gap) {
      const int floor = index == 0 ? gap : least;
      if (rest - gap < int64_t{floor} * later) return absl::OkStatus();
      gaps_[index] = gap;
      RETURN_IF_ERROR(Fill(index + 1, rest - gap, floor));
    }
  }

 private:
  const Ring ring_;
  Budget& budget_;
  const Visitor visit_;
  std::vector<int> gaps_;
};

}  // namespace

absl::Status ForEachClass(
    Ring ring, bool tower_free, const Limits& limits,
    absl::FunctionRef<absl::Status(const Configuration&)> visit) {
  constexpr int kFewestBytesInState = 32;
  const int least_gap = tower_free ? 0 : -1;
  const auto classes = static_cast<int64_t>(FewestClasses(ring, least_gap));
  Budget budget(limits);
  if (const absl::Status fits =
          budget.Admit(classes, classes * kFewestBytesInState);
      absl::IsResourceExhausted(fits)) {
    return OverLimit("there are at least ",
                     Counted(classes, "class", "classes"), ", so ",
                     fits.message());
  }
  return ClassLister(ring, budget, visit)
      .Fill(0, ring.nodes - ring.robots, least_gap);
}

std::vector<int> ClassName(const Configuration& configuration) {
  return SmallestReading(configuration.Gaps());
}

}  // namespace ringsynth::check
