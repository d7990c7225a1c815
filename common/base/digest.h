#pragma once

#include <string>

#include "absl/strings/string_view.h"

namespace ringsynth {

// XXH64 as 16 hexadecimal digits: the same on every machine and in every
// version. It tells contents apart, and is no defence against forgery.
std::string Digest(absl::string_view bytes);

}  // namespace ringsynth
