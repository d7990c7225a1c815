#include "server/engines/exact/size.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "absl/strings/str_format.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "server/engines/exact/class_rank.h"
#include "server/engines/exact/solved_game.h"
#include "server/engines/exact/sweeps.h"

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

// The classes with an axis, periodic ones too: half of a tuple fixes the rest.
uint64_t CountWithAnAxis(Ring ring) {
  return Compositions(ring.nodes / 2, ring.robots / 2 + 1);
}

int64_t MostOpenClasses(const Problem& problem) {
  // Two robots that have a node midway and both act just walk to it.
  if (problem.ring.robots == 2 && problem.ring.nodes % 2 == 0 &&
      problem.model.scheduler == Scheduler::kFsync) {
    return 0;
  }
  return static_cast<int64_t>(CountWithAnAxis(problem.ring));
}

// Nothing that is freed is counted on to be used again.
int64_t PeakBytes(const Problem& problem, int threads) {
  // Its stack, its buffers, and the allocator's own pages.
  constexpr int64_t kBytesPerThread = 512 << 10;
  // The census's parts with their blocks' overhead, and then their union.
  constexpr int64_t kInCensus = 2 * sizeof(OpenClass) + 4;
  // The order, its sorting, the next order, and the flags.
  constexpr int64_t kInSweeps = 3 * sizeof(uint32_t) + 4;
  return threads * kBytesPerThread +
         MostOpenClasses(problem) *
             (kInCensus + kInSweeps + int64_t{sizeof(SolvedGame::Row)});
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
  return (fixed_by_rotations / ring.robots + CountWithAnAxis(ring)) / 2;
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
  const int64_t bytes = PeakBytes(problem, limits.threads);
  if (bytes > limits.memory_bytes) {
    return refuse(" and may need ", FormatBytes(bytes),
                  " to solve; the memory budget is ",
                  FormatBytes(limits.memory_bytes), " (--memory-budget)");
  }
  return bytes;
}

}  // namespace ringsynth
