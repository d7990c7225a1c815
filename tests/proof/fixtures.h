// What the tests of proofs share.
#pragma once

#include <string>

#include "server/proof/z3_process.h"
#include "server/rules/parser.h"
#include "tests/support/support.h"

namespace ringsynth::proof {

inline Resources TestLimits() { return {{}, RINGSYNTH_Z3}; }

inline absl::StatusOr<rules::RuleSet> TryRules(const std::string& text) {
  return rules::ParseRules(rules::Source::Decode("test", text).value());
}

inline rules::RuleSet Rules(const std::string& text) {
  return TryRules(text).value();
}

inline std::string Example(const std::string& name) {
  return ReadWhole(SourcePath("client/examples/rules/" + name + ".rules"));
}

}  // namespace ringsynth::proof
