// The verifier's findings as messages.
#pragma once

#include "common/wire/run_wire.h"
#include "ringsynth/v1/verify.pb.h"
#include "server/serving/verified_rings.h"

namespace ringsynth {

v1::Verdict ToWire(check::Report::Verdict verdict);
v1::VerifyReport::CostMismatch ToWire(const check::CostMismatch& mismatch);

// `set` is the file's rules, if it has any.
v1::VerifyReport ToWire(const VerifiedRings& verified,
                        const rules::RuleSet* set);

}  // namespace ringsynth
