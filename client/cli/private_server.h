#pragma once

#include <sys/types.h>

#include <string>

#include "absl/status/statusor.h"
#include "common/base/file.h"

namespace ringsynth::cli {

// A ringsynthd for one command, on a socket that only this user can reach. It
// ends with this object, or with this process however that ends.
class PrivateServer {
 public:
  PrivateServer() = default;
  PrivateServer(const PrivateServer&) = delete;
  PrivateServer& operator=(const PrivateServer&) = delete;
  ~PrivateServer();

  // Returns its address once it serves. Call it on the main thread, before any
  // other use of gRPC.
  absl::StatusOr<std::string> Start();

  // Likewise, with HTTP on a port of loopback for those who have the token.
  // Returns the page's URL. From then on, SIGINT and SIGTERM are left for
  // AwaitInterrupt().
  absl::StatusOr<std::string> StartWithPage(int port, const std::string& token);

  // Waits for one of those. Fails if the server fails first.
  absl::Status AwaitInterrupt();

  bool WasKilled() const;

 private:
  // Returns what the server wrote to its --ready-fd. `tokens` may be closed.
  absl::StatusOr<std::string> Launch(const std::string& http_address,
                                     const Descriptor& tokens);

  pid_t pid_ = -1;
  Descriptor socket_;
};

}  // namespace ringsynth::cli
