// All that speaks to libmicrohttpd.
#include "server/http/server.h"

#include <gnutls/gnutls.h>
#include <microhttpd.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <climits>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/synchronization/mutex.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "server/http/origins.h"
#include "server/http/rpc.h"
#include "server/http/site.h"
#include "spdlog/spdlog.h"

namespace ringsynth::http {
namespace {

// A connection's buffer, and so the bound on a request's head.
constexpr size_t kBufferBytes = 64 << 10;
// A client that is still sending would see a reset, and not why it was refused.
// So this much of a refused body is read first.
constexpr uint64_t kMostDiscardedBytes = 64 << 20;

const Headers& UsualHeaders() {
  static const Headers headers = {
      {"Content-Security-Policy",
       "default-src 'self'; img-src 'self' blob: data:; object-src 'none'; "
       "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"},
      {"Cross-Origin-Resource-Policy", "same-origin"},
      {"Referrer-Policy", "no-referrer"},
      {"X-Content-Type-Options", "nosniff"},
      {"Cache-Control", "no-store"}};
  return headers;
}

MHD_Result NoteHeader(void* headers, MHD_ValueKind, const char* name,
                      const char* value) {
  const auto [entry, first] =
      static_cast<Headers*>(headers)->try_emplace(absl::AsciiStrToLower(name));
  absl::StrAppend(&entry->second, first ? "" : ", ",
                  absl::StripAsciiWhitespace(absl::NullSafeStringView(value)));
  return MHD_YES;
}

// The library wants credentials for all sessions, and each gets its own.
int NoCertificate() { return -1; }

// The session is gone when its connection closes, so it reports as it goes.
void WatchHandshake(gnutls_session_t session, Connection& connection) {
  gnutls_db_set_ptr(session, &connection);
  gnutls_handshake_set_hook_function(
      session, GNUTLS_HANDSHAKE_ANY, GNUTLS_HOOK_BOTH,
      [](gnutls_session_t of, unsigned type, unsigned after, unsigned incoming,
         const gnutls_datum_t*) {
        const bool begins = type == GNUTLS_HANDSHAKE_CLIENT_HELLO;
        if (begins ||
            (type == GNUTLS_HANDSHAKE_FINISHED && after != 0 && incoming != 0))
          static_cast<Connection*>(gnutls_db_get_ptr(of))->in_handshake =
              begins;
        return 0;
      });
}

// One request and its response.
struct Visit {
  bool refused() const { return !rpc || rpc->refused(); }

  Connection& connection;
  Request request;
  std::optional<Rpc> rpc;
  uint64_t discarded_bytes = 0;
  Response response;
  size_t sent_bytes = 0;  // Of the piece in response.body.
};

ssize_t WriteBody(void* state, uint64_t, char* buffer, size_t room) {
  Visit& visit = *static_cast<Visit*>(state);
  std::string& piece = visit.response.body;
  if (visit.sent_bytes == piece.size()) {
    piece = visit.response.more();
    visit.sent_bytes = 0;
    if (piece.empty()) return MHD_CONTENT_READER_END_OF_STREAM;
  }
  const size_t copied = piece.copy(buffer, room, visit.sent_bytes);
  visit.sent_bytes += copied;
  return static_cast<ssize_t>(copied);
}

class MicrohttpdServer final : public Server {
 public:
  MicrohttpdServer(Gateway gateway, Options options)
      : gateway_(std::move(gateway)),
        options_(std::move(options)),
        connections_(options_.max_stall) {}

