#include "server/game/strategy.h"

#include "absl/strings/str_cat.h"

namespace ringsynth {

absl::StatusOr<Choice> Strategy::In(const Configuration& configuration) const {
  Frame frame;
  absl::StatusOr<Choice> choice =
      InClass(ConfigClass::Of(configuration, &frame));
  if (choice.ok()) choice->decision = frame.Restore(choice->decision);
  return choice;
}

std::string StrategyId(const Problem& problem) {
  // The suffix names the tie-breaking rules. A test holds them to a digest.
  return absl::StrCat(problem.Key(), "-s1");
}

}  // namespace ringsynth
