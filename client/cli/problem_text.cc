#include "client/cli/problem_text.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "client/cli/model_options.h"
#include "common/base/units.h"

namespace ringsynth::cli {

std::string Describe(const v1::Problem& problem) {
  const bool range = problem.last_nodes() > problem.nodes();
  return absl::StrCat(
      Counted(problem.robots(), "robot"), " on ",
      range ? FormatCount(problem.nodes()) + " to " : "",
      Counted(std::max(problem.nodes(), problem.last_nodes()), "node"), ", ",
      DescribeModel(problem));
}

bool IsTableFree(absl::string_view strategy_id) {
  return absl::StrContains(strategy_id, "-table-free-");
}

std::string WhyNot(v1::Outlook outlook) {
  switch (outlook) {
    case v1::OUTLOOK_IMPOSSIBLE:
      return "No algorithm gathers from here.";
    case v1::OUTLOOK_IN_CONFLICT:
      return "Some algorithm gathers from here, but none that serves this "
             "strategy's starts too.";
    case v1::OUTLOOK_NOT_ASKED:
      return "This strategy was not made to start here.";
    default:
      return "It is undecided whether an algorithm gathers from here.";
  }
}

std::string DescribeCost(const v1::Problem& problem, int64_t cost) {
  return Counted(
      cost, problem.objective() == v1::OBJECTIVE_ROUNDS ? "round" : "move");
}

}  // namespace ringsynth::cli
