// Ring types to messages and back. Reading checks; writing cannot fail.
#pragma once

#include "absl/status/statusor.h"
#include "common/ring/config_class.h"
#include "common/ring/problem.h"
#include "common/ring/view.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth {

v1::Move ToWire(Move move);
v1::Objective ToWire(Objective objective);
v1::Scheduler ToWire(Scheduler scheduler);
v1::Symmetry ToWire(Symmetry symmetry);
v1::Problem ToWire(const Problem& problem);

absl::StatusOr<Move> FromWire(v1::Move move);
absl::StatusOr<Objective> FromWire(v1::Objective objective);
absl::StatusOr<Scheduler> FromWire(v1::Scheduler scheduler);
absl::StatusOr<Symmetry> FromWire(v1::Symmetry symmetry);
absl::StatusOr<Problem> FromWire(const v1::Problem& problem);
absl::StatusOr<StartSet> FromWire(Ring ring, const v1::StartSet& starts);
absl::StatusOr<View> FromWire(Ring ring, const v1::View& view);
absl::StatusOr<Configuration> FromWire(Ring ring,
                                       const v1::Configuration& configuration);

// The list as it was written.
absl::StatusOr<std::vector<Configuration>> ListedIn(Ring ring,
                                                    const v1::StartSet& starts);

}  // namespace ringsynth
