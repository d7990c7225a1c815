#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "grpcpp/channel.h"
#include "grpcpp/generic/generic_stub.h"
#include "server/http/message.h"

namespace ringsynth::http {

// One gRPC call of any kind, in binary messages. It reads an answer only when
// asked, so a slow client holds up the handler and fills no buffer.
class Relay {
 public:
  struct Order {
    std::string path;
    Headers metadata;  // In printable ASCII.
    absl::Time deadline;
    std::vector<std::string> messages;
    // Asked while the call waits. An error cancels it, and becomes its status.
    std::function<absl::Status()> still_wanted;
  };

  Relay(const std::shared_ptr<grpc::Channel>& channel, Order order);
  // Cancels the call, if it has not ended.
  ~Relay();

  // Waits up to then for the next message, or the end. False if neither came.
  bool ReadyBy(absl::Time until);
  // Waits for the next message. After the last, status() tells how it ended.
  std::optional<std::string> Next();
  const absl::Status& status() const { return status_; }

 private:
  // Its address is the tag in the queue.
  struct Operation {
    bool pending = false;
    bool ok = false;
  };

  static void* Start(Operation& operation);
  // Goes on sending meanwhile: a handler may answer before it reads on.
  bool Await(const Operation& operation,
             absl::Time until = absl::InfiniteFuture());
  void SendNext();
  void Finish();

  const Order order_;
  grpc::CompletionQueue queue_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::GenericClientAsyncReaderWriter> stream_;
  Operation sending_;
  Operation receiving_;
  std::optional<grpc::ByteBuffer> incoming_;  // Of a read that has begun.
  size_t sent_ = 0;
  bool ended_ = false;
  absl::Status status_;
};

}  // namespace ringsynth::http
