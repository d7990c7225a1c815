// Asks the cells of a grid, several at once.
#pragma once

#include <functional>

#include "common/sweep/grid.h"
#include "ringsynth/client.h"

namespace ringsynth::sweep {

// Of the cells in reading order, the `index`th and then every `count`th.
struct Part {
  int index = 1;
  int count = 1;
  bool given = false;  // Its cells are to be collected from the cache.
};

// Gets each cell of the part once it has its judgement, one at a time.
using Watcher = std::function<void(const Row& row, const Column& column,
                                   const Judgement& judgement, int64_t done,
                                   int64_t total)>;

// Gives each cell of the part a judgement, and leaves the others without one.
// Each client has one call open at a time. Fails only if no server answered at
// all, or if every cell that was asked contradicts itself.
absl::Status Fill(Grid& grid, Part part, bool cached_only,
                  absl::Span<const Client> clients, const Watcher& watcher);

}  // namespace ringsynth::sweep
