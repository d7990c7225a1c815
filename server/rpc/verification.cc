#include "server/rpc/verification.h"

#include "common/base/status.h"
#include "common/wire/wire.h"
#include "server/check/promela.h"
#include "server/check/starts.h"
#include "server/rules/claim.h"
#include "server/rules/rule_algorithm.h"
#include "server/solution/strategy_algorithm.h"

namespace ringsynth {

absl::Status Verification::Check(const Problem& problem) const {
  RETURN_IF_ERROR(rules::CheckAlgorithmRobots(problem.ring));
  if (algorithm_.has_synthesized()) {
    RETURN_IF_ERROR(SynthesizedProblem(problem).status());
  } else if (!algorithm_.has_file()) {
    return BadInput("algorithm: give one of file and synthesized");
  }
  return FromWire(problem.ring, starts_).status();
}

absl::Status Verification::ReadFile(Ring ring) {
  if (!algorithm_.has_file()) return absl::OkStatus();
  v1::AlgorithmFile& file = *algorithm_.mutable_file();
  ASSIGN_OR_RETURN(
      rules::AlgorithmFile parsed,
      rules::ReadAlgorithmFile(file.name(), std::move(*file.mutable_content()),
                               ring, backend_.JobLimits(call_)));
  file_.emplace(std::move(parsed));
  return absl::OkStatus();
}

const rules::RuleSet* Verification::rule_set() const {
  return file_ ? std::get_if<rules::RuleSet>(&*file_) : nullptr;
}

const rules::Table* Verification::table() const {
  return file_ ? std::get_if<rules::Table>(&*file_) : nullptr;
}

bool Verification::FileChooses() const {
  return rule_set() != nullptr && starts_.list().empty() &&
         starts_.kind() == v1::StartSet::KIND_UNSPECIFIED;
}

bool Verification::Skips(Ring ring) const {
  return FileChooses() && !rules::ClaimsRing(*rule_set(), ring);
}

bool Verification::StartsFromFile() const {
  return FileChooses() && rules::StatesStarts(*rule_set());
}

absl::Status Verification::NoRings() {
  return BadInput(
      "the file's nodes line leaves out every ring asked for; to check them "
      "anyway, name the starts, as in --start gatherable");
}

absl::StatusOr<check::Report> Verification::Verify(const Problem& problem,
                                                   int64_t max_states) {
  const absl::Status taken = TakeStrategy(problem);
  if (IsUndecided(taken)) return check::Report{.cut_by = taken};
  RETURN_IF_ERROR(taken);
  Limits limits = backend_.JobLimits(call_);
  if (table()) limits.memory_bytes -= table()->bytes();
  if (max_states > 0) limits.states = max_states;
  const auto starts = [&](check::StartVisitor visit) {
    return ForEachStart(problem, limits, /*wants_costs=*/true, visit);
  };
  if (table()) return check::Verify(problem, *table(), starts, limits);
  return check::Verify(problem, *MakeAlgorithm(problem.ring), starts, limits);
}

absl::StatusOr<std::string> Verification::ToPromela(const Problem& problem) {
  RETURN_IF_ERROR(TakeStrategy(problem));
  const auto starts = [&](check::StartVisitor visit) {
    return ForEachStart(
        problem, {.states = check::kMaxPromelaNumbers, .stop = call_.stop},
        /*wants_costs=*/false, visit);
  };
  if (rule_set()) return check::ToPromela(problem, *rule_set(), starts);
  if (table()) return check::ToPromela(problem, *table(), starts, call_.stop);
  return check::ToPromela(problem, *MakeAlgorithm(problem.ring), starts,
                          call_.stop);
}

absl::StatusOr<Problem> Verification::SynthesizedProblem(
    const Problem& problem) const {
  const v1::Algorithm::Synthesized& synthesized = algorithm_.synthesized();
  v1::Problem served = ToWire(problem);
  if (synthesized.scheduler() != v1::SCHEDULER_UNSPECIFIED) {
    served.set_scheduler(synthesized.scheduler());
  }
  if (served.scheduler() != v1::SCHEDULER_ASYNC) served.clear_starts();
  return In("algorithm.synthesized",
            ServedProblem(served, synthesized.strategy_id()));
}

absl::Status Verification::TakeStrategy(const Problem& problem) {
  strategy_id_.clear();
  if (!algorithm_.has_synthesized()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const Problem served, SynthesizedProblem(problem));
  strategy_.emplace(backend_.StrategyFor(call_, served));
  ASSIGN_OR_RETURN(
      strategy_id_,
      Pinned(strategy_->Id(), algorithm_.synthesized().strategy_id()));
  made_for_async_ = served.model.scheduler == Scheduler::kAsync;
  return absl::OkStatus();
}

// Of rules or a strategy. A table is an algorithm as it is.
std::unique_ptr<const Algorithm> Verification::MakeAlgorithm(Ring ring) const {
  if (rule_set()) {
    return std::make_unique<rules::RuleAlgorithm>(*rule_set(), ring);
  }
  return std::make_unique<StrategyAlgorithm>(ring, *strategy_);
}

absl::Status Verification::ForEachStart(const Problem& problem,
                                        const Limits& limits, bool wants_costs,
                                        check::StartVisitor visit) const {
  using Set = v1::StartSet;
  const Set::Kind kind = starts_.kind();
  if (Skips(problem.ring)) return NoRings();
  const bool from_file = StartsFromFile();
  const bool only_claimed = made_for_async_ && starts_.ByteSizeLong() == 0;
  const bool only_gatherable = starts_.list().empty() && !from_file &&
                               kind != Set::KIND_ALL &&
                               kind != Set::KIND_TOWER_FREE;
  const ServedStrategy best =
      backend_.StrategyFor(call_, problem.Synchronous());
  const auto offer = [&](const Configuration& configuration) -> absl::Status {
    if (from_file &&
        !rules::ClaimsStart(*rule_set(), ConfigClass::Of(configuration))) {
      return absl::OkStatus();
    }
    if (only_claimed) {
      ASSIGN_OR_RETURN(const Choice claim, strategy_->In(configuration));
      if (!claim.gathers()) return absl::OkStatus();
    }
    check::Start start{configuration};
    if (only_gatherable || wants_costs) {
      const absl::StatusOr<Choice> choice =
          best.InClass(ConfigClass::Of(configuration));
      if (choice.ok()) {
        start.least_cost = choice->cost;
        start.lost = !choice->cost;
      } else if (!only_gatherable &&
                 absl::IsResourceExhausted(choice.status())) {
        wants_costs = false;  // The verdict does not need them.
      } else {
        return choice.status();
      }
    }
    if (only_gatherable && start.lost) return absl::OkStatus();
    if (table()) start.stated_cost = table()->StatedCost(configuration);
    return visit(start);
  };
  if (starts_.list().empty()) {
    const bool tower_free =
        kind == Set::KIND_TOWER_FREE || kind == Set::KIND_GATHERABLE_TOWER_FREE;
    return check::ForEachClass(problem.ring, tower_free, limits, offer);
  }
  ASSIGN_OR_RETURN(const std::vector<Configuration> listed,
                   ListedIn(problem.ring, starts_));
  for (const Configuration& start : listed) RETURN_IF_ERROR(offer(start));
  return absl::OkStatus();
}

}  // namespace ringsynth
