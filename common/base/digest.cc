#include "common/base/digest.h"

// Compiled in, so that programs that use the client library need no xxHash.
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "absl/strings/str_cat.h"

namespace ringsynth {

std::string Digest(absl::string_view bytes) {
  return absl::StrCat(
      absl::Hex(XXH64(bytes.data(), bytes.size(), 0), absl::kZeroPad16));
}

}  // namespace ringsynth
