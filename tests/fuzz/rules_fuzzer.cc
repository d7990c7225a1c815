// Any bytes are refused with a short message, or are rules that print back to
// the same tree and decide alike in all readings of a view.
#include <algorithm>
#include <vector>

#include "common/model/graph_text.h"
#include "server/rules/claim.h"
#include "server/rules/parser.h"
#include "server/rules/printer.h"
#include "server/rules/rule_algorithm.h"
#include "tests/fuzz/checks.h"

namespace ringsynth::rules {
namespace {

absl::StatusOr<RuleSet> Parse(std::string bytes) {
  ASSIGN_OR_RETURN(Source source, Source::Decode("fuzz", std::move(bytes)));
  return ParseRules(std::move(source));
}

void CheckPrintsBack(const RuleSet& set) {
  const absl::StatusOr<RuleSet> again = Parse(Print(set));
  if (!again.ok()) {
    // Printing may add brackets and spaces.
    RINGSYNTH_CHECK(absl::StrContains(again.status().message(), "limit of"));
    return;
  }
  RINGSYNTH_CHECK(std::ranges::equal(
      set.rules, again->rules, [](const Rule& a, const Rule& b) {
        return a.label == b.label && a.pattern == b.pattern &&
               a.guard == b.guard && a.move == b.move && a.nodes == b.nodes &&
               a.light == b.light;
      }));
  RINGSYNTH_CHECK(set.header.model == again->header.model);
  RINGSYNTH_CHECK(set.header.graphs == again->header.graphs);
  RINGSYNTH_CHECK(Print(set) == Print(*again));
}

void CheckStarts(const RuleSet& set, Ring ring, const Model& model) {
  const absl::StatusOr<std::vector<Placement>> starts =
      StatedStarts(set, ring, model, {});
  // A line may name a node that the graph lacks.
  if (!starts.ok() && model.graph.kind() == Graph::Kind::kListed)
    return CheckRefusal(starts.status());
  RINGSYNTH_CHECK(starts.ok());
  for (const Placement& start : *starts)
    RINGSYNTH_CHECK(ClaimsStart(set, ring, start));
}

void CheckOnGraphs(const RuleSet& set, int robots) {
  const auto& [kind, listed] = set.header.graphs;
  const std::string sizes = kind == Graph::Kind::kLine ? ":2,6" : ":3x3,3x5";
  Model model = set.header.model;
  const std::vector<Graph> graphs =
      kind == Graph::Kind::kListed
          ? std::vector{listed[0]}
          : ParseGraphs({absl::StrCat(Name(kind), sizes)}).value();
  for (const Graph& graph : graphs) {
    model.graph = graph;
    if (!model.Check(robots).ok()) continue;
    const Ring ring{robots, graph.nodes()};
    CheckDecisions(RuleAlgorithm(set, ring), ring, model);
    if (ClaimsRing(set, ring, graph)) CheckStarts(set, ring, model);
  }
}

void Fuzz(std::string bytes) {
  const absl::StatusOr<RuleSet> set = Parse(std::move(bytes));
  if (!set.ok()) return CheckRefusalOrLimit(set.status());
  CheckPrintsBack(*set);
  const Model& model = set->header.model;
  const int robots = set->header.robots == 0 ? 3 : set->header.robots;
  if (!set->header.on_ring()) return CheckOnGraphs(*set, robots);
  for (const Ring ring : {Ring{robots, robots + 4}, Ring{robots, kMaxNodes}}) {
    CheckDecisions(RuleAlgorithm(*set, ring), ring, model);
  }
  if (robots <= 4) CheckStarts(*set, {robots, 7}, model);
}

}  // namespace
}  // namespace ringsynth::rules

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  ringsynth::rules::Fuzz({data, size});
  return 0;
}
