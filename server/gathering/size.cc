#include "server/gathering/size.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "absl/strings/str_format.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/ring/step.h"
#include "server/gathering/class_rank.h"
#include "server/gathering/min_max.h"

namespace ringsynth {
namespace {

double Log10Binomial(int64_t from, int64_t chosen) {
  double log = 0;
  for (int64_t i = 0; i < std::min(chosen, from - chosen); ++i) {
    log +=
        std::log10(static_cast<double>(from - i) / static_cast<double>(i + 1));
  }
  return log;
}

double Log10Tuples(Ring ring) {
  return Log10Binomial(int64_t{ring.nodes} + ring.robots - 1, ring.robots - 1);
}

// An upper bound on what the search looks at.
struct SearchSize {
  double classes = 0;
  double outcomes = 0;
  double most_outcomes_of_a_class = 0;
};

// The open outcomes over all decisions of a class with `top` and `bottom`
// robots on its axis, and `side` robots in `towers` towers on each side of it.
double MostOutcomes(const Problem& problem, double top, double bottom,
                    double side, int towers) {
  if (AllAct(problem.model.scheduler)) {
    const auto on_axis = [](double robots) {
      return robots > 0 ? robots + 2 : 1;
    };
    return std::pow(3, towers) * on_axis(top) * on_axis(bottom);
  }
  // The adversary picks two counts. Given the first, each of the n axes fits
  // one value of the second at most.
  const auto second = [&](double robots) {
    return std::min<double>(robots + 1, problem.ring.nodes);
  };
  const auto on_axis = [&](double robots) {
    return robots > 0 ? (robots + 1) * second(robots) : 0;
  };
  return on_axis(top) + on_axis(bottom) +
         2 * (side + towers) * second(side - towers + 1);
}

// Counts every class with an axis through a node as open.
SearchSize BoundSearch(const Problem& problem) {
  const int robots = problem.ring.robots;
  const bool two_axis_nodes = problem.ring.nodes % 2 == 0;
  const int side_nodes = (problem.ring.nodes - 1) / 2;
  SearchSize size;
  for (int side = 0; 2 * side <= robots; ++side) {
    const int on_axis = robots - 2 * side;
    for (int bottom = 0; bottom <= (two_axis_nodes ? on_axis : 0); ++bottom) {
      // Either end of an axis may be the top, so each class comes twice.
      double classes = two_axis_nodes ? 0.5 : 1;
      for (int towers = side > 0 ? 1 : 0; towers <= std::min(side, side_nodes);
           ++towers) {
        // Choose the towers' nodes, and share the robots among them.
        if (towers > 0) classes *= (side_nodes - towers + 1.0) / towers;
        if (towers > 1) classes *= (side - towers + 1.0) / (towers - 1);
        const double outcomes =
            MostOutcomes(problem, on_axis - bottom, bottom, side, towers);
        size.classes += classes;
        size.outcomes += classes * outcomes;
        size.most_outcomes_of_a_class =
            std::max(size.most_outcomes_of_a_class, outcomes);
      }
    }
  }
  return size;
}

double PeakBytes(const Problem& problem, const SearchSize& size, int threads) {
  // Its stack, its buffers, and the allocator's own pages.
  constexpr double kBytesPerThread = 512 << 10;
  // Growing vectors of ranks, and the table's row.
  constexpr double kBytesPerOpenClass = 64;
  const double towers = std::min(problem.ring.robots, problem.ring.nodes);
  const double expansion =
      size.most_outcomes_of_a_class *
      (3 * (sizeof(Expansion::OpenOutcome) + sizeof(Expansion::Option)) +
       towers * sizeof(Tower));
  return threads * (kBytesPerThread + expansion) +
         size.classes * (kBytesPerOpenClass + MinMaxGame::kBytesPerClass) +
         size.outcomes * MinMaxGame::kBytesPerOutcome;
}

}  // namespace

// Burnside's lemma over the rotations and reflections of a gap tuple.
std::optional<int64_t> CountClasses(Ring ring, bool chirality) {
  if (Log10Tuples(ring) + std::log10(ring.robots) > 19) return std::nullopt;
  uint64_t fixed_by_rotations = 0;
  for (int shift = 0; shift < ring.robots; ++shift) {
    const int repeats = ring.robots / std::gcd(shift, ring.robots);
    if (ring.nodes % repeats != 0) continue;
    fixed_by_rotations +=
        Compositions(ring.nodes / repeats, ring.robots / repeats);
  }
  if (chirality) return fixed_by_rotations / ring.robots;
  const uint64_t with_an_axis =
      Compositions(ring.nodes / 2, ring.robots / 2 + 1);
  return (fixed_by_rotations / ring.robots + with_an_axis) / 2;
}

std::string DescribeClasses(Ring ring) {
  if (const auto classes = CountClasses(ring)) {
    return Counted(*classes, "class", "classes");
  }
  const double log = Log10Tuples(ring) - std::log10(2.0 * ring.robots);
  return absl::StrFormat("about %.1fe%.0f classes",
                         std::pow(10, log - std::floor(log)), std::floor(log));
}

absl::StatusOr<int64_t> Admit(const Problem& problem, const Limits& limits) {
  RETURN_IF_ERROR(RequirePapersModel(problem.model, "the exact engine"));
  const auto refuse = [&](const auto&... reason) {
    return OverLimit("k = ", problem.ring.robots, ", n = ", problem.ring.nodes,
                     " has ", DescribeClasses(problem.ring), reason...);
  };
  const int64_t most_classes = std::min(limits.states, kMostClasses);
  if (CountClasses(problem.ring).value_or(INT64_MAX) > most_classes) {
    return refuse("; the limit is ", Counted(most_classes, "class", "classes"),
                  " (--max-classes) within a memory budget of ",
                  FormatBytes(limits.memory_bytes));
  }
  const SearchSize size = BoundSearch(problem);
  const auto bytes = static_cast<int64_t>(
      std::min(PeakBytes(problem, size, limits.threads), 0x1p62));
  if (bytes > limits.memory_bytes) {
    return refuse(" and may need ", FormatBytes(bytes),
                  " to solve; the memory budget is ",
                  FormatBytes(limits.memory_bytes), " (--memory-budget)");
  }
  if (size.outcomes > INT32_MAX) {
    return refuse(", whose search may exceed the limit of ",
                  Counted(INT32_MAX, "outcome"));
  }
  return bytes;
}

}  // namespace ringsynth
