#include "server/solution/strategy.h"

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
  return absl::StrCat(problem.Key(), "-s", kStrategyRules);
}

}  // namespace ringsynth
