// The quick part of the local search: it follows only the decisions that can
// achieve a class's lower bound.
#pragma once

#include <cstdint>

#include "absl/container/node_hash_map.h"
#include "common/base/budget.h"
#include "server/engines/exact/expansion.h"

namespace ringsynth {

// By the rep() of an open class.
using Picks = absl::node_hash_map<Configuration, Pick>;

// The choices in `of` and in the open classes that it leads to, if they all
// cost their OpenBound. Empty if that is not shown within the limit, or if
// stopped. The work in a class depends on that class alone, so a successor
// takes less.
Picks Descend(const Problem& problem, const ConfigClass& of, int64_t work_limit,
              const StopCheck& stop);

}  // namespace ringsynth
