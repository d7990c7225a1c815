#include "server/rpc/metrics.h"

#include <unistd.h>

#include <fstream>

#include "absl/container/flat_hash_map.h"
#include "google/protobuf/descriptor.h"
#include "prometheus/counter.h"
#include "prometheus/histogram.h"
#include "prometheus/registry.h"

namespace ringsynth {
namespace {

int64_t ResidentBytes() {
  int64_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * sysconf(_SC_PAGESIZE);
}

}  // namespace

struct Metrics::Calls {
  // Looked up once, since a query should not pay for hashing labels.
  struct OfMethod {
    prometheus::Counter* ok;
    prometheus::Histogram* seconds;
  };

  prometheus::Counter& CounterFor(absl::string_view method,
                                  absl::StatusCode code) {
    return total.Add({{"method", std::string(method)},
                      {"code", absl::StatusCodeToString(code)}});
  }

  prometheus::Registry registry;
  prometheus::Family<prometheus::Counter>& total =
      prometheus::BuildCounter()
          .Name("ringsynth_calls_total")
          .Help("Finished calls, by method and status code.")
          .Register(registry);
  absl::flat_hash_map<std::string, OfMethod> by_method;
};

Metrics::Metrics(Backend& backend, const SolutionStore* store, Process process)
    : backend_(backend),
      store_(store),
      process_(std::move(process)),
      calls_(std::make_unique<Calls>()) {
  auto& seconds = prometheus::BuildHistogram()
                      .Name("ringsynth_call_duration_seconds")
                      .Help("Time spent in the handler, by method.")
                      .Register(calls_->registry);
  const prometheus::Histogram::BucketBoundaries buckets = {
      1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100};
  const auto* service =
      google::protobuf::DescriptorPool::generated_pool()->FindServiceByName(
          "ringsynth.v1.RingSynth");
  for (int i = 0; i < service->method_count(); ++i) {
    const std::string& method = service->method(i)->name();
    calls_->by_method[method] = {
        &calls_->CounterFor(method, absl::StatusCode::kOk),
        &seconds.Add({{"method", method}}, buckets)};
  }
}

Metrics::~Metrics() = default;

void Metrics::RecordCall(absl::string_view method, absl::StatusCode code,
                         double seconds) {
  const Calls::OfMethod& of = calls_->by_method.at(method);
  of.seconds->Observe(seconds);
  (code == absl::StatusCode::kOk ? *of.ok : calls_->CounterFor(method, code))
      .Increment();
}

std::vector<prometheus::MetricFamily> Metrics::Collect() const {
  std::vector<prometheus::MetricFamily> families = calls_->registry.Collect();
  const auto add = [&](const std::string& name, int64_t value,
                       const char* help) {
    prometheus::ClientMetric metric;
    metric.counter.value = metric.gauge.value = static_cast<double>(value);
    families.push_back({name,
                        help,
                        name.ends_with("_total")
                            ? prometheus::MetricType::Counter
                            : prometheus::MetricType::Gauge,
                        {metric}});
  };
  add("ringsynth_build_info", 1,
      "Always 1; the label is the server's version.");
  families.back().metric.front().label = {{"version", process_.version}};
  add("ringsynth_refused_connections_total", process_.refused_connections(),
      "Connections closed at once, for want of open files or over "
      "--max-http-connections.");
  if (process_.certificate_expiry) {
    add("ringsynth_certificate_expiry_timestamp_seconds",
        absl::ToUnixSeconds(process_.certificate_expiry()),
        "When the TLS certificate in use expires, in Unix time.");
  }
  const SolutionCache::Counts cache = backend_.cache().counts();
  add("ringsynth_memory_hits_total", cache.memory_hits,
      "Arenas found in memory.");
  add("ringsynth_disk_hits_total", cache.disk_hits, "Arenas loaded from disk.");
  add("ringsynth_solves_total", cache.solves_done, "Solves that finished.");
  add("ringsynth_stopped_solves_total", cache.solves_stopped,
      "Solves that were cancelled or failed.");
  add("ringsynth_evictions_total", cache.evictions,
      "Arenas dropped to keep the memory budget.");
  add("ringsynth_running_solves", cache.solving, "Solves that are running.");
  add("ringsynth_queued_solves", cache.queued, "Solves that wait for a place.");
  add("ringsynth_arenas", cache.solutions, "Arenas in memory.");
  add("ringsynth_memory_used_bytes", cache.used_bytes,
      "Memory held by arenas or reserved for solves.");
  add("ringsynth_memory_budget_bytes", backend_.cache().limits().memory_bytes,
      "The memory budget.");
  add("ringsynth_running_jobs", backend_.jobs().inside(),
      "Jobs that are running.");
  add("ringsynth_move_streams", backend_.move_streams().inside(),
      "Open StreamNextMove calls.");
  add("process_resident_memory_bytes", ResidentBytes(), "Resident memory.");
  if (store_ != nullptr) {
    add("ringsynth_damaged_files_total", store_->counts().damaged_files,
        "Stored arenas that failed their check.");
    add("ringsynth_failed_writes_total", store_->counts().failed_writes,
        "Solved arenas that could not be stored.");
  }
  return families;
}

}  // namespace ringsynth
