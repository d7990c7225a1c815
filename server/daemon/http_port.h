#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "grpcpp/server.h"
#include "grpcpp/server_builder.h"
#include "server/daemon/acceptor.h"
#include "server/daemon/settings.h"
#include "server/daemon/tls.h"
#include "server/http/server.h"

namespace ringsynth {

// --http-listen. Its calls go to a gRPC server of its own, which listens
// nowhere: gRPC cuts calls from inside the process as soon as a shutdown
// begins, so on the main server they would get no grace.
class HttpPort {
 public:
  // What it shares with the gRPC port. All must outlive it.
  struct Shared {
    Backend& backend;
    const Access& access;
    Metrics& metrics;
    const Tls* tls;  // May be null.
  };

  // `builder` has the limits of the gRPC port, and no service.
  static absl::StatusOr<std::unique_ptr<HttpPort>> Open(
      const Settings& settings, const Endpoint& endpoint, const Shared& shared,
      grpc::ServerBuilder& builder);

  // "http://127.0.0.1:8080/".
  const std::string& url() const { return url_; }

  // Closes the port, and gives open calls until `deadline`.
  void Drain(absl::Time deadline);

 private:
  std::unique_ptr<grpc::Service> service_;
  std::unique_ptr<grpc::Server> inner_;
  std::unique_ptr<http::Server> server_;
  std::unique_ptr<Acceptor> acceptor_;
  std::string url_;
};

}  // namespace ringsynth
