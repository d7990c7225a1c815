#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "prometheus/collectable.h"
#include "server/daemon/acceptor.h"

struct MHD_Daemon;

namespace ringsynth {

// Serves /metrics over HTTP. prometheus-cpp has a server too, but Debian builds
// it without IPv6.
class MetricsServer {
 public:
  // `metrics` must outlive the server.
  static absl::StatusOr<MetricsServer> Start(const Endpoint& endpoint,
                                             prometheus::Collectable& metrics);

  const std::string& address() const { return acceptor_->address(); }

 private:
  std::shared_ptr<MHD_Daemon> http_;
  std::unique_ptr<Acceptor> acceptor_;
};

}  // namespace ringsynth
