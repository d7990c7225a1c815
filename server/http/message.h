// What the rest of this folder sees of the HTTP library.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "absl/strings/numbers.h"
#include "absl/strings/string_view.h"

namespace ringsynth::http {

using Headers = std::map<std::string, std::string>;

// All but its body.
struct Request {
  // Empty if there is none. `name` is in lower case.
  absl::string_view Header(const std::string& name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? absl::string_view() : found->second;
  }

  // Of the body; 0 if it comes in chunks.
  uint64_t DeclaredBytes() const {
    uint64_t bytes = 0;
    return absl::SimpleAtoi(Header("content-length"), &bytes) ? bytes : 0;
  }

  std::string method;
  std::string path;
  Headers headers;  // The values of a repeated one are joined by commas.
};

struct Response {
  unsigned status = 200;
  Headers headers;
  std::string body;
  // If set, it waits for each further piece of the body, and gives "" at the
  // end.
  std::function<std::string()> more;
};

}  // namespace ringsynth::http
