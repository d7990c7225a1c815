#include "server/engines/async/plan_file.h"

#include <xxhash.h>

#include <array>
#include <bit>

#include "absl/strings/match.h"
#include "common/base/status.h"
#include "server/engines/async/frozen/state_space.h"
#include "server/engines/exact/class_rank.h"
#include "server/engines/exact/size.h"

namespace ringsynth {
namespace {

using search::async::Plan;

constexpr absl::string_view kPlanMagic = "RINGPLN\n";
// Only a minimized plan takes the later version, so that a release that knows
// only the first can read all others.
constexpr uint32_t kPlainVersion = 1;
constexpr uint32_t kMinimizedVersion = 2;

struct PlanHeader {
  std::array<char, 8> magic;
  uint32_t version;
  uint32_t robots;
  uint32_t nodes;
  uint32_t search_rules;
  uint32_t start_kind;
  uint32_t listed_starts;
  uint32_t rows;
  uint32_t conflicts;
  uint32_t largest;
  uint32_t worst_at_least;  // 0 in a plain plan.
};

static_assert(std::endian::native == std::endian::little);
static_assert(sizeof(PlanHeader) == 48 && sizeof(Plan::Row) == 24);
static_assert(std::has_unique_object_representations_v<Plan::Row>);

absl::Status Damaged(absl::string_view part) {
  return absl::DataLossError(absl::StrCat(part, " is damaged or cut off"));
}

template <typename T>
void Put(const std::vector<T>& values, std::string& bytes) {
  if (values.empty()) return;
  bytes.append(reinterpret_cast<const char*>(values.data()),
               values.size() * sizeof(T));
}

// Takes `count` values off the front.
template <typename T>
absl::StatusOr<std::vector<T>> Take(absl::string_view& bytes, size_t count) {
  if (count > bytes.size() / sizeof(T)) return absl::DataLossError("truncated");
  std::vector<T> values(count);
  bytes.remove_prefix(
      bytes.copy(reinterpret_cast<char*>(values.data()), count * sizeof(T)));
  return values;
}

absl::StatusOr<PlanHeader> TakeHeader(absl::string_view& bytes) {
  PlanHeader header{};
  const size_t got =
      bytes.copy(reinterpret_cast<char*>(&header), sizeof header);
  if (!IsPlanFile(bytes)) return absl::DataLossError("not a plan file");
  if (header.version > kMinimizedVersion) {
    return absl::FailedPreconditionError(
        absl::StrCat("format version ", header.version, " is newer than ",
                     kMinimizedVersion));
  }
  constexpr auto kListed = static_cast<uint32_t>(StartSet::Kind::kListed);
  if (got < sizeof header || header.version < kPlainVersion ||
      header.search_rules != search::async::kSearchRules ||
      header.robots > search::async::kMaxAsyncRobots ||
      !Ring::Of(header.robots, header.nodes).ok() ||
      header.start_kind >
          static_cast<uint32_t>(StartSet::Kind::kAperiodicTowerFree) ||
      header.listed_starts > kMostListedStarts ||
      (header.start_kind == kListed) != (header.listed_starts > 0)) {
    return Damaged("the header");
  }
  bytes.remove_prefix(got);
  return header;
}

absl::StatusOr<Problem> TakeProblem(const PlanHeader& header,
                                    absl::string_view& bytes) {
  const Ring ring = *Ring::Of(header.robots, header.nodes);
  std::vector<Configuration> starts;
  while (starts.size() < header.listed_starts) {
    ASSIGN_OR_RETURN(const auto gaps, Take<int32_t>(bytes, ring.robots));
    absl::StatusOr<Configuration> start = Configuration::FromGaps(ring, gaps);
    if (!start.ok()) return Damaged("a start");
    starts.push_back(*std::move(start));
  }
  return Problem{ring,
                 {Scheduler::kAsync},
                 Objective::kMoves,
                 starts.empty()
                     ? StartSet(static_cast<StartSet::Kind>(header.start_kind))
                     : StartSet(starts),
                 /*minimize=*/header.version == kMinimizedVersion};
}

absl::Status CheckRows(Ring ring, const std::vector<Plan::Row>& rows) {
  if (std::ssize(rows) != CountClasses(ring)) {
    return absl::DataLossError("its class count is not the ring's");
  }
  uint64_t least_rank = 0;
  const uint64_t ranks = Compositions(ring.nodes, ring.robots);
  for (const Plan::Row& row : rows) {
    if (row.rank < least_rank || row.rank >= ranks ||
        row.outlook > static_cast<uint32_t>(Outlook::kNotAsked)) {
      return Damaged("a row");
    }
    least_rank = row.rank + 1;
  }
  return absl::OkStatus();
}

}  // namespace

bool IsPlanFile(absl::string_view first_bytes) {
  return absl::StartsWith(first_bytes, kPlanMagic);
}

std::string EncodePlan(const Plan& plan) {
  RINGSYNTH_CHECK(plan.complete());
  const Problem& problem = plan.problem();
  const Plan::Contents& contents = plan.contents();
  const bool minimized = problem.minimize;
  PlanHeader header{
      .version = minimized ? kMinimizedVersion : kPlainVersion,
      .robots = static_cast<uint32_t>(problem.ring.robots),
      .nodes = static_cast<uint32_t>(problem.ring.nodes),
      .search_rules = search::async::kSearchRules,
      .start_kind = static_cast<uint32_t>(problem.starts.kind()),
      .listed_starts = static_cast<uint32_t>(problem.starts.names().size()),
      .rows = static_cast<uint32_t>(contents.rows.size()),
      .conflicts = static_cast<uint32_t>(contents.conflicts.size()),
      .largest = contents.largest,
      .worst_at_least = static_cast<uint32_t>(contents.worst_at_least.value_or(
          minimized ? Plan::Row::kNoCost : 0))};
  kPlanMagic.copy(header.magic.data(), header.magic.size());
  std::string bytes;
  Put<PlanHeader>({header}, bytes);
  for (const std::vector<int>& name : problem.starts.names()) Put(name, bytes);
  Put(contents.rows, bytes);
  for (const Plan::Conflict& conflict : contents.conflicts) {
    Put<uint32_t>({static_cast<uint32_t>(conflict.size())}, bytes);
    Put(conflict, bytes);
  }
  Put<uint64_t>({XXH64(bytes.data(), bytes.size(), 0)}, bytes);
  return bytes;
}

size_t PlanProblemBytes(absl::string_view first_bytes) {
  const PlanHeader header = TakeHeader(first_bytes).value_or(PlanHeader{});
  return sizeof header + sizeof(int32_t) * header.robots * header.listed_starts;
}

absl::StatusOr<Problem> ProblemInPlan(absl::string_view bytes) {
  ASSIGN_OR_RETURN(const PlanHeader header, TakeHeader(bytes));
  return TakeProblem(header, bytes);
}

absl::StatusOr<Plan> DecodePlan(absl::string_view bytes) {
  absl::string_view rest = bytes;
  ASSIGN_OR_RETURN(const PlanHeader header, TakeHeader(rest));
  ASSIGN_OR_RETURN(Problem problem, TakeProblem(header, rest));
  Plan::Contents contents{.largest = header.largest != 0};
  if (header.version == kMinimizedVersion &&
      header.worst_at_least != Plan::Row::kNoCost) {
    contents.worst_at_least = header.worst_at_least;
  }
  ASSIGN_OR_RETURN(contents.rows, Take<Plan::Row>(rest, header.rows));
  while (contents.conflicts.size() < header.conflicts) {
    ASSIGN_OR_RETURN(const auto size, Take<uint32_t>(rest, 1));
    ASSIGN_OR_RETURN(Plan::Conflict conflict, Take<uint32_t>(rest, size[0]));
    if (conflict.empty() || std::ranges::max(conflict) >= header.rows) {
      return Damaged("a conflict");
    }
    contents.conflicts.push_back(std::move(conflict));
  }
  const uint64_t expected = XXH64(bytes.data(), bytes.size() - rest.size(), 0);
  ASSIGN_OR_RETURN(const auto checksum, Take<uint64_t>(rest, 1));
  if (checksum[0] != expected || !rest.empty()) {
    return absl::DataLossError("the checksum does not match");
  }
  RETURN_IF_ERROR(CheckRows(problem.ring, contents.rows));
  return Plan(std::move(problem), std::move(contents));
}

}  // namespace ringsynth
