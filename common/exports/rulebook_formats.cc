#include "common/exports/rulebook_formats.h"

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/base/status.h"
#include "common/exports/c_header.h"
#include "common/exports/table_formats.h"
#include "common/messages/problem_text.h"
#include "common/messages/word.h"
#include "common/wire/observation_wire.h"
#include "common/wire/wire.h"

namespace ringsynth::exports {
namespace {

constexpr char kRulesTop[] = R"(/* For @PROBLEM@.
 * Made by ringsynth export. C99. It allocates nothing and keeps no state. */
#ifndef @GUARD@
#define @GUARD@

#include <stdint.h>

#define RINGSYNTH_ROBOTS @K@
#define RINGSYNTH_STRATEGY_ID "@ID@"
#define RINGSYNTH_COLOURS @COLOURS@
#define RINGSYNTH_CHIRALITY @CHIRALITY@
/* The nodes in sight, and which of them is the robot's own. */
#define RINGSYNTH_SIGHT @SIGHT@
#define RINGSYNTH_OWN_NODE @OWN@
/* How far the sensor counts one colour, there and elsewhere. */
#define RINGSYNTH_MOST_HERE @HERE@
#define RINGSYNTH_MOST_THERE @THERE@

typedef enum {
  RINGSYNTH_BAD_VIEW = 0, /* A light or a count is beyond the sensor. */
  RINGSYNTH_STAY = 1,
  RINGSYNTH_FORWARD = 2, /* To the node after the robot's own. */
  RINGSYNTH_BACKWARD = 3,
  RINGSYNTH_EITHER = 4
} ringsynth_move;

/* Lights count from 0. The nodes are in the order in which the robot faces,
 * clockwise with chirality, and it counts itself. */
typedef struct {
  uint8_t light;
  uint8_t robots[RINGSYNTH_SIGHT][RINGSYNTH_COLOURS];
} ringsynth_observation;

typedef struct {
  ringsynth_move move;
  uint8_t light;   /* To show, before the move. */
  uint8_t reached; /* If 0, no run from a served start shows this. */
} ringsynth_action;

static const struct ringsynth_rule {
  ringsynth_observation seen;
  uint8_t move, light;
} ringsynth_rules[] = {
)";

constexpr char kRulesBottom[] = R"(};

static inline int ringsynth_same(const ringsynth_observation *a,
                                 const ringsynth_observation *b, int mirrored) {
  if (a->light != b->light) return 0;
  for (int node = 0; node < RINGSYNTH_SIGHT; ++node) {
    const int other =
        mirrored ? (RINGSYNTH_SIGHT + 2 * RINGSYNTH_OWN_NODE - node) % RINGSYNTH_SIGHT : node;
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light) {
      if (a->robots[node][light] != b->robots[other][light]) return 0;
    }
  }
  return 1;
}

static inline ringsynth_action ringsynth_decide(const ringsynth_observation *seen) {
  const int32_t rules = sizeof ringsynth_rules / sizeof ringsynth_rules[0];
  ringsynth_action action = {RINGSYNTH_BAD_VIEW, seen->light, 0};
  if (seen->light >= RINGSYNTH_COLOURS || !seen->robots[RINGSYNTH_OWN_NODE][seen->light])
    return action;
  for (int node = 0; node < RINGSYNTH_SIGHT; ++node) {
    const int most = node == RINGSYNTH_OWN_NODE ? RINGSYNTH_MOST_HERE : RINGSYNTH_MOST_THERE;
    for (int light = 0; light < RINGSYNTH_COLOURS; ++light) {
      if (seen->robots[node][light] > most) return action;
    }
  }
  action.move = RINGSYNTH_STAY;
  for (int mirrored = 0; mirrored <= !RINGSYNTH_CHIRALITY; ++mirrored) {
    for (int32_t i = 0; i < rules; ++i) {
      if (!ringsynth_same(&ringsynth_rules[i].seen, seen, mirrored)) continue;
      action.move = (ringsynth_move)ringsynth_rules[i].move;
      if (mirrored && action.move == RINGSYNTH_FORWARD) {
        action.move = RINGSYNTH_BACKWARD;
      } else if (mirrored && action.move == RINGSYNTH_BACKWARD) {
        action.move = RINGSYNTH_FORWARD;
      }
      action.light = ringsynth_rules[i].light;
      action.reached = 1;
      return action;
    }
  }
  return action;
}

#endif
)";

