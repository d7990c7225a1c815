#include "server/engines/solution_file.h"

#include "server/engines/async/plan_file.h"
#include "server/engines/exact/game_file.h"
#include "server/engines/general/rulebook_file.h"

namespace ringsynth {

std::string FileStem(const SolutionKey& key) {
  if (key.engine == Engine::kExact) return ExactId(key.problem);
  if (key.engine == Engine::kGeneral)
    return absl::StrCat(key.Text(), "-g", kGeneralRules);
  return absl::StrCat(key.Text(), "-a", search::async::kSearchRules);
}

absl::StatusOr<SolutionPtr> Decode(absl::string_view bytes,
                                   std::shared_ptr<const void> owner) {
  if (IsRulebookFile(bytes)) return Shared(DecodeRulebook(bytes));
  return IsPlanFile(bytes) ? Shared(DecodePlan(bytes))
                           : Shared(DecodeGame(bytes, std::move(owner)));
}

absl::StatusOr<SolutionKey> KeyInFile(
    absl::FunctionRef<absl::StatusOr<std::string>(size_t)> read) {
  ASSIGN_OR_RETURN(std::string bytes, read(kGameHeaderBytes));
  SolutionKey key;
  if (IsRulebookFile(bytes)) {
    key.engine = Engine::kGeneral;
    ASSIGN_OR_RETURN(bytes, read(RulebookProblemBytes(bytes)));
    ASSIGN_OR_RETURN(key.problem, ProblemInRulebook(bytes));
  } else if (IsPlanFile(bytes)) {
    key.engine = Engine::kAsync;
    ASSIGN_OR_RETURN(bytes, read(PlanProblemBytes(bytes)));
    ASSIGN_OR_RETURN(key.problem, ProblemInPlan(bytes));
  } else {
    ASSIGN_OR_RETURN(key.problem, ProblemInHeader(bytes));
  }
  return key;
}

}  // namespace ringsynth
