#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/base/file.h"

namespace ringsynth {

// One place to listen. For a Unix socket it holds the claim on the path.
class Endpoint {
 public:
  // Reads HOST:PORT or unix:PATH. A name resolves to a single address, because
  // gRPC would start with some of several and share the rest with another
  // server. Fails with UNAVAILABLE if the socket is in use.
  static absl::StatusOr<Endpoint> Claim(absl::string_view text);

  bool is_unix() const { return !socket_path_.empty(); }
  // Only this machine can reach it.
  bool is_local() const { return is_unix() || loopback_; }

  std::string Address() const { return AddressWithPort(port_); }
  std::string AddressWithPort(int port) const;

 private:
  static absl::StatusOr<Endpoint> ClaimSocket(const std::string& path);

  std::string host_;
  int port_ = 0;
  bool loopback_ = false;
  std::string socket_path_;
  Descriptor lock_;
};

}  // namespace ringsynth
