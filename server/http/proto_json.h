// Between protobuf's JSON and its binary form, for any message of the service.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "google/protobuf/descriptor.h"

namespace ringsynth::http {

// Unknown fields are refused, and the error names the field.
absl::StatusOr<std::string> BinaryFromJson(
    const google::protobuf::Descriptor& type, absl::string_view json);

// On one line.
absl::StatusOr<std::string> JsonFromBinary(
    const google::protobuf::Descriptor& type, const std::string& binary);

}  // namespace ringsynth::http
