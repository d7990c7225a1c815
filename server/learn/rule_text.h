// Merged rules as a file that people can read.
#pragma once

#include <string>
#include <vector>

#include "server/learn/region_search.h"

namespace ringsynth::learn {

// `start` lines for the tower-free classes that symmetry does not lose. They
// name what they leave out, so they mean the same under every sensor.
std::string TowerFreeStartLines(int robots);

// The rules in groups, the most used first, each with a label and a view that
// only it moves. `at_rest` is that of their Fit.
std::string RuleLines(const Regions& regions, const std::vector<Cube>& cubes,
                      const Bits& at_rest);

}  // namespace ringsynth::learn
