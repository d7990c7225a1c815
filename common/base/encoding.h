// The bytes of a user's file, as text.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace ringsynth {

struct DecodedText {
  // UTF-8 with no byte-order mark, in which only '\n' ends a line.
  std::string text;
  // Empty if all the bytes are text. Else what is wrong, and where in `text`.
  std::string fault;
  size_t fault_offset = 0;
  bool guessed = false;  // It was taken for Windows-1252.
};

// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and takes
// any other text for Windows-1252. `name` is for messages only.
absl::StatusOr<DecodedText> DecodeText(absl::string_view name,
                                       std::string bytes);

}  // namespace ringsynth
