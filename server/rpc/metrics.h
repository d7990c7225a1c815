#pragma once

#include <functional>
#include <memory>
#include <string>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "prometheus/collectable.h"
#include "server/rpc/backend.h"

namespace ringsynth {

// The server's Prometheus metrics. No label holds text from a user, so the
// number of series is fixed. Thread-safe.
class Metrics final : public prometheus::Collectable {
 public:
  // What only the daemon knows.
  struct Process {
    std::string version;
    std::function<int64_t()> refused_connections;
    std::function<absl::Time()> certificate_expiry;  // Null without TLS.
  };

  // `store` may be null. Both must outlive this object.
  Metrics(Backend& backend, const SolutionStore* store, Process process);
  ~Metrics() override;

  // `method` is the name of an RPC of the service.
  void RecordCall(absl::string_view method, absl::StatusCode code,
                  double seconds);

  std::vector<prometheus::MetricFamily> Collect() const override;

 private:
  struct Calls;

  Backend& backend_;
  const SolutionStore* store_;
  const Process process_;
  std::unique_ptr<Calls> calls_;
};

}  // namespace ringsynth
