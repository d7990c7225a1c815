#include "server/rpc/algorithm_requests.h"

#include "common/wire/wire.h"

namespace ringsynth {

absl::Status CheckBeforeFile(const v1::Problem& problem) {
  RETURN_IF_ERROR(ModelOptionsIn(problem).status());
  ASSIGN_OR_RETURN(
      const Ring ring,
      Ring::Of(problem.robots() == 0 ? 1 : problem.robots(), problem.nodes()));
  return rules::CheckAlgorithmRobots(ring);
}

absl::StatusOr<FileAndProblem> FileAndProblem::Read(v1::AlgorithmFile& file,
                                                    const v1::Problem& problem,
                                                    const Limits& limits) {
  if (problem.method() != v1::METHOD_UNSPECIFIED)
    return BadInput("a method finds a strategy, so it does not go with a file");
  if (problem.any_start() || problem.last_nodes() != 0) {
    return BadInput(
        "any start, and one algorithm for several rings, are for synthesis; "
        "they do not go with a file");
  }
  ASSIGN_OR_RETURN(const ModelOptions asked, ModelOptionsIn(problem));
  ASSIGN_OR_RETURN(const Objective objective, FromWire(problem.objective()));
  ASSIGN_OR_RETURN(rules::AlgorithmFile read,
                   rules::AlgorithmFile::Read(
                       file.name(), std::move(*file.mutable_content()),
                       {problem.robots(), problem.nodes(), asked}, limits));
  ASSIGN_OR_RETURN(Problem whole, Problem::Of({read.robots(), problem.nodes()},
                                              read.model(), objective));
  // They are only a default for the starts here, but a report repeats them.
  if (problem.has_starts() && whole.model == Model{Scheduler::kAsync})
    RETURN_IF_ERROR(ReadStarts(problem.starts(), whole));
  return FileAndProblem{std::move(read), std::move(whole)};
}

absl::StatusOr<Verification::Subject> SynthesizedSubject(
    const v1::Algorithm::Synthesized& synthesized, const Problem& problem) {
  v1::Problem served = ToWire(problem);
  if (synthesized.scheduler() != v1::SCHEDULER_UNSPECIFIED)
    served.set_scheduler(synthesized.scheduler());
  Problem bare = problem;
  ASSIGN_OR_RETURN(bare.model.scheduler,
                   In("algorithm.synthesized", FromWire(served.scheduler())));
  if (bare.model.scheduler != Scheduler::kAsync && !bare.by_observation())
    served.clear_starts();
  ASSIGN_OR_RETURN(Problem parsed,
                   In("algorithm.synthesized",
                      ServedProblem(served, synthesized.strategy_id())));
  return Verification::Subject{nullptr, std::move(parsed),
                               synthesized.strategy_id()};
}

absl::StatusOr<StartChoice> ReadStartChoice(const Problem& problem,
                                            const v1::StartSet& starts,
                                            bool only_claimed) {
  StartChoice choice{.only_claimed = only_claimed};
  ASSIGN_OR_RETURN(choice.kind, KindOf(starts));
  ASSIGN_OR_RETURN(choice.listed,
                   ListedIn(problem.ring, problem.model, starts));
  return choice;
}

}  // namespace ringsynth
