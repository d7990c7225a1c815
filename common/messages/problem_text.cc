#include "common/messages/problem_text.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/base/units.h"
#include "common/model/graph_text.h"
#include "common/wire/wire.h"

namespace ringsynth {

std::string DescribeModel(const v1::Problem& problem) {
  const absl::StatusOr<ModelOptions> model = ModelOptionsIn(problem);
  return model.ok() ? model->Over({}).Describe()
                    : "a model that this version does not know";
}

std::string DescribeGraphs(
    const google::protobuf::RepeatedPtrField<std::string>& names) {
  const auto graphs = ParseGraphs(std::vector(names.begin(), names.end()));
  return graphs.ok() ? DescribeGraphs(*graphs)
                     : "a graph that this version does not know";
}

std::string Describe(const v1::Problem& problem) {
  if (!problem.graphs().empty()) {
    return absl::StrCat(Counted(problem.robots(), "robot"), " on ",
                        DescribeGraphs(problem.graphs()), ", ",
                        DescribeModel(problem));
  }
  const bool range = problem.last_nodes() > problem.nodes();
  return absl::StrCat(
      Counted(problem.robots(), "robot"), " on ",
      range ? FormatCount(problem.nodes()) + " to " : "",
      Counted(std::max(problem.nodes(), problem.last_nodes()), "node"), ", ",
      DescribeModel(problem));
}

std::string WhyNot(const v1::Problem& problem, v1::Outlook outlook) {
  const std::string deed = Deed(problem);
  switch (outlook) {
    case v1::OUTLOOK_IMPOSSIBLE:
      return absl::StrCat(
          "No algorithm ", deed, " from here",
          problem.any_start() && problem.last_nodes() > problem.nodes()
              ? " on all the rings."
          : problem.any_start() && problem.graphs_size() > 1
              ? " on all the graphs."
              : ".");
    case v1::OUTLOOK_IN_CONFLICT:
      return absl::StrCat("Some algorithm ", deed,
                          " from here, but none that serves this strategy's "
                          "starts too.");
    case v1::OUTLOOK_NOT_ASKED:
      return "This strategy was not made to start here.";
    default:
      return absl::StrCat(
          "The strategy does not serve this start, and it is undecided whether "
          "an algorithm ",
          deed, " from here.");
  }
}

std::string NamedStartsText(absl::string_view set, bool colours,
                            bool any_lights) {
  return absl::StrCat(set == "all" ? "" : set,
                      set == "all" ? "starts" : " starts",
                      !colours     ? ""
                      : any_lights ? " with any lights"
                                   : " with all lights a");
}

std::string DescribeCost(const v1::Problem& problem, int64_t cost) {
  return Counted(
      cost, problem.objective() == v1::OBJECTIVE_ROUNDS ? "round" : "move");
}

std::string Deed(const v1::Problem& problem) {
  const char* const where = problem.graphs().empty() ? "the ring" : "the graph";
  const char* const safely = problem.exclusive() ? " without a collision" : "";
  switch (problem.task()) {
    case v1::TASK_EXPLORE:
      return absl::StrCat("explores ", where, " and stops", safely);
    case v1::TASK_PERPETUAL:
      return absl::StrCat("explores ", where, " for ever", safely);
    case v1::TASK_EXCLUSIVE_PERPETUAL:
      return absl::StrCat("takes each robot round ", where,
                          " for ever without a collision");
    default:
      return absl::StrCat("gathers", safely);
  }
}

std::string StartsText(
    const v1::Problem& problem,
    const google::protobuf::RepeatedPtrField<v1::ClassName>& starts) {
  return absl::StrJoin(starts, ", ", [&](std::string* text, const auto& start) {
    *text += StartText(problem, start);
  });
}

std::string WorstCostText(const v1::Problem& problem, bool bounded,
                          int64_t cost) {
  if (bounded) return DescribeCost(problem, cost);
  return problem.objective() == v1::OBJECTIVE_ROUNDS ? "unboundedly many rounds"
                                                     : "unboundedly many moves";
}

}  // namespace ringsynth
