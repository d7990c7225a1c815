#include "common/model/classes.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/placement.h"

namespace ringsynth {
namespace {

// Whether no rotation, and unless `chirality` no mirror image, reads smaller.
bool IsName(absl::Span<const int> gaps, bool chirality) {
  const int count = static_cast<int>(gaps.size());
  for (int step = 1; step >= (chirality ? 1 : -1); step -= 2) {
    for (int from = 0; from < count; ++from) {
      int at = from;
      int same = 0;
      for (; same < count && gaps[at] == gaps[same]; ++same) {
        at += step;
        at = at == count ? 0 : at < 0 ? count - 1 : at;
      }
      if (same < count && gaps[at] < gaps[same]) return false;
    }
  }
  return true;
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

  ClassLister(Ring ring, bool chirality, Budget& budget, Visitor visit)
      : ring_(ring),
        chirality_(chirality),
        budget_(budget),
        visit_(visit),
        gaps_(ring.robots) {}

  // Fills in gaps_[index..], which sum to `rest`. No gap of a name is smaller
  // than its first.
  absl::Status Fill(int index, int rest, int least) {
    RETURN_IF_ERROR(budget_.Poll());
    const int later = ring_.robots - 1 - index;
    if (later == 0) {
      gaps_[index] = rest;
      if (!IsName(gaps_, chirality_)) return absl::OkStatus();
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
  const bool chirality_;
  Budget& budget_;
  const Visitor visit_;
  std::vector<int> gaps_;
};

}  // namespace

absl::Status ListClasses(
    Ring ring, ClassOptions options, const Limits& limits,
    absl::FunctionRef<absl::Status(const Configuration&)> visit) {
  constexpr int kFewestBytesInState = 32;
  const int least_gap = options.tower_free ? 0 : -1;
  const auto classes = static_cast<int64_t>(FewestClasses(ring, least_gap));
  Budget budget(limits);
  if (const absl::Status fits =
          budget.Admit(classes, classes * kFewestBytesInState);
      absl::IsResourceExhausted(fits)) {
    return OverLimit("there are at least ",
                     Counted(classes, "class", "classes"), ", so ",
                     fits.message());
  }
  return ClassLister(ring, options.chirality, budget, visit)
      .Fill(0, ring.nodes - ring.robots, least_gap);
}

std::vector<int> ClassNameOf(const Configuration& configuration) {
  return Placement{configuration.Gaps()}.Name(/*chirality=*/false).gaps;
}

}  // namespace ringsynth
