// From where a rule file claims to do its task: its `graph`, `nodes` and
// `start` lines.
#pragma once

#include "common/base/budget.h"
#include "common/model/config_class.h"
#include "common/model/placement.h"
#include "server/rules/syntax.h"

namespace ringsynth::rules {

// `graph` is the one that the ring's nodes form.
bool ClaimsRing(const RuleSet& set, Ring ring, const Graph& graph = {});

// Whether some `start` line has a pattern, or names nodes.
bool HasStartPatterns(const RuleSet& set);

// Whether the file has any `start` line.
bool StatesStarts(const RuleSet& set);

// In the paper's model. The gathered class is always a start, and a periodic or
// edge-edge one never.
bool ClaimsStart(const RuleSet& set, const ConfigClass& of);

// In any other, where the lines mean just what they say.
bool ClaimsStart(const RuleSet& set, Ring ring, const Placement& start);

// Those starts, each once by its name, if some `start` line has a pattern. It
// does not go through all classes, so the ring may be large.
absl::StatusOr<std::vector<Placement>> StatedStarts(const RuleSet& set,
                                                    Ring ring,
                                                    const Model& model,
                                                    const Limits& limits);

}  // namespace ringsynth::rules
