#include "server/daemon/http_port.h"

#include "common/base/status.h"
#include "server/daemon/http_tls.h"
#include "server/rpc/service.h"

namespace ringsynth {

absl::StatusOr<std::unique_ptr<HttpPort>> HttpPort::Open(
    const Settings& settings, const Endpoint& endpoint, const Shared& shared,
    grpc::ServerBuilder& builder) {
  http::Server::Options options{
      .host_names = settings.http_hosts,
      .max_connections = settings.max_http_connections,
      .max_stall = settings.max_stall};
  // It is HOST:PORT, and whoever listens on a name goes by it.
  options.host_names.push_back(settings.http_listen);
  if (shared.tls != nullptr) {
    ASSIGN_OR_RETURN(HttpTls loaded, HttpTls::Load(*shared.tls));
    options.secure = [tls =
                          std::move(loaded)](gnutls_session_t session) mutable {
      return tls.Secure(session);
    };
  }
  ASSIGN_OR_RETURN(ListeningSocket socket, endpoint.Listen());

  auto port = std::make_unique<HttpPort>();
  port->url_ = absl::StrCat(shared.tls != nullptr ? "https://" : "http://",
                            socket.address, "/");
  port->service_ = MakeService(shared.backend, shared.access, shared.metrics,
                               settings.max_stall, Peers::kForwarded);
  port->inner_ = builder.RegisterService(port->service_.get()).BuildAndStart();
  if (!port->inner_) return absl::UnavailableError("gRPC did not start");
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  ASSIGN_OR_RETURN(
      port->server_,
      http::Server::Start(
          {port->inner_->InProcessChannel(arguments), shared.access,
           shared.metrics, settings.max_message_bytes},
          std::move(options)));
  port->acceptor_ = std::make_unique<Acceptor>(
      std::move(socket), Acceptor::Callers::kClients,
      [server = port->server_.get()](int connection) {
        return server->Add(connection);
      });
  return port;
}

void HttpPort::Drain(absl::Time deadline) {
  acceptor_.reset();
  server_->Drain(deadline);
  server_.reset();
  inner_->Shutdown(std::chrono::system_clock::now());
}

}  // namespace ringsynth
