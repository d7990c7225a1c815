// A storyboard in each format. Whatever its text holds stays text.
#pragma once

#include <string>

#include "client/pictures/storyboard.h"

namespace ringsynth::pictures {

// A line a scene, without colour or control characters.
std::string ToTerminal(const Storyboard& board);

// A sheet of rings on a background of its own.
std::string ToSvg(const Storyboard& board);

// The same sheet as a tikzpicture, which needs no TikZ library.
std::string ToTikz(const Storyboard& board);

// A page that steps through the scenes, and loads nothing.
std::string ToHtml(const Storyboard& board);

}  // namespace ringsynth::pictures
