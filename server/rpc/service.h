#pragma once

#include <memory>

#include "grpcpp/impl/service_type.h"
#include "server/rpc/access.h"
#include "server/rpc/backend.h"
#include "server/rpc/metrics.h"

namespace ringsynth {

// The gRPC service. The arguments must outlive it. A long call is cancelled
// when one of its reads or writes takes more than `max_stall`.
std::unique_ptr<grpc::Service> MakeService(Backend& backend,
                                           const Access& access,
                                           Metrics& metrics,
                                           absl::Duration max_stall);

}  // namespace ringsynth
