// The bytes of a stored rulebook. docs/developers/store.md is the
// specification.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "server/engines/general/rulebook.h"

namespace ringsynth {

bool IsRulebookFile(absl::string_view first_bytes);

// The rulebook must be complete.
std::string EncodeRulebook(const Rulebook& book);

// How much of the file ProblemInRulebook reads, given its first 104 bytes.
size_t RulebookProblemBytes(absl::string_view first_bytes);

// Both fail with FAILED_PRECONDITION for a newer version of the format, and
// with DATA_LOSS for anything else that is wrong. Only the second checks it
// all.
absl::StatusOr<Problem> ProblemInRulebook(absl::string_view bytes);
absl::StatusOr<Rulebook> DecodeRulebook(absl::string_view bytes);

}  // namespace ringsynth
