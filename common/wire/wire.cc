#include "common/wire/wire.h"

#include "common/base/status.h"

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
  message.set_scheduler(ToWire(problem.scheduler));
  message.set_objective(ToWire(problem.objective));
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
  return Problem::Of(ring, scheduler, objective);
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
