#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "server/http/gateway.h"

struct gnutls_session_int;

namespace ringsynth::http {

// Serves the page, and every RPC as JSON, on the connections that it is given.
// Each has a thread.
class Server {
 public:
  struct Options {
    std::vector<std::string> host_names;
    int max_connections;
    absl::Duration max_stall;
    // Null for plain HTTP. Gives a session its credentials before the
    // handshake, and returns what must live as long as the session.
    std::function<std::shared_ptr<void>(gnutls_session_int*)> secure;
  };

  static absl::StatusOr<std::unique_ptr<Server>> Start(Gateway gateway,
                                                       Options options);
  // Closes every connection.
  virtual ~Server() = default;

  // Takes over a connected socket, or else closes it and says why.
  virtual absl::Status Add(int socket) = 0;

  // Refuses new calls, and returns once the open ones have ended. Those that
  // last until `deadline` fail with UNAVAILABLE.
  virtual void Drain(absl::Time deadline) = 0;
};

}  // namespace ringsynth::http
