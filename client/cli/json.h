#pragma once

#include <string>

#include "absl/strings/string_view.h"
#include "absl/types/span.h"
#include "google/protobuf/message.h"

namespace ringsynth::cli {

// One line, with every field under its .proto name. Unlike Protobuf's own
// mapping, 64-bit numbers are numbers, what is unset is null, and an enum is
// its Word. Fields with the names in `unset` are null, at any depth.
std::string ToJson(const google::protobuf::Message& message,
                   absl::Span<const absl::string_view> unset = {});

}  // namespace ringsynth::cli
