#include "server/daemon/daemon.h"

#include <unistd.h>

#include <csignal>

#include "absl/cleanup/cleanup.h"
#include "absl/time/clock.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "grpc/grpc.h"
#include "grpcpp/ext/proto_server_reflection_plugin.h"
#include "grpcpp/health_check_service_interface.h"
#include "grpcpp/resource_quota.h"
#include "grpcpp/server.h"
#include "grpcpp/server_builder.h"
#include "prometheus/exposer.h"
#include "server/daemon/endpoint.h"
#include "server/daemon/tls.h"
#include "server/rpc/service.h"
#include "server/rules/source.h"
#include "spdlog/spdlog.h"

namespace ringsynth {
namespace {

constexpr char kServiceName[] = "ringsynth.v1.RingSynth";

// Signals stay blocked in every thread, and the main one collects them.
class Signals {
 public:
  Signals() {
    sigemptyset(&stopping_);
    sigaddset(&stopping_, SIGTERM);
    sigaddset(&stopping_, SIGINT);
    all_ = stopping_;
    sigaddset(&all_, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &all_, nullptr);
    // A closed log or a limit on file size must fail a write, not the process.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
  }

  int Next() const {
    int signal = 0;
    sigwait(&all_, &signal);
    return signal;
  }

  bool StopComesWithin(absl::Duration time) const {
    const timespec limit = absl::ToTimespec(time);
    return sigtimedwait(&stopping_, nullptr, &limit) > 0;
  }

 private:
  sigset_t stopping_;
  sigset_t all_;
};

absl::Status LoadTokens(const std::string& path, Access& access) {
  if (path.empty()) return absl::OkStatus();
  ASSIGN_OR_RETURN(std::string bytes, In("--tokens", ReadFile(path, 1 << 20)));
  const auto source = rules::Source::Decode(path, std::move(bytes));
  // Its error would quote a line of the file.
  if (!source.ok())
    return BadInput("--tokens ", path, ": it is not a text file");
  return In("--tokens " + path, access.SetTokens(source->text()));
}

absl::Status CheckExposure(const Settings& settings, const Endpoint& endpoint) {
  const bool guarded =
      !settings.tls.certificate.empty() &&
      !(settings.tokens.empty() && settings.tls.client_ca.empty());
  if (endpoint.is_local() || guarded) return absl::OkStatus();
  if (!settings.allow_insecure) {
    return BadInput("--listen ", endpoint.Address(),
                    " is beyond loopback, which needs TLS (--tls-cert, "
                    "--tls-key) and client "
                    "authentication (--tokens or --tls-client-ca), or else "
                    "--allow-insecure");
  }
  spdlog::warn("{} lacks TLS or client authentication", endpoint.Address());
  return absl::OkStatus();
}

absl::Status CannotListen(const Endpoint& endpoint) {
  return absl::UnavailableError(
      absl::StrCat("cannot listen on ", endpoint.Address(), "; is it in use?"));
}

struct Listener {
  std::unique_ptr<grpc::Server> server;
  std::string address;
};

absl::StatusOr<Listener> Listen(
    grpc::ServerBuilder& builder, const Endpoint& endpoint,
    const std::shared_ptr<grpc::ServerCredentials>& credentials) {
  // Otherwise two servers silently share a port.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  int port = 0;
  builder.AddListeningPort(endpoint.Address(), credentials, &port);
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  if (server == nullptr) return CannotListen(endpoint);
  server->GetHealthCheckService()->SetServingStatus(kServiceName, true);
  return Listener{std::move(server), endpoint.AddressWithPort(port)};
}

absl::StatusOr<Listener> ListenForProbes(const std::string& address) {
  if (address.empty()) return Listener();
  if (address.starts_with("unix:")) return BadInput("give HOST:PORT");
  ASSIGN_OR_RETURN(const Endpoint endpoint, Endpoint::Claim(address));
  grpc::ServerBuilder builder;
  // Anyone may call here, so it gets few threads.
  builder.SetResourceQuota(grpc::ResourceQuota().SetMaxThreads(8));
  ASSIGN_OR_RETURN(
      Listener listener,
      Listen(builder, endpoint, grpc::InsecureServerCredentials()));
  spdlog::info("health at {}", listener.address);
  return listener;
}

absl::StatusOr<std::unique_ptr<prometheus::Exposer>> ExposeMetrics(
    const std::string& address, const std::shared_ptr<Metrics>& metrics) {
  if (address.empty()) return nullptr;
  if (address.starts_with("unix:")) return BadInput("give HOST:PORT");
  ASSIGN_OR_RETURN(const Endpoint endpoint, Endpoint::Claim(address));
  try {
    auto exposer = std::make_unique<prometheus::Exposer>(endpoint.Address());
    exposer->RegisterCollectable(metrics);
    spdlog::info(
        "metrics at http://{}/metrics",
        endpoint.AddressWithPort(exposer->GetListeningPorts().front()));
    return exposer;
  } catch (const std::exception&) {
    return CannotListen(endpoint);
  }
}

void Configure(const Settings& settings, const Backend& backend,
               grpc::ServerBuilder& builder) {
  // The gates bound the threads that wait; these are for calls that do not.
  constexpr int kThreadsForQueries = 256;
  grpc::ResourceQuota quota;
  quota.SetMaxThreads(backend.MostBlockedThreads() + kThreadsForQueries);
  builder.SetResourceQuota(quota);
  // With few pollers, gRPC starts and ends a thread for nearly every call.
  builder.SetSyncServerOption(grpc::ServerBuilder::MAX_POLLERS, 32);
  builder.SetMaxReceiveMessageSize(settings.max_message_bytes);
  // Find robots that vanished, and let robots ping to find out if we did.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 60'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(
      GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 500);
}

void Drain(const Settings& settings, const Signals& signals,
           SolutionCache& cache, grpc::Server& server, grpc::Server* probes) {
  spdlog::info("draining");
  server.GetHealthCheckService()->Shutdown();
  if (probes != nullptr) probes->GetHealthCheckService()->Shutdown();
  signals.StopComesWithin(settings.drain_delay);  // A second one cuts it short.
  cache.StopSolving();
  // Shutdown waits for busy handlers past its deadline; a stuck disk must not
  // keep the process alive.
  alarm(absl::ToInt64Seconds(settings.shutdown_grace) + 5);
  server.Shutdown(absl::ToChronoTime(absl::Now() + settings.shutdown_grace));
  if (probes != nullptr) probes->Shutdown(std::chrono::system_clock::now());
  spdlog::info("stopped");
}

}  // namespace

