// Keeps other sites' pages from using a visitor's browser to reach the server.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/types/span.h"
#include "server/http/message.h"

namespace ringsynth::http {

// Reads "lab.example.org,ringsynth".
absl::StatusOr<std::vector<std::string>> ParseHostNames(absl::string_view text);

// PERMISSION_DENIED unless the request is for localhost, for an address in
// numbers or for one of `names`, and comes from our own page or from none.
absl::Status CheckOrigin(const Request& request,
                         absl::Span<const std::string> names);

}  // namespace ringsynth::http
