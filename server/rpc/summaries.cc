#include "server/rpc/summaries.h"

#include "common/wire/wire.h"
#include "server/gathering/solved_game.h"
#include "server/rpc/rulebook_messages.h"
#include "server/synth/plan.h"

namespace ringsynth {
namespace {

using synth::Plan;

constexpr int kMostListedLeftOut = 1000;

void PutGaps(const Configuration& rep,
             google::protobuf::RepeatedField<int32_t>* field) {
  for (const int gap : rep.Gaps()) field->Add(gap);
}

void FillFromGame(const SolvedGame& arena, v1::Summary& message) {
  const Summary& summary = arena.summary();
  message.set_classes(summary.classes());
  message.set_winning_classes(summary.winning);
  message.mutable_lost()->set_periodic(summary.periodic);
  message.mutable_lost()->set_edge_edge(summary.edge_edge);
  message.mutable_lost()->set_other(summary.otherwise_lost);
  message.set_worst_cost(summary.worst_cost);
  PutGaps(arena.worst_start(), message.mutable_worst_start());
  message.set_total_cost(summary.total_cost);
}

void CountClass(Outlook outlook, Symmetry symmetry, v1::Summary& message) {
  v1::Summary::Lost& lost = *message.mutable_lost();
  v1::Coverage& coverage = *message.mutable_coverage();
  if (outlook == Outlook::kGathers) {
    message.set_winning_classes(message.winning_classes() + 1);
  } else if (outlook == Outlook::kInConflict) {
    coverage.set_in_conflict(coverage.in_conflict() + 1);
  } else if (outlook == Outlook::kUndecided) {
    coverage.set_undecided(coverage.undecided() + 1);
  } else if (outlook == Outlook::kNotAsked) {
    coverage.set_not_asked(coverage.not_asked() + 1);
  } else if (symmetry == Symmetry::kPeriodic) {
    lost.set_periodic(lost.periodic() + 1);
  } else if (symmetry == Symmetry::kEdgeEdge) {
    lost.set_edge_edge(lost.edge_edge() + 1);
  } else {
    lost.set_other(lost.other() + 1);
  }
}

void FillClasses(const Plan& plan, v1::Summary& message) {
  v1::Coverage& coverage = *message.mutable_coverage();
  const std::vector<Plan::Row>& rows = plan.contents().rows;
  message.set_classes(std::ssize(rows));
  for (uint32_t i = 0; i < rows.size(); ++i) {
    const ConfigClass of = ConfigClass::Of(plan.Rep(i));
    const Choice choice = plan.InClass(of).value();
    CountClass(choice.outlook, of.symmetry(), message);
    if (!plan.problem().starts.Contains(of.rep(),
                                        choice.least_cost.has_value())) {
      continue;
    }
    coverage.set_starts(coverage.starts() + 1);
    if (choice.gathers() || plan.impossible() ||
        coverage.left_out_size() == kMostListedLeftOut) {
      continue;
    }
    v1::Coverage::LeftOut& left_out = *coverage.add_left_out();
    PutGaps(of.rep(), left_out.mutable_gaps());
    left_out.set_outlook(OutlookToWire(choice.outlook));
    PutRivals(plan, of, *left_out.mutable_rivals());
  }
}

void FillFromPlan(const Plan& plan, v1::Summary& message) {
  FillClasses(plan, message);
  v1::Coverage& coverage = *message.mutable_coverage();
  coverage.set_undecided_reason(plan.contents().cut_by);
  if (plan.impossible()) {
    for (const uint32_t row : plan.contents().conflicts.front()) {
      PutGaps(plan.Rep(row), coverage.add_blame()->mutable_gaps());
    }
    coverage.set_impossible(true);
    return;
  }
  const Plan::Costs& costs = plan.costs();
  coverage.set_served_starts(costs.starts);
  coverage.set_optimal_starts(costs.optimal);
  coverage.set_optimal(costs.optimal == costs.starts);
  coverage.set_largest(plan.contents().largest ||
                       plan.problem().starts.chosen());
  if (costs.worst) message.set_worst_cost(*costs.worst);
  if (const auto bound = plan.contents().worst_at_least)
    coverage.set_worst_cost_at_least(*bound);
  if (costs.total) message.set_total_cost(*costs.total);
  PutGaps(plan.Rep(costs.worst_row), message.mutable_worst_start());
}

}  // namespace

void PutRivals(const Solution& solution, const ConfigClass& of,
               google::protobuf::RepeatedPtrField<v1::ClassName>& rivals) {
  const auto* plan = dynamic_cast<const Plan*>(&solution);
  if (plan == nullptr) return;
  for (const Plan::Conflict& conflict : plan->contents().conflicts) {
    if (plan->Rep(conflict.front()) != of.rep()) continue;
    for (size_t i = 1; i < conflict.size(); ++i) {
      PutGaps(plan->Rep(conflict[i]), rivals.Add()->mutable_gaps());
    }
  }
}

void FillSummary(const Solution& solution, v1::Summary& message) {
  *message.mutable_problem() = ToWire(AsAsked(solution.problem()));
  message.set_strategy_id(solution.id());
  if (solution.problem().method == Method::kTableFree) {
    message.set_table_free(true);
  } else if (const auto* book = dynamic_cast<const Rulebook*>(&solution)) {
    FillFromRulebook(*book, message);
  } else if (const auto* plan = dynamic_cast<const Plan*>(&solution)) {
    FillFromPlan(*plan, message);
  } else {
    FillFromGame(dynamic_cast<const SolvedGame&>(solution), message);
  }
}

}  // namespace ringsynth