absl::Status RunDaemon(const Settings& settings) {
  const Signals signals;
  // Drain's alarm guards our own teardown, not what runs at exit.
  const absl::Cleanup disarm = [] { alarm(0); };
  // Never undone: after a write that blocked, gRPC's own shutdown waits up to
  // ten seconds for an idle poller.
  grpc_init();
  ASSIGN_OR_RETURN(const Endpoint endpoint,
                   In("--listen", Endpoint::Claim(settings.listen)));
  ASSIGN_OR_RETURN(const auto credentials, CredentialsFrom(settings.tls));
  RETURN_IF_ERROR(CheckExposure(settings, endpoint));
  Access access;
  RETURN_IF_ERROR(LoadTokens(settings.tokens, access));

  std::optional<SolutionStore> store;
  SolutionCache::Options cache_options = settings.cache;
  if (!settings.cache_dir.empty()) {
    cache_options.store =
        &store.emplace(settings.cache_dir, settings.disk_budget_bytes);
  }
  SolutionCache cache(cache_options);
  Backend backend(cache, settings.limits);
  const auto metrics = std::make_shared<Metrics>(backend, cache_options.store);
  ASSIGN_OR_RETURN(
      const auto exposer,
      In("--metrics-listen", ExposeMetrics(settings.metrics_listen, metrics)));

  // Before listening, because gRPC's health service starts out as SERVING.
  for (const Problem& problem : settings.preload) {
    const absl::Status status = cache.Pin(
        problem, [&] { return signals.StopComesWithin(absl::ZeroDuration()); });
    if (absl::IsCancelled(status)) return absl::OkStatus();
    RETURN_IF_ERROR(In("--preload " + problem.Key(), status));
  }

  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  const auto service = MakeService(backend, access, *metrics);
  grpc::ServerBuilder builder;
  Configure(settings, backend, builder);
  builder.RegisterService(service.get());
  ASSIGN_OR_RETURN(const Listener api, Listen(builder, endpoint, credentials));
  ASSIGN_OR_RETURN(
      const Listener probes,
      In("--health-listen", ListenForProbes(settings.health_listen)));
  spdlog::info("listening on {} with a memory budget of {} and {}", api.address,
               FormatBytes(cache.limits().memory_bytes),
               Counted(cache.limits().threads, "solver thread"));
  if (settings.ready_fd >= 0) WriteAll(settings.ready_fd, api.address + "\n");

  while (signals.Next() == SIGHUP) {
    if (const absl::Status status = LoadTokens(settings.tokens, access);
        status.ok()) {
      spdlog::info("reloaded the tokens");
    } else {
      spdlog::error("keeping the old tokens: {}",
                    std::string(status.message()));
    }
  }
  Drain(settings, signals, cache, *api.server, probes.server.get());
  return absl::OkStatus();
}

}  // namespace ringsynth
