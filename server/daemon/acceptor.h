#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <string>
#include <thread>

#include "common/base/file.h"
#include "server/daemon/endpoint.h"

namespace ringsynth {

// Accepts the connections of one listening socket, on a thread of its own.
//
// gRPC's own loop ends for good the first time that descriptors run out. This
// one goes on, and refuses connections before they do run out, so that the
// clients that are in still get their arenas loaded and their proofs run.
class Acceptor {
 public:
  // Probes and scrapes get in after clients no longer do.
  enum class Callers { kClients, kMonitors };

  // Takes over a connected, non-blocking socket, or closes it and says why.
  using Handler = std::function<absl::Status(int connection)>;

  Acceptor(ListeningSocket socket, Callers callers, Handler handler);
  // Closes the listening socket, and leaves the connections open.
  ~Acceptor();

  const std::string& address() const { return socket_.address; }

  // By all the acceptors of the process.
  static int64_t Refusals();

 private:
  void Run();
  void Warn(const std::string& problem);

  const ListeningSocket socket_;
  const Callers callers_;
  const Handler handler_;
  std::string last_warning_;
  std::chrono::steady_clock::time_point quiet_until_;
  std::atomic<bool> closing_ = false;
  std::jthread thread_;
};

}  // namespace ringsynth
