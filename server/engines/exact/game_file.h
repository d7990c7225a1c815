// The bytes of a stored game. docs/developers/store.md is the specification.
#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "server/engines/exact/solved_game.h"

namespace ringsynth {

inline constexpr size_t kGameHeaderBytes = 104;

std::string EncodeGame(const SolvedGame& game);

// From the header alone. Fails with FAILED_PRECONDITION for a newer version of
// the format, and with DATA_LOSS for anything else that is wrong.
absl::StatusOr<Problem> ProblemInHeader(absl::string_view bytes);

// Checks all of it, and fails in the same ways. The game points into `bytes`,
// which must be 8-aligned and live as long as `owner`.
absl::StatusOr<SolvedGame> DecodeGame(absl::string_view bytes,
                                      std::shared_ptr<const void> owner);

}  // namespace ringsynth
