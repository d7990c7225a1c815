// Z3 in a process of its own.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "common/base/budget.h"

namespace ringsynth::proof {

// The ringsynth-z3 beside the running program.
std::filesystem::path Z3Program();

// The memory is that of Z3's address space, and of a finite search. They never
// run together.
struct Resources : Limits {
  std::filesystem::path z3 = Z3Program();
};

// What Z3 prints for a script. Fails with CANCELLED if stopped, and with
// RESOURCE_EXHAUSTED if Z3 dies. The process is gone when this returns.
absl::StatusOr<std::string> RunZ3(absl::string_view script,
                                  const Resources& limits);

// The values of integer constants in a model of `assertions`, or none if they
// are unsatisfiable. No other answer of Z3's counts: it is RESOURCE_EXHAUSTED.
absl::StatusOr<std::optional<std::vector<std::string>>> FindModel(
    absl::string_view assertions, const std::vector<std::string>& constants,
    const Resources& limits);

// The same for each of `cases` in turn, all in one process.
absl::StatusOr<std::vector<std::optional<std::vector<std::string>>>> FindModels(
    absl::string_view assertions, const std::vector<std::string>& cases,
    const std::vector<std::string>& constants, const Resources& limits);

}  // namespace ringsynth::proof
