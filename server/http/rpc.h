#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "absl/status/statusor.h"
#include "google/protobuf/descriptor.h"
#include "server/http/connections.h"
#include "server/http/framing.h"
#include "server/http/gateway.h"
#include "server/http/message.h"
#include "server/http/relay.h"
#include "server/rpc/call_record.h"

namespace ringsynth::http {

bool IsCallPath(absl::string_view path);

// One call, from the head of its request to its last message.
class Rpc {
 public:
  // What the head asks for.
  struct Target {
    const google::protobuf::MethodDescriptor* method;
    Framing framing;
  };

  // The answer instead, if the request is no call in a form that we know.
  static std::variant<Target, Response> TargetOf(const Request& request);

  // The arguments must outlive it.
  Rpc(const Gateway& gateway, const std::atomic<Stage>& stage,
      Connection& connection, const Request& request, Target target);

  // Nothing more of the body can change the answer.
  bool refused() const { return !record_.status.ok(); }
  void Take(absl::string_view piece);

  // Call it once, when the body is whole or the call refused. The response must
  // not outlive this object.
  Response Answer();

 private:
  absl::Status ReadHead();
  absl::Status CheckSize(uint64_t bytes) const;
  absl::Status Forward();
  absl::Status StillWanted() const;
  // The next message, framed; empty at the end, when record_ has the status.
  std::string NextMessage();
  std::string NextPiece();

  const Gateway& gateway_;
  const std::atomic<Stage>& stage_;
  Connection& connection_;
  const Request& request_;
  const Target target_;
  CallRecord record_;
  absl::Time deadline_ = absl::InfiniteFuture();
  std::string body_;
  std::optional<Relay> relay_;
  bool ended_ = false;
};

}  // namespace ringsynth::http
