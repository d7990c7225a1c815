#include "server/exports/c_parts.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/substitute.h"
#include "common/messages/problem_text.h"
#include "common/wire/wire.h"

namespace ringsynth::exports {

std::string HeaderTop(const Job& job) {
  return absl::Substitute(
      R"(/* For $0.
 * Made by ringsynth export. C99. It allocates nothing and keeps no state. */
#ifndef $1
#define $1

#include <stdint.h>

#define RINGSYNTH_ROBOTS $2
#define RINGSYNTH_NODES INT32_C($3)
#define RINGSYNTH_STRATEGY_ID "$4"

typedef enum {
  RINGSYNTH_BAD_VIEW = 0, /* What the robot sees does not fit this strategy. */
  RINGSYNTH_STAY = 1,
  RINGSYNTH_FORWARD = 2,  /* The way that it faces: into the first gap. */
  RINGSYNTH_BACKWARD = 3,
  RINGSYNTH_EITHER = 4
} ringsynth_move;

)",
      Describe(ToWire(job.problem)),
      absl::AsciiStrToUpper(absl::StrReplaceAll(
          "ringsynth-" + job.strategy_id + "-h", {{"-", "_"}})),
      job.problem.ring.robots, job.problem.ring.nodes, job.strategy_id);
}

std::string AnswerType(absl::string_view cost_type) {
  return absl::Substitute(R"(typedef struct {
  ringsynth_move move;
  int gatherable;
  $0 cost; /* The fleet's worst case from here; -1 if there is none. */
} ringsynth_answer;

)",
                          cost_type);
}

int NodesInSight(const Problem& problem) {
  const Sensor& sensor = problem.model.sensor;
  return sensor.short_sighted() ? 2 * sensor.visibility + 1
                                : problem.ring.nodes;
}

std::string ObservationTypes(const Problem& problem) {
  const Sensor& sensor = problem.model.sensor;
  const auto most = [&](bool own_node) {
    return std::min(problem.ring.robots, sensor.CountsUpTo(own_node));
  };
  return absl::Substitute(
      R"(#define RINGSYNTH_COLOURS $0
#define RINGSYNTH_CHIRALITY $1
/* The nodes in sight, and which of them is the robot's own. */
#define RINGSYNTH_SIGHT $2
#define RINGSYNTH_OWN_NODE $3
/* How far the sensor counts one colour, there and elsewhere. */
#define RINGSYNTH_MOST_HERE $4
#define RINGSYNTH_MOST_THERE $5

#if RINGSYNTH_SIGHT <= 4096
/* Lights count from 0. The nodes are in the order in which the robot faces,
 * clockwise with chirality, and it counts itself. */
typedef struct {
  uint8_t light;
  uint8_t robots[RINGSYNTH_SIGHT][RINGSYNTH_COLOURS];
} ringsynth_observation;
#endif

typedef struct {
  ringsynth_move move;
  uint8_t light;   /* To show, before the move. */
  uint8_t reached; /* If 0, no run from a served start shows this. */
} ringsynth_action;

)",
      problem.model.colours, sensor.chirality ? 1 : 0, NodesInSight(problem),
      sensor.visibility, most(true), most(false));
}

}  // namespace ringsynth::exports
