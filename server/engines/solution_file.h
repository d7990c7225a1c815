// Which file format keeps a solution.
#pragma once

#include <memory>
#include <string>

#include "absl/functional/function_ref.h"
#include "server/solution/solution.h"

namespace ringsynth {

// Names the problem and the rules by which it is solved.
std::string FileStem(const SolutionKey& key);

// These two fail as DecodeGame does.
absl::StatusOr<SolutionPtr> Decode(absl::string_view bytes,
                                   std::shared_ptr<const void> owner);
// `read` gives that many bytes from the start of the file, or all that it has.
absl::StatusOr<SolutionKey> KeyInFile(
    absl::FunctionRef<absl::StatusOr<std::string>(size_t)> read);

}  // namespace ringsynth
