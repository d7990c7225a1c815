// A user's file of any kind, from its bytes.
#pragma once

#include <cstdint>
#include <string>
#include <variant>

#include "server/rules/syntax.h"
#include "server/rules/table.h"

namespace ringsynth::rules {

inline constexpr int64_t kMaxFileBytes = 128 << 20;

using AlgorithmFile = std::variant<RuleSet, Table>;

// Fails for a file of more than kMaxFileBytes.
absl::Status CheckFileSize(int64_t bytes);

// Fails for more than kMaxAlgorithmRobots.
absl::Status CheckAlgorithmRobots(Ring ring);

// The content tells the format; the name's extension only settles which error
// a broken file gets. Rules must be for the ring's robots, and a table for the
// very ring.
absl::StatusOr<AlgorithmFile> ReadAlgorithmFile(absl::string_view name,
                                                std::string bytes, Ring ring,
                                                const Limits& limits = {});

}  // namespace ringsynth::rules
