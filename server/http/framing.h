// How messages and errors stand in a body. The first two forms are those of the
// Connect protocol: https://connectrpc.com/docs/protocol.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/http/message.h"

namespace ringsynth::http {

enum class Framing {
  kBare,       // One message, or an error.
  kEnvelopes,  // Each has flags and a length, and the last holds the status.
  kLines,      // A line each, and the last holds the status.
};

// The payload of a status that holds its ErrorDetail.
inline constexpr char kDetailJson[] = "ringsynth/detail-json";

absl::string_view ContentType(Framing framing);

// The JSON texts in a request's body.
absl::StatusOr<std::vector<absl::string_view>> SplitBody(
    Framing framing, absl::string_view body);

std::string FrameMessage(Framing framing, absl::string_view json);
// An envelope that only shows a proxy that the call is alive.
std::string Heartbeat();
std::string FrameEnd(Framing framing, const absl::Status& status);

// For a call that ends before its first message.
Response EndResponse(Framing framing, const absl::Status& status);

// A bare error. `http_status` overrides the one that its code stands for.
Response ErrorResponse(const absl::Status& status, unsigned http_status = 0);
Response WrongMethod(const Request& request, const std::string& allowed);

}  // namespace ringsynth::http
