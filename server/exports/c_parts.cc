#include "server/exports/c_parts.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/substitute.h"
#include "common/messages/problem_text.h"
#include "common/wire/wire.h"

namespace ringsynth::exports {

std::string HeaderTop(const Job& job) {
  constexpr absl::string_view kMovesOnRing =
      R"(  RINGSYNTH_FORWARD = 2,  /* The way that it faces: into the first gap. */
  RINGSYNTH_BACKWARD = 3,
  RINGSYNTH_EITHER = 4)";
  constexpr absl::string_view kMovesOnGraph =
      R"(  RINGSYNTH_NORTH = 5,    /* Toward the first row of the observation. */
  RINGSYNTH_EAST = 6,
  RINGSYNTH_SOUTH = 7,
  RINGSYNTH_WEST = 8,
  RINGSYNTH_TO_NODE = 9   /* On a graph that is no line, grid or torus. */)";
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
$5
} ringsynth_move;

)",
      Describe(ToWire(job.problem)),
      absl::AsciiStrToUpper(absl::StrReplaceAll(
          "ringsynth-" + job.strategy_id + "-h", {{"-", "_"}})),
      job.problem.ring.robots, job.problem.ring.nodes, job.strategy_id,
      job.problem.model.graph.is_ring() ? kMovesOnRing : kMovesOnGraph);
}

std::string Braced(const std::vector<std::vector<int>>& rows,
                   absl::string_view between) {
  return absl::StrJoin(rows, between, [](std::string* text, const auto& row) {
    absl::StrAppend(text, "{", absl::StrJoin(row, ", "), "}");
  });
}

std::string HeaderEnd(const Model& model, absl::string_view decide) {
  if (!model.sensor.opaque) return absl::StrCat(decide, "#endif\n");
  const std::vector<Offset> cells = model.patch().Offsets();
  std::vector<std::vector<int>> pairs;
  for (int near = 0; near < cells.size(); ++near) {
    for (int far = 0; far < cells.size(); ++far) {
      Observation two{.sightings = {{cells[near].Packed(), 0, 1},
                                    {cells[far].Packed(), Sighting::kWall, 1}}};
      two.HideWhatIsBehind();
      if (two.sightings.size() == 1) pairs.push_back({near, far});
    }
  }
  pairs.push_back({-1, -1});
  return absl::StrCat(
      absl::StrReplaceAll(decide,
                          {{"ringsynth_decide(", "ringsynth_decide_visible("}}),
      absl::Substitute(
          R"(/* Robots are opaque, so what is straight behind one counts as empty. */
static inline ringsynth_action ringsynth_decide(const ringsynth_observation *seen) {
  /* A robot on the first place hides the second. */
  static const int8_t hides[][2] = {$0};
  ringsynth_observation visible = *seen;
  for (int i = 0; hides[i][0] >= 0; ++i) {
    int screened = 0;
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light)
      screened |= seen->robots[hides[i][0]][light];
    if (!screened) continue;
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light) visible.robots[hides[i][1]][light] = 0;$1
  }
  return ringsynth_decide_visible(&visible);
}

#endif
)",
          Braced(pairs, ", "),
          model.graph.is_ring() ? ""
                                : "\n    visible.walls[hides[i][1]] = 0;"));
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
  return problem.model.sensor.short_sighted()
             ? static_cast<int>(problem.model.patch().Offsets().size())
             : problem.ring.nodes;
}

std::string SensorMacros(const Problem& problem) {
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

)",
      problem.model.colours, sensor.chirality ? 1 : 0, NodesInSight(problem),
      sensor.short_sighted()          ? absl::StrCat(NodesInSight(problem) / 2)
      : problem.model.graph.is_ring() ? "0"
                                      : "(-1) /* The observation says. */",
      most(true), most(false));
}

std::string ObservationTypes(const Problem& problem) {
  return SensorMacros(problem) + R"(#if RINGSYNTH_SIGHT <= 4096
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

)";
}

}  // namespace ringsynth::exports
