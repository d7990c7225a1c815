#pragma once

#include <memory>
#include <string>

#include "absl/status/status.h"
#include "prometheus/collectable.h"
#include "server/rpc/backend.h"

namespace ringsynth {

// The server's Prometheus metrics. No label holds text from a user, so the
// number of series is fixed. Thread-safe.
class Metrics final : public prometheus::Collectable {
 public:
  // `store` may be null. Both must outlive this object.
  Metrics(Backend& backend, const SolutionStore* store);
  ~Metrics() override;

  // `method` is the name of an RPC of the service.
  void RecordCall(absl::string_view method, absl::StatusCode code,
                  double seconds);

  std::vector<prometheus::MetricFamily> Collect() const override;

 private:
  struct Calls;

  Backend& backend_;
  const SolutionStore* store_;
  std::unique_ptr<Calls> calls_;
};

}  // namespace ringsynth
