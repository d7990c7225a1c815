// A grid as text. docs/sweeps.md describes each format.
#pragma once

#include <string>

#include "client/sweep/grid.h"

namespace ringsynth::sweep {

// Tables of marks, with a key to those that occur.
std::string ToText(const Grid& grid);
std::string ToMarkdown(const Grid& grid);
// For \input. It needs no package.
std::string ToLatex(const Grid& grid);

// A record for each cell that has a finding.
std::string ToCsv(const Grid& grid);
std::string ToJson(const Grid& grid);

}  // namespace ringsynth::sweep
