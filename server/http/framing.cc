#include "server/http/framing.h"

#include "absl/strings/ascii.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "nlohmann/json.hpp"

namespace ringsynth::http {
namespace {

constexpr size_t kEnvelopeHead = 5;
constexpr char kEndOfStream = 2;
constexpr char kHeartbeat = 4;
// All are translated before the call begins, so no gate bounds that work.
constexpr size_t kMostMessages = 10'000;

unsigned HttpStatusOf(absl::StatusCode code) {
  using enum absl::StatusCode;
  static const std::map<absl::StatusCode, unsigned> statuses = {
      {kOk, 200},
      {kInvalidArgument, 400},
      {kFailedPrecondition, 400},
      {kOutOfRange, 400},
      {kUnauthenticated, 401},
      {kPermissionDenied, 403},
      {kNotFound, 404},
      {kAlreadyExists, 409},
      {kAborted, 409},
      {kResourceExhausted, 429},
      {kCancelled, 499},
      {kUnimplemented, 501},
      {kUnavailable, 503},
      {kDeadlineExceeded, 504}};
  const auto found = statuses.find(code);
  return found == statuses.end() ? 500 : found->second;
}

std::string StatusJson(const absl::Status& status) {
  nlohmann::json json = {
      {"code",
       absl::IsCancelled(status)
           ? "canceled"
           : absl::AsciiStrToLower(absl::StatusCodeToString(status.code()))}};
  if (!status.ok()) json["message"] = std::string(status.message());
  if (const auto detail = status.GetPayload(kDetailJson))
    json["detail"] = nlohmann::json::parse(std::string(*detail));
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string Envelope(char flags, absl::string_view json) {
  std::string envelope(1, flags);
  for (const int shift : {24, 16, 8, 0}) {
    envelope += static_cast<char>(json.size() >> shift);
  }
  return envelope.append(json.data(), json.size());
}

absl::StatusOr<absl::string_view> TakeEnvelope(absl::string_view& body) {
  if (body[0] != 0) {
    return BadInput("an envelope begins with the byte ",
                    static_cast<uint8_t>(body[0]),
                    ", not 0; for JSON with no envelope, send the Content-Type "
                    "application/json");
  }
  size_t size = 0;
  for (const char byte : body.substr(1, kEnvelopeHead - 1)) {
    size = size << 8 | static_cast<uint8_t>(byte);
  }
  if (body.size() < kEnvelopeHead + size) {
    return BadInput("the body ends inside an envelope");
  }
  const absl::string_view json = body.substr(kEnvelopeHead, size);
  body.remove_prefix(kEnvelopeHead + size);
  return json;
}

// Up to the brace that closes the first, so that an object may span lines. What
// is not an object is taken too, for the parser to say what is wrong with it.
absl::string_view TakeObject(absl::string_view& body) {
  size_t end = 0;
  int depth = 0;
  for (bool quoted = false; end < body.size();) {
    const char next = body[end++];
    if (next == '"') {
      quoted = !quoted;
    } else if (quoted) {
      end += next == '\\';
    } else if (next == '{') {
      ++depth;
    } else if (next == '}' && --depth == 0) {
      break;
    }
  }
  const absl::string_view json = body.substr(0, end);
  body = absl::StripLeadingAsciiWhitespace(body.substr(json.size()));
  return json;
}

}  // namespace

absl::string_view ContentType(Framing framing) {
  switch (framing) {
    case Framing::kBare:
      return "application/json";
    case Framing::kEnvelopes:
      return "application/connect+json";
    case Framing::kLines:
      return "application/x-ndjson";
  }
  std::abort();
}

absl::StatusOr<std::vector<absl::string_view>> SplitBody(
    Framing framing, absl::string_view body) {
  if (framing != Framing::kEnvelopes) {
    // Some editors begin a file with a byte order mark.
    body = absl::StripAsciiWhitespace(absl::StripPrefix(body, "\ufeff"));
    if (body.empty()) body = "{}";
  }
  std::vector<absl::string_view> texts;
  while (!body.empty()) {
    if (texts.size() == kMostMessages) {
      return OverLimit("the body has more than ", FormatCount(kMostMessages),
                       " messages");
    }
    ASSIGN_OR_RETURN(texts.emplace_back(), framing == Framing::kEnvelopes
                                               ? TakeEnvelope(body)
                                               : TakeObject(body));
  }
  return texts;
}

std::string FrameMessage(Framing framing, absl::string_view json) {
  switch (framing) {
    case Framing::kBare:
      return absl::StrCat(json, "\n");
    case Framing::kEnvelopes:
      return Envelope(0, json);
    case Framing::kLines:
      return absl::StrCat(R"({"result":)", json, "}\n");
  }
  std::abort();
}

std::string Heartbeat() { return Envelope(kHeartbeat, "{}"); }

std::string FrameEnd(Framing framing, const absl::Status& status) {
  const std::string json = StatusJson(status);
  switch (framing) {
    case Framing::kBare:
      return json + "\n";
    case Framing::kEnvelopes:
      return Envelope(kEndOfStream,
                      status.ok() ? "{}" : R"({"error":)" + json + "}");
    case Framing::kLines:
      return R"({"status":)" + json + "}\n";
  }
  std::abort();
}

Response EndResponse(Framing framing, const absl::Status& status) {
  Response response{
      .status =
          framing == Framing::kEnvelopes ? 200 : HttpStatusOf(status.code()),
      .headers = {{"Content-Type", std::string(ContentType(framing))}},
      .body = FrameEnd(framing, status)};
  if (response.status == 401) response.headers["WWW-Authenticate"] = "Bearer";
  return response;
}

Response ErrorResponse(const absl::Status& status, unsigned http_status) {
  Response response = EndResponse(Framing::kBare, status);
  if (http_status != 0) response.status = http_status;
  return response;
}

Response WrongMethod(const Request& request, const std::string& allowed) {
  Response response =
      ErrorResponse(BadInput(Quoted(request.path), " takes ", allowed, ", not ",
                             Quoted(request.method)),
                    405);
  response.headers["Allow"] = allowed;
  return response;
}

}  // namespace ringsynth::http
