#pragma once

#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "google/protobuf/descriptor.h"

namespace ringsynth::http {

// Checks the syntax, the names of the fields, and where objects and lists
// stand. Protobuf's parser guesses instead: it skips a null in a list, flattens
// lists of lists, and merges a field that is given twice.
absl::Status CheckShape(const google::protobuf::Descriptor& type,
                        absl::string_view json);

// What one value of the field must be: "an object", "of type int32".
std::string ValuesOf(const google::protobuf::FieldDescriptor& field);

}  // namespace ringsynth::http
