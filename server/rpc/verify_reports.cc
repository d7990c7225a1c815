#include "server/rpc/verify_reports.h"

#include "common/wire/wire.h"
#include "server/rpc/conclusions.h"

namespace ringsynth {
namespace {

using LeftOutMessage = v1::VerifyReport::LeftOut;

static_assert(static_cast<int>(LeftOut::kUndecided) + 1 ==
              LeftOutMessage::Reason_MAX);

void FillCosts(const Problem& problem, const check::Costs& costs,
               v1::VerifyReport& message) {
  if (costs.worst.moves) message.set_worst_moves(*costs.worst.moves);
  if (costs.worst.rounds && problem.model.scheduler == Scheduler::kFsync) {
    message.set_worst_rounds(*costs.worst.rounds);
  }
  if (problem.model.graph.is_ring()) {
    for (const int gap : costs.worst_start.gaps) message.add_worst_start(gap);
    message.set_worst_start_lights(Letters(costs.worst_start.lights));
  } else {
    Put(costs.worst_start, *message.mutable_worst_class());
  }
  if (costs.optimal) message.set_optimal(*costs.optimal);
  if (costs.largest_excess)
    *message.mutable_largest_excess() = ToWire(*costs.largest_excess);
  if (costs.first_misstated)
    *message.mutable_first_misstated() = ToWire(*costs.first_misstated);
}

void FillCoverage(const VerifiedRings& verified, v1::VerifyReport& message) {
  const Coverage& coverage = verified.coverage;
  if (coverage.kind != StartSet::Kind::kListed) {
    message.set_start_kind(static_cast<v1::StartSet::Kind>(coverage.kind));
  }
  for (const auto& [reason, classes] : coverage.left_out) {
    LeftOutMessage& added = *message.add_left_out();
    added.set_reason(
        static_cast<LeftOutMessage::Reason>(static_cast<int>(reason) + 1));
    if (classes) added.set_classes(*classes);
  }
  message.set_skipped_rings(verified.skipped_rings);
  message.set_empty_rings(verified.empty_rings);
  message.set_outside_nodes_line(verified.outside_nodes_line);
}

}  // namespace

v1::Verdict ToWire(check::Report::Verdict verdict) {
  using enum check::Report::Verdict;
  if (verdict == kUndecided) return v1::VERDICT_UNDECIDED;
  return verdict == kHolds ? v1::VERDICT_HOLDS : v1::VERDICT_FAILS;
}

v1::VerifyReport::CostMismatch ToWire(const check::CostMismatch& mismatch) {
  v1::VerifyReport::CostMismatch message;
  message.mutable_start()->Assign(mismatch.start.begin(), mismatch.start.end());
  if (mismatch.cost) message.set_cost(*mismatch.cost);
  message.set_expected_cost(mismatch.expected);
  return message;
}

v1::VerifyReport ToWire(const VerifiedRings& verified,
                        const rules::RuleSet* set) {
  const check::Report& report = verified.report;
  v1::VerifyReport message;
  *message.mutable_problem() = SpelledOut(verified.problem);
  message.set_last_nodes(verified.last_nodes);
  for (const Graph& graph : verified.graphs) message.add_graphs(graph.Name());
  message.set_verdict(ToWire(report.verdict));
  message.set_starts(report.starts);
  message.set_states(report.states);
  message.set_strategy_id(verified.strategy_id);
  message.set_partial_strategy(!verified.shortfall.limit.empty());
  FillCoverage(verified, message);
  if (report.costs) FillCosts(verified.problem, *report.costs, message);
  message.set_failing_starts(report.failing_starts);
  message.set_failing_unclaimed_starts(report.failing_unclaimed);
  if (report.counterexample)
    *message.mutable_counterexample() = ToWire(*report.counterexample);
  message.set_undecided_reason(verified.UndecidedReason());
  *message.mutable_conclusion() = OnVerified(verified);
  for (const int rule : report.unfired_rules) {
    v1::RuleLocation& location = *message.add_unfired_rules();
    location.set_line(set->rules[rule].line);
    location.set_label(set->rules[rule].label);
  }
  return message;
}

}  // namespace ringsynth
