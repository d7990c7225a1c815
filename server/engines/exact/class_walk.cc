// A name is a bracelet with a fixed sum. The walk extends prefixes as in the
// Fredricksen-Kessler-Maiorana algorithm for necklaces, and rules out mirror
// images by the longest palindromic prefix (Sawada, 2001).
#include "server/engines/exact/class_walk.h"

#include <algorithm>
#include <vector>

#include "server/engines/exact/class_rank.h"

namespace ringsynth {
namespace {

// At most this many tuples extend the prefix of one share.
constexpr uint64_t kShareSize = 1 << 17;

// What the walk knows of the gaps chosen so far.
struct Prefix {
  int length;
  int sum_left;
  int period;
  int palindrome;  // The longest start of it that reads the same backward.
  int first_rise;  // The first gap above the very first, once period > 1.
};

class Walk {
 public:
  Walk(Ring ring, absl::FunctionRef<bool()> claim,
       absl::FunctionRef<bool(const ClassRun&)> visit)
      : robots_(ring.robots),
        sum_(ring.nodes - ring.robots),
        claim_(claim),
        visit_(visit),
        gaps_(ring.robots),
        share_slack_(ring.robots + 1, ring.nodes) {
    for (int parts = 3; parts <= robots_; ++parts) {
      int& slack = share_slack_[parts] = 0;
      while (Compositions(slack + 1, parts) <= kShareSize) ++slack;
    }
  }

  bool Run() {
    if (robots_ <= 2) return !claim_() || RunFew();
    for (int least = -1; int64_t{least} * robots_ <= sum_; ++least) {
      Set(0, least);
      if (!Share({1, sum_ - least, 1, 1, least})) return false;
    }
    return true;
  }

 private:
  // One or two robots are always symmetric.
  bool RunFew() {
    gaps_.back() = sum_;
    if (robots_ == 1) return Emit(1, /*rigid=*/false);
    for (gaps_[0] = -1; 2 * gaps_[0] <= sum_; ++gaps_[0]) {
      gaps_[1] = sum_ - gaps_[0];
      if (!Emit(1, /*rigid=*/false)) return false;
    }
    return true;
  }

  bool Share(const Prefix& prefix) {
    const int parts = robots_ - prefix.length;
    if (prefix.sum_left - parts * gaps_[0] <= share_slack_[parts]) {
      return !claim_() || Descend(prefix);
    }
    return ForEachLonger(prefix, [this](Prefix next) { return Share(next); });
  }

  bool Descend(const Prefix& prefix) {
    if (prefix.length == robots_ - 2) return Finish(prefix);
    return ForEachLonger(prefix, [this](Prefix next) { return Descend(next); });
  }

  template <typename Visit>
  bool ForEachLonger(const Prefix& prefix, Visit visit) {
    const int least = gaps_[0];
    // The gaps to come are `least` or more. The last is also no smaller than
    // the first one above `least`, or the mirror image would read smaller.
    const int room = prefix.sum_left - (robots_ - prefix.length - 2) * least;
    const int most =
        prefix.period == 1 ? HalfDown(room) : room - prefix.first_rise;
    for (int gap = gaps_[prefix.length - prefix.period]; gap <= most; ++gap) {
      Prefix next = prefix;
      if (Append(gap, next) && !visit(next)) return false;
    }
    return true;
  }

  // False if the prefix now reads smaller backward.
  bool Append(int gap, Prefix& prefix) {
    const int at = prefix.length++;
    Set(at, gap);
    prefix.sum_left -= gap;
    if (prefix.period == 1) prefix.first_rise = gap;
    if (gap != gaps_[at - prefix.period]) prefix.period = prefix.length;
    if (gap != gaps_[0]) return true;
    const int order = CompareWithReverse(0, at);
    if (order == 0) prefix.palindrome = prefix.length;
    return order <= 0;
  }

  // Chooses the last two gaps. Only the two ends of their range need a check.
  bool Finish(const Prefix& prefix) {
    const int at = prefix.length;
    const int first = gaps_[at - prefix.period];
    const int last = prefix.palindrome == at
                         ? HalfDown(prefix.sum_left)
                         : prefix.sum_left -
                               std::max(gaps_[prefix.palindrome], gaps_[0] + 1);
    if (!FinishWith(first, prefix)) return false;
    if (last <= first) return true;
    if (last > first + 1) {
      gaps_[at] = first + 1;
      gaps_[at + 1] = prefix.sum_left - gaps_[at];
      if (!Emit(last - first - 1, /*rigid=*/true)) return false;
    }
    return FinishWith(last, prefix);
  }

  bool FinishWith(int gap, Prefix prefix) {
    if (!Append(gap, prefix)) return true;
    const int at = prefix.length;
    gaps_[at] = prefix.sum_left;
    const int repeated = gaps_[at - prefix.period];
    const bool periodic = gaps_[at] == repeated;
    if (gaps_[at] < repeated || (periodic && robots_ % prefix.period != 0)) {
      return true;
    }
    const int order = CompareWithReverse(prefix.palindrome, at);
    return order > 0 || Emit(1, /*rigid=*/order < 0 && !periodic);
  }

  // Negative if gaps `from` to `to` read smaller forward than backward.
  int CompareWithReverse(int from, int to) const {
    for (; from < to; ++from, --to) {
      if (gaps_[from] != gaps_[to]) return gaps_[from] - gaps_[to];
    }
    return 0;
  }

  static int HalfDown(int value) { return value >> 1; }

  void Set(int at, int gap) {
    gaps_[at] = gap;
    unchanged_ = std::min(unchanged_, at);
  }

  bool Emit(int count, bool rigid) {
    const ClassRun run{gaps_, count, rigid, unchanged_};
    unchanged_ = std::max(robots_ - 2, 0);
    return visit_(run);
  }

  const int robots_;
  const int sum_;
  const absl::FunctionRef<bool()> claim_;
  const absl::FunctionRef<bool(const ClassRun&)> visit_;
  std::vector<int> gaps_;
  // By gaps to choose: the most that one share may have to spread over them.
  std::vector<int> share_slack_;
  int unchanged_ = 0;
};

}  // namespace

Configuration ClassRun::Rep(Ring ring, int index) const {
  if (index == 0) return LayOut(ring, gaps);
  absl::InlinedVector<int, 32> moved(gaps.begin(), gaps.end());
  moved[moved.size() - 2] += index;
  moved.back() -= index;
  return LayOut(ring, moved);
}

bool WalkClasses(Ring ring, absl::FunctionRef<bool()> claim,
                 absl::FunctionRef<bool(const ClassRun&)> visit) {
  return Walk(ring, claim, visit).Run();
}

bool ForEachClass(Ring ring,
                  absl::FunctionRef<bool(const ConfigClass&)> visit) {
  return WalkClasses(
      ring, [] { return true; },
      [&](const ClassRun& run) {
        for (int i = 0; i < run.count; ++i) {
          if (!visit(ConfigClass::Of(run.Rep(ring, i)))) return false;
        }
        return true;
      });
}

}  // namespace ringsynth
