#include "server/check/promela.h"

#include "absl/strings/str_join.h"
#include "absl/strings/substitute.h"
#include "server/check/promela_algorithm.h"
#include "server/check/promela_graphs.h"
#include "server/check/promela_text.h"

namespace ringsynth::check {
namespace {

constexpr absl::string_view kQuestion =
    R"(/* Do $0 robots on $4 do their task ($2)?

     spin -a model.pml
     cc -O2 -DNFAIR=$3 -o pan pan.c
     ./pan -a -f -m10000000

   They do if pan reports "errors: 0" and does not warn that its search was cut
   short. -f is weak fairness: every robot acts infinitely often. */

#define K $0
#define N $1
)";

constexpr absl::string_view kOptions = R"(#define COLOURS $0
#define CRASHES $1
#define CHIRALITY $2
#define VISIBILITY $3 /* 0 is the whole $7 */
#define PLACES $4
#define COUNTS_HERE $5 /* robots of one colour, on its own node */
#define COUNTS_THERE $6
)";

std::string OptionsText(const Model& model) {
  // In the order of Multiplicity.
  constexpr absl::string_view kCounts[][2] = {
      {"K", "K"}, {"2", "2"}, {"K", "1"}, {"2", "1"}, {"1", "1"}};
  const Sensor& sensor = model.sensor;
  const auto& [here, there] = kCounts[static_cast<int>(sensor.multiplicity)];
  const bool on_ring = model.graph.is_ring();
  std::string places = sensor.short_sighted() ? "(2 * VISIBILITY + 1)"
                       : on_ring              ? "K"
                                              : "N";
  if (sensor.short_sighted() && model.patch().in_plane)
    places = "(2 * VISIBILITY * (VISIBILITY + 1) + 1)";
  return absl::Substitute(kOptions, model.colours, model.crashes,
                          sensor.chirality, sensor.visibility, places, here,
                          there, on_ring ? "ring" : "graph");
}

// A claim can hold no loop, so these name each robot.
std::string Predicates(int robots) {
  const auto over_all = [&](absl::string_view name, absl::string_view term,
                            absl::string_view sign) {
    std::vector<std::string> terms(robots);
    for (int i = 0; i < robots; ++i) terms[i] = absl::Substitute(term, i);
    return absl::StrCat("#define ", name, " (", absl::StrJoin(terms, sign),
                        ")\n");
  };
  return absl::StrCat("\n", over_all("together", "node[$0] == node[0]", " && "),
                      over_all("on_target", "node[$0] == target", " || "),
                      over_all("idle", "pending[$0] == STAY", " && "),
                      over_all("lit", "chosen[$0] == light[$0]", " && "));
}

absl::StatusOr<std::string> StartsAsTable(const Problem& problem,
                                          Starts starts) {
  const bool lights = problem.model.colours > 1;
  const int width = problem.ring.robots * (lights ? 2 : 1);
  promela::NumberTable table("starts", width);
  RETURN_IF_ERROR(starts([&](const Start& start) {
    std::vector<int> row = start.configuration.Positions();
    row.insert(row.end(), start.lights.begin(), start.lights.end());
    row.resize(width);
    return table.Add(std::move(row));
  }));
  if (table.rows() == 0) return NoStarts();
  return absl::StrCat("\n/* A start a line: the node of each robot",
                      lights ? ", then the light of each" : "", ". */\n",
                      table.Text(), "#define start_node(s, r) starts(s * ",
                      width, " + r)\n", "#define start_light(s, r) ",
                      lights ? "start_node(s, K + r)" : "0", "\n");
}

absl::StatusOr<std::string> RobotsText(const Problem& problem) {
  if (!problem.model.graph.is_ring())
    return promela::RobotsOnGraph(problem.model);
  return absl::Substitute(promela::Robots(),
                          problem.ring.nodes <= 256 ? "byte" : "int") +
         promela::Sight(problem.model.sensor);
}

absl::StatusOr<std::string> Assemble(
    const Problem& problem, Starts starts,
    absl::FunctionRef<absl::StatusOr<std::string>()> write_algorithm) {
  const Ring ring = problem.ring;
  const Model& model = problem.model;
  if (ring.robots > kMaxPromelaRobots) {
    return OverLimit("robots (k) is ", ring.robots,
                     "; the limit for Promela is ", kMaxPromelaRobots);
  }
  ASSIGN_OR_RETURN(const std::string robots, RobotsText(problem));
  ASSIGN_OR_RETURN(const std::string algorithm, write_algorithm());
  ASSIGN_OR_RETURN(const std::string table, StartsAsTable(problem, starts));
  return absl::StrCat(
      absl::Substitute(
          kQuestion, ring.robots, ring.nodes,
          absl::StrCat(model.task == Task::kGather ? "gather, " : "",
                       model.Describe()),
          ring.robots / 4 + 3,
          model.graph.is_ring()
              ? absl::StrCat("a ring of ", ring.nodes, " nodes")
              : model.graph.Describe()),
      OptionsText(model), robots, algorithm, Predicates(ring.robots),
      promela::Claim(model), promela::Turns(model.graph),
      promela::Processes(model.scheduler), table, promela::Init());
}

}  // namespace

absl::StatusOr<std::string> ToPromela(const Problem& problem,
                                      const rules::RuleSet& set,
                                      Starts starts) {
  RINGSYNTH_CHECK(set.header.model.sensor.multiplicity ==
                  problem.model.sensor.multiplicity);
  return Assemble(problem, starts,
                  [&] { return promela::RulesAsMacros(set, problem.ring); });
}

absl::StatusOr<std::string> ToPromela(const Problem& problem,
                                      const Algorithm& algorithm, Starts starts,
                                      const StopCheck& stop) {
  return Assemble(problem, starts, [&] {
    return promela::ViewsAsTable(algorithm, problem, stop);
  });
}

}  // namespace ringsynth::check
