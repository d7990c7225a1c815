#pragma once

#include <array>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace ringsynth {

// Each role may do all that the weaker ones may.
enum class Role {
  kQuery,  // Ask, but start only bounded work.
  kSolve,  // Start solves and jobs.
  kAdmin,  // Evict.
};

absl::string_view Name(Role role);

// PERMISSION_DENIED unless `role` is at least `needed` for `action`.
absl::Status Require(Role role, Role needed, absl::string_view action);

struct Caller {
  Role role;
  std::string name;  // Of its token; empty if that has none.
};

// Who may call. Until tokens are set, everyone is an admin. Thread-safe.
class Access {
 public:
  // Lines of "role token [name=NAME]". An error names the line, but nothing on
  // it, and keeps the old tokens.
  absl::Status SetTokens(absl::string_view file_content);

  // From the value of the `authorization` header; empty if there is none.
  absl::StatusOr<Caller> CallerOf(absl::string_view authorization) const;

 private:
  // Comparing digests hides a token's length too, and keeps no secret around.
  struct Token {
    std::array<unsigned char, 32> digest;
    Caller caller;
  };

  mutable std::mutex mutex_;
  std::optional<std::vector<Token>> tokens_;
};

}  // namespace ringsynth
