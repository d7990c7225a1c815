#pragma once

#include "common/pictures/shapes.h"
#include "common/pictures/storyboard.h"

namespace ringsynth::pictures {

// What a picture has had room for.
struct Detail {
  bool rings;   // Or graphs; or else it is a space-time diagram,
  bool robots;  // which may have only lines.
  bool captions;
};

// Explains the signs that the board uses, below what the drawing has.
void AddLegend(const Storyboard& board, Detail detail, Drawing& drawing);

}  // namespace ringsynth::pictures
