// What Render hands to each format.
#pragma once

#include <string>

#include "common/pictures/options.h"
#include "common/pictures/shapes.h"
#include "common/pictures/storyboard.h"

namespace ringsynth::pictures {

// Of those that fit a terminal.
size_t MostTerminalScenes(const Graph& graph);

// These two show every scene of the board.
std::string ToTerminal(const Storyboard& board, const Options& options);
std::string ToHtml(const Storyboard& board, const Options& options);

absl::StatusOr<std::string> ToTikz(const Drawing& sheet);
std::string EscapeTex(absl::string_view text);

}  // namespace ringsynth::pictures
