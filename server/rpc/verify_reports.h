// The verifier's reports as messages.
#pragma once

#include "common/wire/run_wire.h"
#include "ringsynth/v1/verify.pb.h"
#include "server/check/verifier.h"
#include "server/rules/syntax.h"

namespace ringsynth {

v1::Verdict ToWire(check::Report::Verdict verdict);
v1::VerifyReport::CostMismatch ToWire(const check::CostMismatch& mismatch);

// `set` is null unless the algorithm is a rule file.
v1::VerifyReport ToWire(const Problem& problem, const check::Report& report,
                        const rules::RuleSet* set);

// Widens the summary of some rings by the next one.
void AddRing(const v1::VerifyReport& ring, v1::VerifyReport& summary);

}  // namespace ringsynth
