#include "server/daemon/metrics_server.h"

#include <microhttpd.h>
#include <sys/socket.h>

#include "common/base/status.h"
#include "prometheus/text_serializer.h"

namespace ringsynth {
namespace {

MHD_Result AnswerScrape(void* metrics, MHD_Connection* connection,
                        const char* path, const char* /*method*/,
                        const char* /*version*/, const char* /*upload*/,
                        size_t* /*upload_size*/, void** /*state*/) {
  const bool found = absl::string_view(path) == "/metrics" ||
                     absl::string_view(path) == "/metrics/";
  std::string body =
      found ? prometheus::TextSerializer().Serialize(
                  static_cast<prometheus::Collectable*>(metrics)->Collect())
            : "The metrics are at /metrics.\n";
  const std::unique_ptr<MHD_Response, decltype(&MHD_destroy_response)> response(
      MHD_create_response_from_buffer(body.size(), body.data(),
                                      MHD_RESPMEM_MUST_COPY),
      MHD_destroy_response);
  if (response == nullptr) return MHD_NO;
  MHD_add_response_header(response.get(), MHD_HTTP_HEADER_CONTENT_TYPE,
                          "text/plain; version=0.0.4; charset=utf-8");
  return MHD_queue_response(
      connection, found ? MHD_HTTP_OK : MHD_HTTP_NOT_FOUND, response.get());
}

}  // namespace

absl::StatusOr<MetricsServer> MetricsServer::Start(
    const Endpoint& endpoint, prometheus::Collectable& metrics) {
  ASSIGN_OR_RETURN(ListeningSocket socket, endpoint.Listen());
  constexpr unsigned kIdleSeconds = 10;
  // With poll, since select cannot watch a descriptor above 1023.
  MHD_Daemon* http = MHD_start_daemon(
      MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_NO_LISTEN_SOCKET | MHD_USE_ITC, 0,
      nullptr, nullptr, AnswerScrape, &metrics, MHD_OPTION_CONNECTION_TIMEOUT,
      kIdleSeconds, MHD_OPTION_END);
  if (http == nullptr) return absl::UnavailableError("cannot start to serve");
  MetricsServer server;
  server.http_ = {http, MHD_stop_daemon};
  server.acceptor_ = std::make_unique<Acceptor>(
      std::move(socket), Acceptor::Callers::kMonitors, [http](int connection) {
        sockaddr_storage peer{};
        socklen_t size = sizeof peer;
        getpeername(connection, reinterpret_cast<sockaddr*>(&peer), &size);
        MHD_add_connection(http, connection, reinterpret_cast<sockaddr*>(&peer),
                           size);
        return absl::OkStatus();
      });
  return server;
}

}  // namespace ringsynth
