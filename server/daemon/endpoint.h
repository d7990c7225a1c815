#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/base/file.h"

namespace ringsynth {

struct ListeningSocket {
  Descriptor descriptor;
  std::string address;  // With the port that it got.
  std::string path;     // If it is a Unix socket.
};

// One place to listen. For a Unix socket it holds the claim on the path.
class Endpoint {
 public:
  // Reads HOST:PORT or unix:PATH. A name resolves to a single address, so that
  // two servers cannot each take some of several. Fails with UNAVAILABLE if the
  // socket is in use.
  static absl::StatusOr<Endpoint> Claim(absl::string_view text);

  bool is_unix() const { return !socket_path_.empty(); }
  // Only this machine can reach it.
  bool is_local() const { return is_unix() || loopback_; }

  std::string Address() const { return AddressWithPort(port_); }

  // Fails with UNAVAILABLE and the system's reason.
  absl::StatusOr<ListeningSocket> Listen() const;

 private:
  std::string AddressWithPort(int port) const;
  absl::StatusOr<ListeningSocket> ListenOnPath() const;
  absl::StatusOr<ListeningSocket> ListenOnHost(const std::string& host) const;
  absl::Status CannotListen() const;
  static absl::StatusOr<Endpoint> ClaimSocket(const std::string& path);

  std::string host_;
  int port_ = 0;
  bool loopback_ = false;
  std::string socket_path_;
  Descriptor lock_;
};

}  // namespace ringsynth
