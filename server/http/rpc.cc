#include "server/http/rpc.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/time/clock.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "server/http/proto_json.h"
#include "server/rpc/service.h"

namespace ringsynth::http {
namespace {

constexpr absl::string_view kCallPrefix = "/ringsynth.v1.RingSynth/";
constexpr absl::Duration kBetweenHeartbeats = absl::Seconds(1);

const google::protobuf::ServiceDescriptor& ServiceDescriptor() {
  static const auto* const service =
      google::protobuf::DescriptorPool::generated_pool()->FindServiceByName(
          "ringsynth.v1.RingSynth");
  return *service;
}

absl::Status NoSuchMethod(absl::string_view name) {
  std::vector<absl::string_view> names(ServiceDescriptor().method_count());
  for (int i = 0; i < names.size(); ++i) {
    names[i] = ServiceDescriptor().method(i)->name();
  }
  return absl::UnimplementedError(
      absl::StrCat(Quoted(name), " is not a method", DidYouMean(name, names)));
}

// gRPC aborts on any other metadata. A token that is known has nothing else.
std::string PrintableAscii(absl::string_view text) {
  std::string printable(text);
  std::ranges::replace_if(
      printable, [](char c) { return !absl::ascii_isprint(c); }, ' ');
  return printable;
}

absl::Status Stopping() {
  return absl::UnavailableError("the server is stopping");
}

}  // namespace

bool IsCallPath(absl::string_view path) {
  return absl::StartsWith(path, kCallPrefix);
}

std::variant<Rpc::Target, Response> Rpc::TargetOf(const Request& request) {
  const std::string name = request.path.substr(kCallPrefix.size());
  const auto* method = ServiceDescriptor().FindMethodByName(name);
  if (method == nullptr) return ErrorResponse(NoSuchMethod(name), 404);
  if (request.method != "POST") return WrongMethod(request, "POST");
  const absl::string_view header = request.Header("content-type");
  const std::string type = absl::AsciiStrToLower(
      absl::StripAsciiWhitespace(header.substr(0, header.find(';'))));
  if (type == ContentType(Framing::kEnvelopes)) {
    return Target{method, Framing::kEnvelopes};
  }
  if (type == ContentType(Framing::kBare)) {
    const bool streams =
        method->client_streaming() || method->server_streaming();
    return Target{method, streams ? Framing::kLines : Framing::kBare};
  }
  // Another site's form can send other types without the browser asking us.
  return ErrorResponse(
      BadInput("the Content-Type is ", Quoted(header),
               "; it must be application/json or application/connect+json, so "
               "set a Connect client to JSON (useBinaryFormat: false)"),
      415);
}

Rpc::Rpc(const Gateway& gateway, const std::atomic<Stage>& stage,
         Connection& connection, const Request& request, Target target)
    : gateway_(gateway),
      stage_(stage),
      connection_(connection),
      request_(request),
      target_(target),
      record_{.method = target.method->name()} {
  record_.status = ReadHead();
  if (!refused()) connection_.Begin(Connection::Phase::kSending);
}

absl::Status Rpc::ReadHead() {
  // The service checks it again. Here it keeps strangers from filling memory.
  ASSIGN_OR_RETURN(const Caller caller,
                   gateway_.access.CallerOf(request_.Header("authorization")));
  record_.token_name = caller.name;
  if (stage_ != Stage::kServing) return Stopping();
  for (const char* name : {"content-encoding", "connect-content-encoding"}) {
    const absl::string_view coding = request_.Header(name);
    if (!coding.empty() && !absl::EqualsIgnoreCase(coding, "identity")) {
      return absl::UnimplementedError(absl::StrCat(
          name, " is ", Quoted(coding), "; only identity is supported"));
    }
  }
  if (request_.headers.contains("connect-timeout-ms")) {
    ASSIGN_OR_RETURN(const int64_t milliseconds,
                     In("Connect-Timeout-Ms",
                        ParseInteger(request_.Header("connect-timeout-ms"), 1,
                                     9'999'999'999)));
    deadline_ = absl::Now() + absl::Milliseconds(milliseconds);
  }
  return CheckSize(request_.DeclaredBytes());
}

absl::Status Rpc::CheckSize(uint64_t bytes) const {
  if (bytes <= gateway_.max_body_bytes) return absl::OkStatus();
  return OverLimit("the request is larger than ",
                   FormatBytes(gateway_.max_body_bytes),
                   " (--max-message-size)");
}

void Rpc::Take(absl::string_view piece) {
  record_.status.Update(CheckSize(body_.size() + piece.size()));
  if (!refused()) body_.append(piece.data(), piece.size());
}

absl::Status Rpc::Forward() {
  const std::string body = std::move(body_);
  ASSIGN_OR_RETURN(const auto texts, SplitBody(target_.framing, body));
  std::vector<std::string> messages;
  for (const absl::string_view text : texts) {
    absl::StatusOr<std::string> message =
        BinaryFromJson(*target_.method->input_type(), text);
    if (!message.ok() && texts.size() > 1) {
      return In(absl::StrCat("message ", messages.size() + 1),
                message.status());
    }
    ASSIGN_OR_RETURN(messages.emplace_back(), std::move(message));
  }
  if (!target_.method->client_streaming() && messages.size() != 1) {
    return BadInput(record_.method, " takes one message, not ",
                    messages.size());
  }
  RETURN_IF_ERROR(StillWanted());
  relay_.emplace(
      gateway_.channel,
      Relay::Order{
          .path = request_.path,
          .metadata = {{"authorization",
                        PrintableAscii(request_.Header("authorization"))},
                       {kForwardedPeer, PrintableAscii(connection_.peer())}},
          .deadline = deadline_,
          .messages = std::move(messages),
          .still_wanted = [this] { return StillWanted(); }});
  return absl::OkStatus();
}

absl::Status Rpc::StillWanted() const {
  if (stage_ == Stage::kStopping) return Stopping();
  return connection_.closed()
             ? absl::CancelledError("the client closed the connection")
             : absl::OkStatus();
}

std::string Rpc::NextMessage() {
  if (refused()) return "";
  connection_.Begin(Connection::Phase::kWorking);
  std::string framed;
  if (const std::optional<std::string> binary = relay_->Next()) {
    const absl::StatusOr<std::string> json =
        JsonFromBinary(*target_.method->output_type(), *binary);
    record_.status = json.status();
    if (json.ok()) framed = FrameMessage(target_.framing, *json);
  } else {
    record_.status = relay_->status();
  }
  connection_.Begin(Connection::Phase::kReading);
  return framed;
}

std::string Rpc::NextPiece() {
  if (ended_) return "";
  if (request_.Header("ringsynth-heartbeat") == "on" && !refused() &&
      target_.framing == Framing::kEnvelopes) {
    connection_.Begin(Connection::Phase::kWorking);
    if (!relay_->ReadyBy(absl::Now() + kBetweenHeartbeats)) {
      connection_.Begin(Connection::Phase::kReading);
      return Heartbeat();
    }
  }
  std::string message = NextMessage();
  ended_ = message.empty();
  return ended_ ? FrameEnd(target_.framing, record_.status) : message;
}

Response Rpc::Answer() {
  if (!refused()) {
    connection_.Begin(Connection::Phase::kWorking);
    record_.status = Forward();
  }
  if (refused()) {
    // The service records all the calls that reach it.
    record_.peer = [this] { return connection_.peer(); };
    Record(record_, gateway_.metrics);
    connection_.Begin(Connection::Phase::kUnproven);
    return EndResponse(target_.framing, record_.status);
  }
  Response response{
      .headers = {{"Content-Type", std::string(ContentType(target_.framing))}}};
  // Where the HTTP status can tell of an error, it waits for the first message.
  if (target_.framing != Framing::kEnvelopes) {
    response.body = NextMessage();
    if (target_.framing == Framing::kBare) NextMessage();
    if (response.body.empty() || refused()) {
      return EndResponse(target_.framing, record_.status);
    }
  }
  if (target_.framing != Framing::kBare) {
    response.more = [this] { return NextPiece(); };
  }
  return response;
}

}  // namespace ringsynth::http
