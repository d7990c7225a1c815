#include "server/store/solution_file.h"

#include "server/store/arena_file.h"
#include "server/store/plan_file.h"
#include "server/store/rulebook_file.h"
#include "server/synth/synthesis.h"

namespace ringsynth {

std::string FileStem(const Problem& problem) {
  if (EngineOf(problem) == Engine::kGame) return StrategyId(problem);
  if (problem.by_observation())
    return absl::StrCat(problem.Key(), "-g", kGeneralRules);
  return absl::StrCat(problem.Key(), "-a", synth::kSearchRules);
}

std::string Encode(const Solution& solution) {
  if (const auto* book = dynamic_cast<const Rulebook*>(&solution))
    return EncodeRulebook(*book);
  const auto* plan = dynamic_cast<const synth::Plan*>(&solution);
  return plan ? EncodePlan(*plan)
              : EncodeArena(dynamic_cast<const SolvedGame&>(solution));
}

absl::StatusOr<SolutionPtr> Decode(absl::string_view bytes,
                                   std::shared_ptr<const void> owner) {
  if (IsRulebookFile(bytes)) return Shared(DecodeRulebook(bytes));
  return IsPlanFile(bytes) ? Shared(DecodePlan(bytes))
                           : Shared(DecodeArena(bytes, std::move(owner)));
}

absl::StatusOr<Problem> ProblemInFile(
    absl::FunctionRef<absl::StatusOr<std::string>(size_t)> read) {
  ASSIGN_OR_RETURN(std::string bytes, read(kArenaHeaderBytes));
  if (IsRulebookFile(bytes)) {
    ASSIGN_OR_RETURN(bytes, read(RulebookProblemBytes(bytes)));
    return ProblemInRulebook(bytes);
  }
  if (!IsPlanFile(bytes)) return ProblemInHeader(bytes);
  ASSIGN_OR_RETURN(bytes, read(PlanProblemBytes(bytes)));
  return ProblemInPlan(bytes);
}

}  // namespace ringsynth
