#pragma once

#include "client/pictures/shapes.h"
#include "client/pictures/storyboard.h"

namespace ringsynth::pictures {

// The title, rows of panels with their captions, and the ending. A long run is
// abridged to what fits a page.
Drawing LayOutSheet(const Storyboard& board, int most_columns, int most_rows);

}  // namespace ringsynth::pictures
