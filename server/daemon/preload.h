#pragma once

#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "server/solution/key.h"

namespace ringsynth {

// Reads "k3-n10,k4-n5..9-ssync,k4-n9-fsync-rounds". A model is written as
// in Problem::Key().
absl::StatusOr<std::vector<SolutionKey>> ParsePreload(absl::string_view text);

}  // namespace ringsynth