  absl::Status Run() {
    // With poll, since select cannot watch a descriptor above 1023.
    const unsigned flags = MHD_USE_THREAD_PER_CONNECTION |
                           MHD_USE_POLL_INTERNAL_THREAD |
                           MHD_USE_NO_LISTEN_SOCKET | MHD_USE_ITC |
                           (options_.secure ? MHD_USE_TLS : MHD_NO_FLAG);
    // clang-format off
    daemon_.reset(MHD_start_daemon(
        flags, 0, nullptr, nullptr, OnRequest, this,
        MHD_OPTION_NOTIFY_CONNECTION, OnConnection, this,
        MHD_OPTION_NOTIFY_COMPLETED, OnCompleted, this,
        MHD_OPTION_CONNECTION_LIMIT, UINT_MAX,  // Add() keeps ours.
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, kBufferBytes,
        options_.secure ? MHD_OPTION_HTTPS_CERT_CALLBACK : MHD_OPTION_END, NoCertificate,
        MHD_OPTION_END));
    // clang-format on
    return daemon_ ? absl::OkStatus()
                   : absl::UnavailableError("cannot start to serve");
  }

  absl::Status Add(int socket) override {
    if (open_connections_ >= options_.max_connections) {
      close(socket);
      return OverLimit("it has ",
                       Counted(options_.max_connections, "connection"),
                       " (--max-http-connections)");
    }
    sockaddr_storage peer{};
    socklen_t size = sizeof peer;
    auto* address = reinterpret_cast<sockaddr*>(&peer);
    getpeername(socket, address, &size);
    ++open_connections_;
    if (MHD_add_connection(daemon_.get(), socket, address, size) == MHD_YES) {
      return absl::OkStatus();
    }
    --open_connections_;
    return absl::ErrnoToStatus(errno, "cannot take one more");
  }

  void Drain(absl::Time deadline) override {
    const absl::Condition idle(
        +[](int* visits) { return *visits == 0; }, &open_visits_);
    const absl::MutexLock lock(&mutex_);
    stage_ = Stage::kDraining;
    mutex_.AwaitWithDeadline(idle, deadline);
    stage_ = Stage::kStopping;
    // For their last message.
    mutex_.AwaitWithTimeout(idle, absl::Seconds(1));
  }

 private:
  static void OnConnection(void* server, MHD_Connection* link, void** state,
                           MHD_ConnectionNotificationCode event) {
    auto& self = *static_cast<MicrohttpdServer*>(server);
    if (event == MHD_CONNECTION_NOTIFY_CLOSED) {
      auto& connection = *static_cast<Connection*>(*state);
      if (connection.in_handshake) {
        spdlog::info(
            "the HTTPS handshake with {} did not finish; one end may not "
            "accept the other's certificate",
            connection.peer());
      }
      self.connections_.Close(connection);
      --self.open_connections_;
      return;
    }
    auto* const session =
        !self.options_.secure
            ? nullptr
            : static_cast<gnutls_session_t>(
                  MHD_get_connection_info(link,
                                          MHD_CONNECTION_INFO_GNUTLS_SESSION)
                      ->tls_session);
    Connection& connection = self.connections_.Open(
        MHD_get_connection_info(link, MHD_CONNECTION_INFO_CONNECTION_FD)
            ->connect_fd,
        session != nullptr ? self.options_.secure(session) : nullptr);
    if (session != nullptr) WatchHandshake(session, connection);
    *state = &connection;
  }

  // Called with the head, with each piece of the body, and then with nothing.
  static MHD_Result OnRequest(void* server, MHD_Connection* link,
                              const char* path, const char* method,
                              const char* /*version*/, const char* piece,
                              size_t* piece_size, void** state) {
    auto& self = *static_cast<MicrohttpdServer*>(server);
    if (*state == nullptr) {
      Visit& visit = *self.Begin(link, method, path).release();
      *state = &visit;
      // An answer before the body costs the connection.
      const bool spare_the_body =
          visit.request.headers.contains("expect") ||
          visit.request.DeclaredBytes() > kMostDiscardedBytes;
      return visit.refused() && spare_the_body ? self.Respond(link, visit)
                                               : MHD_YES;
    }
    Visit& visit = *static_cast<Visit*>(*state);
    const size_t size = std::exchange(*piece_size, 0);
    if (size == 0) return self.Respond(link, visit);
    if (visit.refused()) {
      visit.discarded_bytes += size;
    } else {
      visit.rpc->Take({piece, size});
    }
    return visit.discarded_bytes > kMostDiscardedBytes ? MHD_NO : MHD_YES;
  }

