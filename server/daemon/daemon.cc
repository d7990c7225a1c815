#include "server/daemon/daemon.h"

#include <sys/stat.h>

#include <optional>
#include <thread>

#include "absl/time/clock.h"
#include "common/base/host.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "grpc/grpc.h"
#include "grpcpp/ext/proto_server_reflection_plugin.h"
#include "grpcpp/health_check_service_interface.h"
#include "grpcpp/resource_quota.h"
#include "grpcpp/server.h"
#include "grpcpp/server_builder.h"
#include "server/daemon/acceptor.h"
#include "server/daemon/http_port.h"
#include "server/daemon/metrics_server.h"
#include "server/daemon/signals.h"
#include "server/daemon/tls.h"
#include "server/engines/resolve.h"
#include "server/rpc/service.h"
#include "server/rules/source.h"
#include "spdlog/spdlog.h"

namespace ringsynth {
namespace {

constexpr char kServiceName[] = "ringsynth.v1.RingSynth";

absl::Status LoadTokens(const std::string& path, Access& access) {
  if (path.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(std::string bytes, In("--tokens", ReadFile(path, 1 << 20)));
  const auto source = rules::Source::Decode(path, std::move(bytes));
  // Its error would quote a line of the file.
  if (!source.ok())
    return BadInput("--tokens ", path, ": it is not a text file");
  return In("--tokens " + path, access.SetTokens(source->text()));
}

void ReloadTokens(const std::string& path, Access& access) {
  if (path.empty()) {
    spdlog::warn("SIGHUP changes nothing, since there is no --tokens");
  } else if (const absl::Status status = LoadTokens(path, access);
             status.ok()) {
    spdlog::info("reloaded the tokens");
  } else {
    spdlog::error("keeping the old tokens: {}", std::string(status.message()));
  }
}

// 0 if there is none.
ino_t FileNumberOf(const std::string& path) {
  struct stat about{};
  return stat(path.c_str(), &about) == 0 ? about.st_ino : 0;
}

// A file that has taken the old one's place, as a changed Secret does, is
// whole. One that is written in place may not be, so that waits for SIGHUP.
void ServeUntilStopped(const Signals& signals, const std::string& tokens,
                       ino_t read, Access& access) {
  while (true) {
    const int signal = signals.NextWithin(absl::Seconds(1));
    if (signal != 0 && signal != SIGHUP) return;
    const ino_t now = FileNumberOf(tokens);
    if (signal == 0 && (now == read || now == 0)) continue;
    read = now;
    ReloadTokens(tokens, access);
  }
}

// So that a setting that never arrived shows in the first lines of the log.
std::string DescribeGuards(const Settings& settings, const Tls* tls) {
  const bool tokens = !settings.tokens.empty();
  const bool certificates = !settings.tls.client_ca.empty();
  return absl::StrCat(
      "TLS: ",
      tls != nullptr ? "on, until " + FormatInstant(tls->expiry()) : "off",
      "; authentication: ", certificates ? "client certificates" : "",
      certificates && tokens ? " and " : "", tokens ? "tokens" : "",
      certificates || tokens ? "" : "none",
      tokens ? "" : ", so every caller is an admin");
}

absl::Status CheckExposure(const Settings& settings, absl::string_view flag,
                           const Endpoint& endpoint) {
  const bool guarded =
      !settings.tls.certificate.empty() &&
      !(settings.tokens.empty() && settings.tls.client_ca.empty());
  if (endpoint.is_local() || guarded) return absl::OkStatus();
  if (!settings.allow_insecure) {
    return BadInput(flag, " ", endpoint.Address(),
                    " is beyond loopback, which needs TLS (--tls-cert, "
                    "--tls-key) and client "
                    "authentication (--tokens or --tls-client-ca), or else "
                    "--allow-insecure");
  }
  spdlog::warn("{} lacks TLS or client authentication", endpoint.Address());
  return absl::OkStatus();
}

struct Listener {
  std::unique_ptr<grpc::Server> server;
  std::unique_ptr<Acceptor> acceptor;
};

absl::StatusOr<Listener> Listen(
    grpc::ServerBuilder& builder, const Endpoint& endpoint,
    Acceptor::Callers callers,
    const std::shared_ptr<grpc::ServerCredentials>& credentials) {
  using Intake = grpc::experimental::ExternalConnectionAcceptor;
  ASSIGN_OR_RETURN(ListeningSocket socket, endpoint.Listen());
  const std::shared_ptr<Intake> intake =
      builder.experimental().AddExternalConnectionAcceptor(
          grpc::ServerBuilder::experimental_type::ExternalConnectionType::
              FROM_FD,
          credentials);
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  if (server == nullptr) return absl::UnavailableError("gRPC did not start");
  server->GetHealthCheckService()->SetServingStatus(kServiceName, true);
  const auto hand_over = [intake](int connection) {
    Intake::NewConnectionParameters parameters{.fd = connection};
    intake->HandleNewConnection(&parameters);
    return absl::OkStatus();
  };
  return Listener{
      std::move(server),
      std::make_unique<Acceptor>(std::move(socket), callers, hand_over)};
}

absl::StatusOr<Endpoint> ClaimPort(const std::string& address) {
  if (address.starts_with("unix:")) return BadInput("give HOST:PORT");
  return Endpoint::Claim(address);
}

absl::StatusOr<std::optional<Endpoint>> ClaimHttpPort(
    const Settings& settings) {
  if (settings.http_listen.empty()) return std::nullopt;
  ASSIGN_OR_RETURN(Endpoint endpoint,
                   In("--http-listen", ClaimPort(settings.http_listen)));
  RETURN_IF_ERROR(CheckExposure(settings, "--http-listen", endpoint));
  return endpoint;
}

absl::StatusOr<Listener> ListenForProbes(const std::string& address) {
  if (address.empty()) return Listener();
  ASSIGN_OR_RETURN(const Endpoint endpoint, ClaimPort(address));
  grpc::ServerBuilder builder;
  // Anyone may call here, so it gets few threads.
  builder.SetResourceQuota(grpc::ResourceQuota().SetMaxThreads(8));
  ASSIGN_OR_RETURN(Listener listener,
                   Listen(builder, endpoint, Acceptor::Callers::kMonitors,
                          grpc::InsecureServerCredentials()));
  spdlog::info("health at {}", listener.acceptor->address());
  return listener;
}

absl::StatusOr<std::optional<MetricsServer>> ExposeMetrics(
    const std::string& address, Metrics& metrics) {
  if (address.empty()) return std::nullopt;
  ASSIGN_OR_RETURN(const Endpoint endpoint, ClaimPort(address));
  ASSIGN_OR_RETURN(MetricsServer server,
                   MetricsServer::Start(endpoint, metrics));
  spdlog::info("metrics at http://{}/metrics", server.address());
  return server;
}

Metrics::Process ProcessFacts(const Tls* tls) {
  Metrics::Process process{.version = RINGSYNTH_VERSION,
                           .refused_connections = Acceptor::Refusals};
  if (tls != nullptr) {
    process.certificate_expiry = [tls] { return tls->expiry(); };
  }
  return process;
}

absl::Status HoldAlgorithms(const Settings& settings, AlgorithmStore& store) {
  for (const std::string& path : settings.algorithms) {
    ASSIGN_OR_RETURN(std::string content, ReadFile(path, rules::kMaxFileBytes));
    RETURN_IF_ERROR(rules::AlgorithmFile::CheckSyntax(path, content));
    spdlog::info("serving {} as {}", path, store.Hold(std::move(content)));
  }
  return absl::OkStatus();
}

// For both ports together.
int MostThreads(const Backend& backend) {
  // The gates bound the threads that wait; these are for calls that do not.
  constexpr int kThreadsForQueries = 256;
  return backend.MostBlockedThreads() + kThreadsForQueries;
}

void Configure(const Settings& settings, const grpc::ResourceQuota& quota,
               grpc::ServerBuilder& builder) {
  builder.SetResourceQuota(quota);
  // With few pollers, gRPC starts and ends a thread for nearly every call.
  builder.SetSyncServerOption(grpc::ServerBuilder::MAX_POLLERS, 32);
  builder.SetMaxReceiveMessageSize(settings.max_message_bytes);
  // Nothing reads these counts, and each call would pay for them.
  builder.AddChannelArgument(GRPC_ARG_ENABLE_CHANNELZ, 0);
  // Find robots that vanished, and let robots ping to find out if we did.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
  // Behind a proxy, a ping waits behind whatever a client has yet to read.
  builder.AddChannelArgument(
      GRPC_ARG_KEEPALIVE_TIMEOUT_MS,
      static_cast<int>(absl::ToInt64Milliseconds(
          std::clamp(settings.max_stall, absl::Seconds(20), absl::Hours(24)))));
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(
      GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 500);
}

void Drain(const Settings& settings, const Signals& signals,
           SolutionCache& cache, Listener& api, HttpPort* http,
           const Listener& probes) {
  // Shutdown waits for busy handlers past its deadline. Neither a stuck disk
  // nor a log that nobody reads may keep the process alive.
  const absl::Duration to_stop = settings.shutdown_grace + absl::Seconds(5);
  signals.KillProcessAfter(settings.drain_delay + to_stop);
  api.server->GetHealthCheckService()->Shutdown();
  if (probes.server) probes.server->GetHealthCheckService()->Shutdown();
  spdlog::info("draining");
  signals.StopComesWithin(settings.drain_delay);  // A second one cuts it short.
  signals.KillProcessAfter(to_stop);
  api.acceptor.reset();
  cache.StopSolving();
  const absl::Time deadline = absl::Now() + settings.shutdown_grace;
  std::thread http_drain([&] {
    if (http != nullptr) http->Drain(deadline);
  });
  api.server->Shutdown(absl::ToChronoTime(deadline));
  http_drain.join();
  if (probes.server) probes.server->Shutdown(std::chrono::system_clock::now());
  spdlog::info("stopped");
}

}  // namespace

absl::Status RunDaemon(const Settings& settings) {
  const Signals signals;
  FillStandardStreams();
  RaiseOpenFileLimit();
  // Never undone: after a write that blocked, gRPC's own shutdown waits up to
  // ten seconds for an idle poller.
  grpc_init();
  ASSIGN_OR_RETURN(const Endpoint endpoint,
                   In("--listen", Endpoint::Claim(settings.listen)));
  ASSIGN_OR_RETURN(const std::unique_ptr<Tls> tls, Tls::Load(settings.tls));
  RETURN_IF_ERROR(CheckExposure(settings, "--listen", endpoint));
  ASSIGN_OR_RETURN(const auto http_endpoint, ClaimHttpPort(settings));
  Access access;
  const ino_t tokens_read = FileNumberOf(settings.tokens);
  RETURN_IF_ERROR(LoadTokens(settings.tokens, access));

  std::optional<SolutionStore> store;
  SolutionCache::Options cache_options = settings.cache;
  if (!settings.cache_dir.empty()) {
    cache_options.store =
        &store.emplace(settings.cache_dir, settings.disk_budget_bytes);
  }
  SolutionCache cache(cache_options);
  AlgorithmStore algorithms(
      settings.cache_dir.empty() ? "" : settings.cache_dir + "/algorithms",
      settings.algorithm_budget_bytes);
  RETURN_IF_ERROR(In("--algorithm", HoldAlgorithms(settings, algorithms)));
  Backend backend(cache, algorithms, settings.limits);
  Metrics metrics(backend, cache_options.store, ProcessFacts(tls.get()));
  ASSIGN_OR_RETURN(
      const auto metrics_server,
      In("--metrics-listen", ExposeMetrics(settings.metrics_listen, metrics)));

  // Before listening, because gRPC's health service starts out as SERVING.
  for (const SolutionKey& key : settings.preload) {
    const absl::Status status = cache.Pin(
        key, [&] { return signals.StopComesWithin(absl::ZeroDuration()); });
    if (absl::IsCancelled(status)) return absl::OkStatus();
    // Robots that ask by default now get the strategy that needs no solve.
    if (!status.ok() && MethodFor(key, cache.WasCut(key)) != MethodFor(key))
      continue;
    RETURN_IF_ERROR(In("--preload " + key.Text(), status));
  }

  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  const auto service =
      MakeService(backend, access, metrics, settings.max_stall, Peers::kDirect);
  grpc::ServerBuilder builder;
  grpc::ResourceQuota quota;
  quota.SetMaxThreads(MostThreads(backend));
  Configure(settings, quota, builder);
  builder.RegisterService(service.get());
  ASSIGN_OR_RETURN(
      Listener api,
      Listen(builder, endpoint, Acceptor::Callers::kClients,
             tls ? tls->Credentials() : grpc::InsecureServerCredentials()));
  std::unique_ptr<HttpPort> http;
  if (http_endpoint) {
    grpc::ServerBuilder inner;
    Configure(settings, quota, inner);
    ASSIGN_OR_RETURN(
        http, In("--http-listen",
                 HttpPort::Open(settings, *http_endpoint,
                                {backend, access, metrics, tls.get()}, inner)));
    spdlog::info("the page and JSON at {}", http->url());
  }
  ASSIGN_OR_RETURN(
      const Listener probes,
      In("--health-listen", ListenForProbes(settings.health_listen)));
  const std::string address = api.acceptor->address();
  spdlog::info("listening on {} with a memory budget of {} and {}; {}", address,
               FormatBytes(cache.limits().memory_bytes),
               Counted(cache.limits().threads, "solver thread"),
               DescribeGuards(settings, tls.get()));
  if (settings.ready_fd >= 0) {
    WriteAll(settings.ready_fd,
             address + "\n" + (http ? http->url() + "\n" : ""));
  }

  ServeUntilStopped(signals, settings.tokens, tokens_read, access);
  Drain(settings, signals, cache, api, http.get(), probes);
  return absl::OkStatus();
}

}  // namespace ringsynth
