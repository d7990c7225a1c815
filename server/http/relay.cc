#include "server/http/relay.h"

#include "absl/time/clock.h"
#include "ringsynth/v1/conclusion.pb.h"
#include "server/http/framing.h"
#include "server/http/proto_json.h"
#include "server/rpc/service.h"

namespace ringsynth::http {

Relay::Relay(const std::shared_ptr<grpc::Channel>& channel, Order order)
    : order_(std::move(order)) {
  for (const auto& [name, value] : order_.metadata) {
    context_.AddMetadata(name, value);
  }
  if (order_.deadline != absl::InfiniteFuture()) {
    context_.set_deadline(absl::ToChronoTime(order_.deadline));
  }
  stream_ =
      grpc::GenericStub(channel).PrepareCall(&context_, order_.path, &queue_);
  stream_->StartCall(Start(sending_));
}

Relay::~Relay() {
  if (!ended_) {
    context_.TryCancel();
    Await(receiving_);
    Finish();
  }
  queue_.Shutdown();
  void* tag = nullptr;
  for (bool ok = false; queue_.Next(&tag, &ok);) {
  }
}

bool Relay::ReadyBy(absl::Time until) {
  if (ended_) return true;
  if (!incoming_) stream_->Read(&incoming_.emplace(), Start(receiving_));
  Await(receiving_, until);
  return !receiving_.pending;
}

std::optional<std::string> Relay::Next() {
  if (ended_) return std::nullopt;
  ReadyBy(absl::InfiniteFuture());
  if (!receiving_.ok) {
    Finish();
    return std::nullopt;
  }
  std::vector<grpc::Slice> slices;
  incoming_->Dump(&slices);
  incoming_.reset();
  std::string message;
  for (const grpc::Slice& slice : slices) {
    message.append(reinterpret_cast<const char*>(slice.begin()), slice.size());
  }
  return message;
}

void* Relay::Start(Operation& operation) {
  operation.pending = true;
  return &operation;
}

bool Relay::Await(const Operation& operation, absl::Time until) {
  constexpr absl::Duration kBetweenLooks = absl::Milliseconds(50);
  while (operation.pending && absl::Now() < until) {
    if (status_.ok() && !ended_) {
      status_ = order_.still_wanted();
      if (!status_.ok()) context_.TryCancel();
    }
    void* tag = nullptr;
    bool ok = false;
    if (queue_.AsyncNext(&tag, &ok,
                         absl::ToChronoTime(absl::Now() + kBetweenLooks)) !=
        grpc::CompletionQueue::GOT_EVENT) {
      continue;
    }
    *static_cast<Operation*>(tag) = {.pending = false, .ok = ok};
    if (tag == &sending_ && ok && !ended_) SendNext();
  }
  return operation.ok;
}

void Relay::SendNext() {
  if (sent_ < order_.messages.size()) {
    const grpc::Slice slice(order_.messages[sent_]);
    stream_->Write(grpc::ByteBuffer(&slice, 1), Start(sending_));
  } else if (sent_ == order_.messages.size()) {
    stream_->WritesDone(Start(sending_));
  }
  ++sent_;
}

void Relay::Finish() {
  ended_ = true;
  grpc::Status status;
  stream_->Finish(&status, Start(receiving_));
  Await(receiving_);
  absl::Status ending(static_cast<absl::StatusCode>(status.error_code()),
                      status.error_message());
  const auto& trailers = context_.GetServerTrailingMetadata();
  if (const auto found = trailers.find(kDetailTrailer);
      found != trailers.end()) {
    const auto json =
        JsonFromBinary(*v1::ErrorDetail::descriptor(),
                       {found->second.data(), found->second.size()});
    if (json.ok()) ending.SetPayload(kDetailJson, absl::Cord(*json));
  }
  status_.Update(ending);
}

}  // namespace ringsynth::http
