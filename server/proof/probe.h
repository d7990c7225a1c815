// Runs a rule file on one configuration, and notes the facts that the outcome
// rests on. They describe a cell round that configuration.
#pragma once

#include <optional>
#include <vector>

#include "server/proof/cell.h"
#include "server/rules/syntax.h"

namespace ringsynth::proof {

struct Probed {
  Cell cell;
  std::vector<Literal> asked;  // Beyond what was known, in order.
  bool start = false;
  bool unclear = false;  // Some rule names no direction.
};

// `gaps` is the name of a class, and meets `known`. So is all of the cell.
Probed Probe(const rules::RuleSet& set, const Model& model, const Vector& gaps,
             Facts known);

// For a robot that counts so many on each node, the gaps that `rule` speaks of:
// an index into `counts` for the gap after that node, or -1 inside a tower.
// Empty if the rule cannot match.
std::optional<std::vector<int>> PatternGaps(const rules::Rule& rule,
                                            const std::vector<int>& counts);

}  // namespace ringsynth::proof
