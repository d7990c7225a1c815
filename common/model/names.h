// The words that users read and type. Parsing ignores case.
#pragma once

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/model/config_class.h"
#include "common/model/move.h"
#include "common/model/problem.h"

namespace ringsynth {

// On a ring or a lattice.
absl::string_view Name(Move move);
absl::string_view Name(Multiplicity multiplicity);
absl::string_view Name(Task task);
absl::string_view Name(Objective objective);
absl::string_view Name(Scheduler scheduler);
absl::string_view Name(Solvability solvability);
absl::string_view Name(Symmetry symmetry);

// On a ring.
absl::StatusOr<Move> ParseMove(absl::string_view text);
absl::StatusOr<Multiplicity> ParseMultiplicity(absl::string_view text);
absl::StatusOr<Task> ParseTask(absl::string_view text);
absl::StatusOr<Objective> ParseObjective(absl::string_view text);
absl::StatusOr<Scheduler> ParseScheduler(absl::string_view text);

// The index of `text` among `names`, or an error that lists them.
absl::StatusOr<int> ParseName(absl::string_view text,
                              absl::Span<const absl::string_view> names);

}  // namespace ringsynth
