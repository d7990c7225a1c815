#include "server/rpc/verification.h"

#include "common/base/status.h"
#include "common/wire/wire.h"
#include "server/check/promela.h"
#include "server/check/starts.h"
#include "server/rules/claim.h"
#include "server/rules/rule_algorithm.h"

namespace ringsynth {
namespace {

constexpr int kMostListedStarts = 10'000;

// The server's strategy, asked as a robot asks it.
class StrategyAlgorithm : public rules::Algorithm {
 public:
  StrategyAlgorithm(Backend& backend, const Call& call, const Problem& problem)
      : ring_(problem.ring), strategy_(backend.StrategyFor(call, problem)) {}

  absl::StatusOr<rules::Ruling> Decide(rules::ViewGaps view) const override {
    ASSIGN_OR_RETURN(const Choice choice, strategy_.In(LayOut(ring_, view)));
    return rules::Ruling{choice.decision[0]};
  }

 private:
  Ring ring_;
  ServedStrategy strategy_;
};

// Every SSYNC run is an ASYNC run, so SSYNC bounds what ASYNC can achieve.
Problem Synchronous(Problem problem) {
  problem.scheduler = std::min(problem.scheduler, Scheduler::kSsync);
  return problem;
}

}  // namespace

absl::Status Verification::Check(const Problem& problem) const {
  RETURN_IF_ERROR(rules::CheckAlgorithmRobots(problem.ring));
  if (algorithm_.has_synthesized()) {
    RETURN_IF_ERROR(SynthesizedProblem(problem).status());
  } else if (!algorithm_.has_file()) {
    return BadInput("algorithm: give one of file and synthesized");
  }
  if (!v1::StartSet::Kind_IsValid(starts_.kind())) {
    return BadInput("starts.kind is ", starts_.kind(),
                    ", which this version does not know");
  }
  if (starts_.kind() != v1::StartSet::KIND_UNSPECIFIED &&
      !starts_.list().empty()) {
    return BadInput("starts: give either a kind or a list");
  }
  return Listed(problem.ring).status();
}

absl::Status Verification::ReadFile(Ring ring) {
  if (!algorithm_.has_file()) return absl::OkStatus();
  v1::AlgorithmFile& file = *algorithm_.mutable_file();
  ASSIGN_OR_RETURN(rules::AlgorithmFile parsed,
                   rules::ReadAlgorithmFile(
                       file.name(), std::move(*file.mutable_content()), ring,
                       {backend_.limits().job_memory_bytes, call_.stop}));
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

std::string Verification::StrategyIdFor(const Problem& problem) const {
  if (!algorithm_.has_synthesized()) return "";
  return StrategyId(SynthesizedProblem(problem).value());
}

absl::StatusOr<check::Report> Verification::Verify(const Problem& problem,
                                                   int64_t max_states) const {
  check::Limits limits{.max_bytes = backend_.limits().job_memory_bytes -
                                    (table() ? table()->bytes() : 0),
                       .stop = call_.stop};
  if (max_states > 0) limits.max_states = max_states;
  const auto starts = [&](check::StartVisitor visit) {
    return ForEachStart(problem, limits, /*wants_costs=*/true, visit);
  };
  if (table()) return check::Verify(problem, *table(), starts, limits);
  ASSIGN_OR_RETURN(const auto algorithm, MakeAlgorithm(problem));
  return check::Verify(problem, *algorithm, starts, limits);
}

absl::StatusOr<std::string> Verification::ToPromela(
    const Problem& problem) const {
  const auto starts = [&](check::StartVisitor visit) {
    return ForEachStart(
        problem, {.max_states = check::kMaxPromelaNumbers, .stop = call_.stop},
        /*wants_costs=*/false, visit);
  };
  if (rule_set()) return check::ToPromela(problem, *rule_set(), starts);
  if (table()) return check::ToPromela(problem, *table(), starts, call_.stop);
  ASSIGN_OR_RETURN(const auto algorithm, MakeAlgorithm(problem));
  return check::ToPromela(problem, *algorithm, starts, call_.stop);
}

absl::StatusOr<Problem> Verification::SynthesizedProblem(
    const Problem& problem) const {
  const v1::Algorithm::Synthesized& synthesized = algorithm_.synthesized();
  v1::Problem served = ToWire(Synchronous(problem));
  if (synthesized.scheduler() != v1::SCHEDULER_UNSPECIFIED) {
    served.set_scheduler(synthesized.scheduler());
  }
  return In("algorithm.synthesized",
            ServedProblem(served, synthesized.strategy_id()));
}

absl::StatusOr<std::vector<Configuration>> Verification::Listed(
    Ring ring) const {
  if (starts_.list_size() > kMostListedStarts) {
    return OverLimit("starts.list has ", FormatCount(starts_.list_size()),
                     "; the limit is ", FormatCount(kMostListedStarts));
  }
  std::vector<Configuration> listed;
  for (const v1::Configuration& message : starts_.list()) {
    ASSIGN_OR_RETURN(Configuration start,
                     In(absl::StrCat("starts.list[", listed.size(), "]"),
                        FromWire(ring, message)));
    listed.push_back(std::move(start));
  }
  return listed;
}

// Of rules or a strategy. A table is an algorithm as it is.
absl::StatusOr<std::unique_ptr<const rules::Algorithm>>
Verification::MakeAlgorithm(const Problem& problem) const {
  if (rule_set()) {
    return std::make_unique<rules::RuleAlgorithm>(*rule_set(), problem.ring);
  }
  ASSIGN_OR_RETURN(const Problem served, SynthesizedProblem(problem));
  return std::make_unique<StrategyAlgorithm>(backend_, call_, served);
}

absl::Status Verification::ForEachStart(const Problem& problem,
                                        const check::Limits& limits,
                                        bool wants_costs,
                                        check::StartVisitor visit) const {
  using Set = v1::StartSet;
  const Set::Kind kind = starts_.kind();
  if (Skips(problem.ring)) return NoRings();
  const bool from_file = StartsFromFile();
  const bool only_gatherable = starts_.list().empty() && !from_file &&
                               kind != Set::KIND_ALL &&
                               kind != Set::KIND_TOWER_FREE;
  const ServedStrategy best = backend_.StrategyFor(call_, Synchronous(problem));
  const auto offer = [&](const Configuration& configuration) -> absl::Status {
    if (from_file &&
        !rules::ClaimsStart(*rule_set(), ConfigClass::Of(configuration))) {
      return absl::OkStatus();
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
                   Listed(problem.ring));
  for (const Configuration& start : listed) RETURN_IF_ERROR(offer(start));
  return absl::OkStatus();
}

}  // namespace ringsynth
