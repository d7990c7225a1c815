#pragma once

#include <atomic>
#include <chrono>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "absl/synchronization/notification.h"
#include "absl/time/time.h"

namespace ringsynth::http {

// One client's socket, which the library owns. Thread-safe.
class Connection {
 public:
  // What is going on, and so how long it may take.
  enum class Phase {
    kUnproven,  // Anything that needs no token: waiting, a head, a file.
    kSending,   // The client sends the body of a call.
    kWorking,   // It waits for us.
    kReading,   // It reads one message.
  };

  // `tls` is whatever must live as long as the connection.
  Connection(int socket, std::shared_ptr<void> tls);

  // "ipv4:127.0.0.1:41822", as gRPC has it.
  const std::string& peer() const { return peer_; }

  // The client has closed it, or at least its own half.
  bool closed() const;

  void Begin(Phase phase);
  void CutOffIfStalled(absl::Duration max_stall);

  // The client has begun TLS, and not finished it.
  std::atomic<bool> in_handshake = false;

 private:
  const int socket_;
  const std::shared_ptr<void> tls_;
  const std::string peer_;
  std::mutex mutex_;
  Phase phase_ = Phase::kUnproven;
  std::chrono::steady_clock::time_point began_;
};

// Cuts off slow clients. The library's own timeout would start again with every
// byte. Thread-safe.
class Connections {
 public:
  explicit Connections(absl::Duration max_stall);
  ~Connections();

  Connection& Open(int socket, std::shared_ptr<void> tls);
  // Call it before the socket is closed.
  void Close(const Connection& connection);

 private:
  void Watch();

  const absl::Duration max_stall_;
  std::mutex mutex_;
  std::list<Connection> open_;
  absl::Notification closing_;
  std::jthread watcher_;
};

}  // namespace ringsynth::http
