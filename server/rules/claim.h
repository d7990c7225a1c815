// From where a rule file claims to gather: its `nodes` and `start` lines.
#pragma once

#include "common/ring/config_class.h"
#include "server/rules/syntax.h"

namespace ringsynth::rules {

bool ClaimsRing(const RuleSet& set, Ring ring);

// Whether the file has any `start` line.
bool StatesStarts(const RuleSet& set);

// The gathered class is always a start, and a periodic or edge-edge one never.
bool ClaimsStart(const RuleSet& set, const ConfigClass& of);

}  // namespace ringsynth::rules
