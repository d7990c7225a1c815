#include "common/model/model.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/names.h"

namespace ringsynth {
namespace {

absl::Status CheckSight(const Sensor& sensor, const Graph& graph) {
  if (sensor.opaque && !sensor.short_sighted())
    return BadInput("opaque robots need a visibility, as in --visibility 2");
  if (graph.kind() == Graph::Kind::kListed &&
      (sensor.short_sighted() || sensor.chirality)) {
    return BadInput(
        sensor.chirality ? "chirality" : "a visibility",
        " has a meaning on rings, lines, grids and tori only, not on ",
        graph.Describe());
  }
  if (sensor.visibility <= kMaxVisibilityInPlane || !graph.patch(1).in_plane)
    return absl::OkStatus();
  return BadInput("visibility is ", sensor.visibility,
                  "; on grids and tori it must be from 1 to ",
                  kMaxVisibilityInPlane);
}

}  // namespace

int Sensor::CountsUpTo(bool own_node) const {
  switch (multiplicity) {
    case Multiplicity::kStrong:
      return kMaxRobots;
    case Multiplicity::kWeak:
      return 2;
    case Multiplicity::kLocalStrong:
      return own_node ? kMaxRobots : 1;
    case Multiplicity::kLocalWeak:
      return own_node ? 2 : 1;
    case Multiplicity::kNone:
      return 1;
  }
  return 1;
}

absl::Status Model::Check(int robots) const {
  if (sensor.visibility < 0 || sensor.visibility > kMaxVisibility) {
    return BadInput("visibility is ", sensor.visibility,
                    "; it must be from 1 to ", kMaxVisibility,
                    ", or left out for the whole ring");
  }
  RETURN_IF_ERROR(CheckSight(sensor, graph));
  if (colours < 1 || colours > kMaxColours) {
    return BadInput("colours is ", colours, "; it must be from 1 to ",
                    kMaxColours);
  }
  if (crashes < 0 || crashes >= robots) {
    return BadInput("crashes is ", crashes, "; with k = ", robots,
                    " it must be from 0 to ", robots - 1);
  }
  return absl::OkStatus();
}

bool Model::in_paper() const {
  switch (scheduler) {
    case Scheduler::kFsync:
    case Scheduler::kSsync:
    case Scheduler::kAsync:
      return *this == Model{scheduler};
    case Scheduler::kSequential:
    case Scheduler::kRoundRobin:
      return false;
  }
  return false;
}

std::string Model::Describe() const {
  std::string text(Name(scheduler));
  const auto add = [&](bool applies, const auto&... words) {
    if (applies) absl::StrAppend(&text, ", ", words...);
  };
  add(task != Task::kGather, Name(task));
  add(sensor.multiplicity != Multiplicity::kStrong, "multiplicity ",
      Name(sensor.multiplicity));
  add(sensor.short_sighted(), "visibility ", sensor.visibility);
  add(sensor.chirality, "chirality");
  add(sensor.opaque, "opaque");
  add(exclusive, "exclusive");
  add(colours > 1, colours, " colours");
  add(crashes > 0, "up to ", Counted(crashes, "crash", "crashes"));
  return text;
}

std::string Model::Tag() const {
  std::string text(Name(scheduler));
  const auto add = [&](bool applies, const auto&... words) {
    if (applies) absl::StrAppend(&text, "-", words...);
  };
  add(task != Task::kGather, Name(task));
  add(sensor.multiplicity != Multiplicity::kStrong, Name(sensor.multiplicity));
  add(sensor.short_sighted(), "v", sensor.visibility);
  add(sensor.chirality, "chiral");
  add(sensor.opaque, "opaque");
  add(exclusive, "exclusive");
  add(colours > 1, "c", colours);
  add(crashes > 0, "f", crashes);
  return text;
}

Model ModelOptions::Over(const Model& base) const {
  return {scheduler.value_or(base.scheduler),
          task.value_or(base.task),
          {multiplicity.value_or(base.sensor.multiplicity),
           visibility.value_or(base.sensor.visibility),
           chirality.value_or(base.sensor.chirality),
           opaque.value_or(base.sensor.opaque)},
          colours.value_or(base.colours),
          crashes.value_or(base.crashes),
          exclusive.value_or(base.exclusive) &&
              task.value_or(base.task) != Task::kExclusivePerpetual,
          graph.value_or(base.graph)};
}

absl::Status RequirePapersModel(const Model& model, absl::string_view what) {
  if (model.in_paper()) return absl::OkStatus();
  if (!model.graph.is_ring())
    return BadInput(what, " is for rings, not for ", model.graph.Describe());
  return BadInput(what, " does not cover this model (", model.Describe(),
                  "); it is for gathering under fsync, ssync or async, by "
                  "robots that see and count all, with no chirality, lights "
                  "or crashes");
}

}  // namespace ringsynth
