// Cells as messages, and the grid that such messages make.
#pragma once

#include "common/sweep/grid.h"
#include "ringsynth/v1/files.pb.h"

namespace ringsynth::sweep {

// Fails for a cell that no server would send.
absl::StatusOr<Judgement> JudgementIn(const v1::Cell& message);

// The place of a problem in a grid, with no cell yet. Fails if it has none.
absl::StatusOr<std::pair<Row, Column>> PlaceOf(const v1::Problem& problem);

// Sets what JudgementIn reads.
void Put(const Judgement& judgement, v1::Cell& message);

// Fails for cells that no one title covers, or that no server would send.
absl::StatusOr<Grid> GridOf(const v1::DrawRequest::Grid& message);

// Of one cell; 0 is the default.
absl::StatusOr<absl::Duration> BudgetOf(double seconds);
// The way back.
double SecondsOf(absl::Duration budget);

}  // namespace ringsynth::sweep
