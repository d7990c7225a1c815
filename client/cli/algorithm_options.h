// The operand and the options that name an algorithm, and --start.
#pragma once

#include "common/command_line/arguments.h"
#include "ringsynth/v1/verify.pb.h"

namespace ringsynth::cli {

Options AlgorithmOptions();

bool NamesAlgorithm(const Arguments& arguments);

// "-" is standard input.
absl::StatusOr<v1::AlgorithmFile> LoadAlgorithmFile(const std::string& path,
                                                    int64_t most_bytes);

// The file in the first operand, or the server's strategy if there is none.
absl::StatusOr<v1::Algorithm> ReadAlgorithm(const Arguments& arguments);

// On stderr, with or without --json.
void PrintWarnings(
    const google::protobuf::RepeatedPtrField<std::string>& warnings);

}  // namespace ringsynth::cli