int NodesInSight(const Problem& problem) {
  const Sensor& sensor = problem.model.sensor;
  return sensor.short_sighted() ? 2 * sensor.visibility + 1
                                : problem.ring.nodes;
}

absl::StatusOr<std::string> RulesTop(const Problem& problem,
                                     const std::string& id) {
  ASSIGN_OR_RETURN(const std::string guard, IncludeGuard(id));
  const Sensor& sensor = problem.model.sensor;
  const auto most = [&](bool own_node) {
    return absl::StrCat(
        std::min(problem.ring.robots, sensor.CountsUpTo(own_node)));
  };
  return absl::StrReplaceAll(
      kRulesTop, {{"@PROBLEM@", Describe(ToWire(problem))},
                  {"@GUARD@", guard},
                  {"@K@", absl::StrCat(problem.ring.robots)},
                  {"@ID@", id},
                  {"@COLOURS@", absl::StrCat(problem.model.colours)},
                  {"@CHIRALITY@", sensor.chirality ? "1" : "0"},
                  {"@SIGHT@", absl::StrCat(NodesInSight(problem))},
                  {"@OWN@", absl::StrCat(sensor.visibility)},
                  {"@HERE@", most(true)},
                  {"@THERE@", most(false)}});
}

absl::Status AppendRuleInC(const Problem& problem,
                           const v1::ObservationRule& rule, std::string& text) {
  v1::View view;
  view.mutable_observation()->set_text(rule.observation().text());
  ASSIGN_OR_RETURN(const Observation seen, ObservationIn(problem, view));
  const int colours = problem.model.colours;
  ASSIGN_OR_RETURN(const auto light, ParseLights(rule.light(), 1, colours));
  std::vector nodes(NodesInSight(problem), std::vector<int>(colours));
  for (const auto [offset, colour, robots] : seen.sightings)
    nodes[offset + problem.model.sensor.visibility][colour] = robots;
  absl::StrAppend(
      &text, "  {{", seen.light, ", {",
      absl::StrJoin(nodes, ", ",
                    [](std::string* out, const auto& node) {
                      absl::StrAppend(out, "{", absl::StrJoin(node, ", "), "}");
                    }),
      "}}, ", rule.move(), ", ", light.empty() ? 0 : light[0], "},\n");
  return absl::OkStatus();
}

}  // namespace

absl::Status ExportTableByView(const Job& job, bool as_csv) {
  bool first = true;
  return ExportTable(job, [&](const auto& chunk, std::string& text) {
    if (first && as_csv) text = "view,move,light,model\n";
    for (const v1::ObservationRule& rule : chunk.rules()) {
      const std::string& view = rule.observation().text();
      const std::string model =
          std::exchange(first, false) ? chunk.model() : "";
      if (as_csv) {
        absl::StrAppend(&text, "\"", view, "\",", Word(rule.move()), ",",
                        rule.light(), ",", model.empty() ? "" : "\"", model,
                        model.empty() ? "\n" : "\"\n");
      } else {
        absl::StrAppend(&text, R"({"view":")", view, R"(","move":")",
                        Word(rule.move()), R"(","light":")", rule.light(),
                        model.empty() ? "" : R"(","model":")", model, "\"}\n");
      }
    }
    return absl::OkStatus();
  });
}

absl::Status ExportRuleFile(const Job& job) {
  const auto copy = [](const auto& chunk, std::string& text) {
    text = chunk.rule_file();
    return text.empty() ? absl::UnimplementedError(
                              "this server writes no rule file; upgrade it")
                        : absl::OkStatus();
  };
  return ExportTable(job, copy, /*rule_file=*/true);
}

absl::Status ExportCHeaderByView(const Job& job) {
  ASSIGN_OR_RETURN(const Problem parsed, FromWire(job.problem));
  bool started = false;
  const auto append = [&](const auto& chunk,
                          std::string& text) -> absl::Status {
    if (!std::exchange(started, true)) {
      ASSIGN_OR_RETURN(text, RulesTop(parsed, chunk.strategy_id()));
    }
    for (const v1::ObservationRule& rule : chunk.rules())
      RETURN_IF_ERROR(AppendRuleInC(parsed, rule, text));
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(ExportTable(job, append));
  return job.write(kRulesBottom);
}

}  // namespace ringsynth::exports
