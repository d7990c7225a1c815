#include "server/rpc/summaries.h"

namespace ringsynth {
namespace {

void PutClasses(const Summary::ClassCounts& classes, v1::Summary& message) {
  message.set_classes(classes.all);
  message.set_winning_classes(classes.won);
  message.mutable_lost()->set_periodic(classes.periodic);
  message.mutable_lost()->set_edge_edge(classes.edge_edge);
  message.mutable_lost()->set_other(classes.otherwise_lost);
  if (classes.total_cost) message.set_total_cost(*classes.total_cost);
}

void PutCoverage(const Summary& summary, const Summary::Coverage& coverage,
                 v1::Coverage& message) {
  message.set_impossible(summary.verdict == Solvability::kImpossible);
  Put(summary.blame, *message.mutable_blame());
  message.set_starts(coverage.share.starts);
  message.set_served_starts(coverage.share.served);
  message.set_largest(coverage.share.largest);
  Put(coverage.served, *message.mutable_served());
  for (const auto& [start, outlook, rivals] : coverage.left_out) {
    v1::Coverage::LeftOut& left_out = *message.add_left_out();
    Put(start, left_out);
    left_out.set_outlook(ToWire(outlook));
    Put(rivals, *left_out.mutable_rivals());
  }
  message.set_optimal_starts(coverage.optimal_starts);
  message.set_optimal(summary.classes && !message.impossible() &&
                      coverage.optimal_starts == coverage.share.served);
  message.set_in_conflict(coverage.in_conflict);
  message.set_undecided(coverage.undecided);
  message.set_not_asked(coverage.not_asked);
  if (coverage.worst_at_least)
    message.set_worst_cost_at_least(*coverage.worst_at_least);
}

}  // namespace

void Put(absl::Span<const Placement> starts,
         google::protobuf::RepeatedPtrField<v1::ClassName>& names) {
  for (const Placement& start : starts) Put(start, *names.Add());
}

void FillRow(const Problem& problem, const ConfigClass& of,
             const Choice& choice, v1::StrategyRow& row) {
  for (const int gap : of.rep().Gaps()) row.add_gaps(gap);
  row.set_symmetry(ToWire(of.symmetry()));
  PutOutlook(choice, row);
  PutSsyncCost(problem, choice, row);
  for (int i = 0; i < of.rep().tower_count(); ++i) {
    row.mutable_moves()->Resize(row.moves_size() + of.rep().towers()[i].robots,
                                ToWire(choice.decision[i]));
  }
}

absl::StatusOr<Summarized> Summarized::Of(Backend& backend, const Call& call,
                                          const Resolved& asked,
                                          const ServedStrategy& strategy) {
  Summarized all;
  if (strategy.file() != nullptr) {
    ASSIGN_OR_RETURN(all.conclusion, OnFile(backend, call, asked));
    return all;
  }
  const StartSet& starts = asked.problem().starts;
  const auto summarize = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(all.summary, strategy.solution()->Summarize(
                                      starts, {backend.cache().limits().threads,
                                               call.stop}));
    return absl::OkStatus();
  };
  const bool walks = strategy.key().engine == Engine::kExact && starts.named();
  RETURN_IF_ERROR(walks ? backend.RunJob(call, summarize) : summarize());
  all.conclusion = OnStarts(asked.problem(), strategy, all.summary.verdict,
                            all.summary.blame);
  return all;
}

v1::Summary ToWire(const Problem& asked, const ServedStrategy& strategy,
                   const Summarized& summarized) {
  const Summary& summary = summarized.summary;
  const std::string limit = strategy.shortfall().limit;
  v1::Summary message;
  *message.mutable_problem() = ToWire(strategy.key(), !limit.empty());
  if (asked.starts.named())
    *message.mutable_problem()->mutable_starts() = ToWire(asked).starts();
  *message.mutable_conclusion() = summarized.conclusion;
  message.set_table_free(strategy.key().engine == Engine::kTableFree);
  if (summary.classes) PutClasses(*summary.classes, message);
  if (summary.coverage) {
    PutCoverage(summary, *summary.coverage, *message.mutable_coverage());
    message.mutable_coverage()->set_undecided_reason(limit);
  }
  if (!message.coverage().impossible()) message.set_strategy_id(strategy.id());
  for (const auto& [outlook, classes] : summary.claims) {
    v1::Summary::Claim& claim = *message.add_claims();
    claim.set_outlook(ToWire(outlook));
    claim.set_classes(classes);
  }
  if (summary.worst_cost) message.set_worst_cost(*summary.worst_cost);
  if (const auto& worst = summary.worst_start;
      worst && !worst->graph.is_ring()) {
    Put(*worst, *message.mutable_worst_class());
  } else if (worst) {
    message.mutable_worst_start()->Assign(worst->gaps.begin(),
                                          worst->gaps.end());
    message.set_worst_start_lights(Letters(worst->lights));
  }
  if (const ObservationTable* table = strategy.observations()) {
    message.mutable_rules()->set_observations(std::ssize(table->rules()));
    message.mutable_rules()->set_acting(
        std::ranges::count_if(table->rules(), &ObservationRule::acts));
  }
  return message;
}

}  // namespace ringsynth
