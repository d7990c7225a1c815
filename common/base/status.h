// Early returns for absl::Status, and the check for our own mistakes.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "common/base/reason.h"

#define RETURN_IF_ERROR(expression)                         \
  do {                                                      \
    if (absl::Status failed = (expression); !failed.ok()) { \
      return failed;                                        \
    }                                                       \
  } while (false)

#define RINGSYNTH_JOIN_TOKENS(a, b) a##b
#define RINGSYNTH_JOIN(a, b) RINGSYNTH_JOIN_TOKENS(a, b)
// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define RINGSYNTH_ASSIGN(result, target, expression)   \
  auto result = (expression);                          \
  if (!result.ok()) return std::move(result).status(); \
  target = *std::move(result)
// NOLINTEND(bugprone-macro-parentheses)
#define ASSIGN_OR_RETURN(target, expression) \
  RINGSYNTH_ASSIGN(RINGSYNTH_JOIN(result_, __LINE__), target, expression)

// Stays on in release builds: stopping is better than a wrong answer.
#define RINGSYNTH_CHECK(condition) \
  ((condition) ? void()            \
               : ringsynth::CheckFailed(#condition, __FILE__, __LINE__))

namespace ringsynth {

[[noreturn]] inline void CheckFailed(const char* condition, const char* file,
                                     int line) {
  std::fprintf(stderr, "%s:%d: check failed: %s\n", file, line, condition);
  std::abort();
}

template <typename... Pieces>
absl::Status BadInput(const Pieces&... pieces) {
  return absl::InvalidArgumentError(absl::StrCat(pieces...));
}

template <typename... Pieces>
absl::Status OverLimit(const Pieces&... pieces) {
  return absl::ResourceExhaustedError(absl::StrCat(pieces...));
}

// Says which field or file an error is about.
absl::Status In(absl::string_view place, const absl::Status& status);

template <typename T>
absl::StatusOr<T> In(absl::string_view place, absl::StatusOr<T> result) {
  if (result.ok()) return result;
  return In(place, result.status());
}

}  // namespace ringsynth
