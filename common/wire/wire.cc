#include "common/wire/wire.h"

#include "common/base/status.h"
#include "common/base/units.h"

namespace ringsynth {
namespace {

// Each wire enum lists the values of its twin in order, after UNSPECIFIED.
template <typename Wire, typename Enum>
constexpr Wire Numbered(Enum value) {
  return static_cast<Wire>(static_cast<int>(value) + 1);
}

static_assert(Numbered<v1::Move>(Move::kEither) == v1::Move_MAX);
static_assert(Numbered<v1::Objective>(Objective::kRounds) == v1::Objective_MAX);
static_assert(Numbered<v1::Scheduler>(Scheduler::kAsync) == v1::Scheduler_MAX);
static_assert(Numbered<v1::Symmetry>(Symmetry::kPeriodic) == v1::Symmetry_MAX);
// These two have the same numbers, but for kListed.
static_assert(static_cast<int>(StartSet::Kind::kGatherableTowerFree) ==
              v1::StartSet::Kind_MAX);

template <typename Enum, typename Wire>
absl::StatusOr<Enum> Known(absl::string_view field, Wire value, Wire last) {
  if (value >= 1 && value <= last) return static_cast<Enum>(value - 1);
  const auto* descriptor = google::protobuf::GetEnumDescriptor<Wire>();
  std::string names;
  for (int i = 1; i <= last; ++i) {
    absl::StrAppend(&names, i > 1 ? ", " : "", descriptor->value(i)->name());
  }
  return BadInput(field, " is ", value, "; it must be one of ", names);
}

}  // namespace

v1::Move ToWire(Move move) { return Numbered<v1::Move>(move); }

v1::Objective ToWire(Objective objective) {
  return Numbered<v1::Objective>(objective);
}

v1::Scheduler ToWire(Scheduler scheduler) {
  return Numbered<v1::Scheduler>(scheduler);
}

v1::Symmetry ToWire(Symmetry symmetry) {
  return Numbered<v1::Symmetry>(symmetry);
}

v1::Problem ToWire(const Problem& problem) {
  v1::Problem message;
  message.set_robots(problem.ring.robots);
  message.set_nodes(problem.ring.nodes);
  message.set_scheduler(ToWire(problem.model.scheduler));
  message.set_objective(ToWire(problem.objective));
  if (problem.starts.chosen() && problem.starts.names().empty()) {
    message.mutable_starts()->set_kind(
        static_cast<v1::StartSet::Kind>(problem.starts.kind()));
  }
  for (const std::vector<int>& name : problem.starts.names()) {
    message.mutable_starts()->add_list()->mutable_gaps()->Assign(name.begin(),
                                                                 name.end());
  }
  return message;
}

absl::StatusOr<Move> FromWire(v1::Move move) {
  return Known<Move>("move", move, v1::Move_MAX);
}

absl::StatusOr<Objective> FromWire(v1::Objective objective) {
  if (objective == v1::OBJECTIVE_UNSPECIFIED) return Objective::kMoves;
  return Known<Objective>("objective", objective, v1::Objective_MAX);
}

absl::StatusOr<Scheduler> FromWire(v1::Scheduler scheduler) {
  if (scheduler == v1::SCHEDULER_UNSPECIFIED) return Scheduler::kFsync;
  return Known<Scheduler>("scheduler", scheduler, v1::Scheduler_MAX);
}

absl::StatusOr<Symmetry> FromWire(v1::Symmetry symmetry) {
  return Known<Symmetry>("symmetry", symmetry, v1::Symmetry_MAX);
}

absl::StatusOr<Problem> FromWire(const v1::Problem& problem) {
  const auto& unknown = v1::Problem::GetReflection()->GetUnknownFields(problem);
  if (!unknown.empty()) {
    return BadInput("problem sets field number ", unknown.field(0).number(),
                    ", which this version does not know; leave it unset or "
                    "upgrade the server");
  }
  ASSIGN_OR_RETURN(const Ring ring,
                   Ring::Of(problem.robots(), problem.nodes()));
  ASSIGN_OR_RETURN(const Scheduler scheduler, FromWire(problem.scheduler()));
  ASSIGN_OR_RETURN(const Objective objective, FromWire(problem.objective()));
  if (!problem.has_starts()) return Problem::Of(ring, {scheduler}, objective);
  ASSIGN_OR_RETURN(StartSet starts, FromWire(ring, problem.starts()));
  return Problem::Of(ring, {scheduler}, objective, std::move(starts));
}

absl::StatusOr<std::vector<Configuration>> ListedIn(
    Ring ring, const v1::StartSet& starts) {
  if (starts.list_size() > kMostListedStarts) {
    return OverLimit("starts.list has ", FormatCount(starts.list_size()),
                     "; the limit is ", FormatCount(kMostListedStarts));
  }
  std::vector<Configuration> listed;
  for (const v1::Configuration& message : starts.list()) {
    absl::StatusOr<Configuration> start = FromWire(ring, message);
    if (!start.ok()) {
      return In(absl::StrCat("starts.list[", listed.size(), "]"),
                start.status());
    }
    listed.push_back(*std::move(start));
  }
  return listed;
}

absl::StatusOr<StartSet> FromWire(Ring ring, const v1::StartSet& starts) {
  if (!v1::StartSet::Kind_IsValid(starts.kind())) {
    return BadInput("starts.kind is ", starts.kind(),
                    ", which this version does not know");
  }
  if (starts.list().empty()) {
    return StartSet(static_cast<StartSet::Kind>(starts.kind()));
  }
  if (starts.kind() != v1::StartSet::KIND_UNSPECIFIED) {
    return BadInput("starts: give either a kind or a list");
  }
  ASSIGN_OR_RETURN(const auto listed, ListedIn(ring, starts));
  return StartSet(listed);
}

absl::StatusOr<View> FromWire(Ring ring, const v1::View& view) {
  if (view.gaps().empty() == view.occupancy().empty()) {
    return BadInput("give exactly one of gaps and occupancy");
  }
  if (view.occupancy().empty()) return View::FromGaps(ring, view.gaps());
  return In("occupancy", View::FromOccupancy(ring, view.occupancy()));
}

absl::StatusOr<Configuration> FromWire(Ring ring,
                                       const v1::Configuration& configuration) {
  if (configuration.gaps().empty() == configuration.positions().empty()) {
    return BadInput("give exactly one of gaps and positions");
  }
  if (configuration.positions().empty()) {
    return Configuration::FromGaps(ring, configuration.gaps());
  }
  return Configuration::FromPositions(ring, configuration.positions());
}

}  // namespace ringsynth
