// Room for text, without knowing the reader's font.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/pictures/shapes.h"

namespace ringsynth::pictures {

inline constexpr double kLineHeight = 8.6;

// Removes the first character of well-formed UTF-8.
uint32_t TakeCharacter(absl::string_view& text);

// At kTextSize. It is enough for the widest common sans-serif font.
double TextWidth(absl::string_view text);

// Breaks at a space where it can, and never inside a character.
std::vector<std::string> Wrapped(absl::string_view text, double width);

}  // namespace ringsynth::pictures
