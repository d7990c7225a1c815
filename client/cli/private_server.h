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

 private:
  pid_t pid_ = -1;
  Descriptor socket_;
};

}  // namespace ringsynth::cli
