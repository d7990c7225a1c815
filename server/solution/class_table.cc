#include "server/solution/class_table.h"

#include "common/base/status.h"

namespace ringsynth {

absl::StatusOr<Choice> ClassTable::In(
    const Configuration& configuration) const {
  Frame frame;
  absl::StatusOr<Choice> choice =
      InClass(ConfigClass::Of(configuration, &frame));
  if (choice.ok()) choice->decision = frame.Restore(choice->decision);
  return choice;
}

absl::StatusOr<Ruling> ClassTableAlgorithm::Decide(
    const Observation& seen) const {
  ASSIGN_OR_RETURN(const Choice choice, table_.In(LayOut(ring_, seen.Gaps())));
  return Ruling{{choice.decision[0]}};
}

}  // namespace ringsynth
