// Cells as messages, and the grid that such messages make.
#pragma once

#include "common/sweep/grid.h"
#include "ringsynth/v1/files.pb.h"

namespace ringsynth::sweep {

// The cell that `synth` would make of a problem and its starts. Fails if they
// contradict each other.
absl::StatusOr<Cell> CellFor(v1::Problem problem);

// The place of a problem in a grid, with no cell yet. Fails if it has none.
absl::StatusOr<std::pair<Row, Column>> PlaceOf(const v1::Problem& problem);

// Sets all but the problem and the starts.
void Put(const Judgement& judgement, v1::Cell& message);

// Fails for cells that no one title covers, or that no server would send.
absl::StatusOr<Grid> GridOf(const v1::DrawRequest::Grid& message);

// Of one cell; 0 is the default.
absl::StatusOr<absl::Duration> BudgetOf(double seconds);

}  // namespace ringsynth::sweep