  static void OnCompleted(void* server, MHD_Connection*, void** state,
                          MHD_RequestTerminationCode) {
    auto& self = *static_cast<MicrohttpdServer*>(server);
    std::unique_ptr<Visit> visit(
        static_cast<Visit*>(std::exchange(*state, nullptr)));
    if (visit == nullptr) return;
    visit->connection.Begin(Connection::Phase::kUnproven);
    visit.reset();
    const absl::MutexLock lock(&self.mutex_);
    --self.open_visits_;
  }

  std::unique_ptr<Visit> Begin(MHD_Connection* link, const char* method,
                               const char* path) {
    {
      const absl::MutexLock lock(&mutex_);
      ++open_visits_;
    }
    auto visit = std::make_unique<Visit>(
        *static_cast<Connection*>(
            MHD_get_connection_info(link, MHD_CONNECTION_INFO_SOCKET_CONTEXT)
                ->socket_context),
        Request{method, path});
    MHD_get_connection_values(link, MHD_HEADER_KIND, NoteHeader,
                              &visit->request.headers);
    visit->connection.Begin(Connection::Phase::kUnproven);
    Route(*visit);
    return visit;
  }

  // Gives it either a call or a response.
  void Route(Visit& visit) {
    const Request& request = visit.request;
    if (const absl::Status foreign = CheckOrigin(request, options_.host_names);
        !foreign.ok()) {
      spdlog::info("refused {} from {}: {}", Quoted(request.path),
                   visit.connection.peer(), std::string(foreign.message()));
      visit.response = ErrorResponse(foreign);
    } else if (!IsCallPath(request.path)) {
      visit.response = site_.Answer(request);
    } else if (auto target = Rpc::TargetOf(request); target.index() == 0) {
      visit.rpc.emplace(gateway_, stage_, visit.connection, request,
                        std::get<Rpc::Target>(target));
    } else {
      visit.response = std::get<Response>(std::move(target));
    }
  }

  MHD_Result Respond(MHD_Connection* link, Visit& visit) {
    Response& response = visit.response;
    if (visit.rpc) response = visit.rpc->Answer();
    response.headers.insert(UsualHeaders().begin(), UsualHeaders().end());
    // Or nginx would hold a stream's messages back.
    if (response.more) response.headers["X-Accel-Buffering"] = "no";
    if (stage_ != Stage::kServing) response.headers["Connection"] = "close";
    const std::unique_ptr<MHD_Response, decltype(&MHD_destroy_response)> made(
        response.more
            ? MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, kBufferBytes,
                                                WriteBody, &visit, nullptr)
            : MHD_create_response_from_buffer(response.body.size(),
                                              response.body.data(),
                                              MHD_RESPMEM_PERSISTENT),
        MHD_destroy_response);
    if (made == nullptr) return MHD_NO;
    for (const auto& [name, value] : response.headers) {
      MHD_add_response_header(made.get(), name.c_str(), value.c_str());
    }
    return MHD_queue_response(link, response.status, made.get());
  }

  const Gateway gateway_;
  const Options options_;
  const Site site_;
  Connections connections_;
  std::atomic<int> open_connections_ = 0;
  std::atomic<Stage> stage_ = Stage::kServing;
  absl::Mutex mutex_;
  int open_visits_ = 0;
  // Last, since its threads use all the rest.
  std::unique_ptr<MHD_Daemon, decltype(&MHD_stop_daemon)> daemon_{
      nullptr, MHD_stop_daemon};
};

}  // namespace

absl::StatusOr<std::unique_ptr<Server>> Server::Start(Gateway gateway,
                                                      Options options) {
  auto server = std::make_unique<MicrohttpdServer>(std::move(gateway),
                                                   std::move(options));
  RETURN_IF_ERROR(server->Run());
  return server;
}

}  // namespace ringsynth::http
