// The values of the API's enums, as users read them.
#pragma once

#include <string>

#include "google/protobuf/descriptor.h"
#include "google/protobuf/generated_enum_reflection.h"

namespace ringsynth {

// "node-edge" for SYMMETRY_NODE_EDGE.
std::string Word(const google::protobuf::EnumDescriptor& type, int number);

template <typename Enum>
std::string Word(Enum value) {
  return Word(*google::protobuf::GetEnumDescriptor<Enum>(), value);
}

}  // namespace ringsynth
