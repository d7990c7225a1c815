#pragma once

#include <memory>

#include "grpcpp/impl/service_type.h"
#include "server/rpc/access.h"
#include "server/rpc/backend.h"
#include "server/rpc/metrics.h"

namespace ringsynth {

// The gRPC service. The arguments must outlive it.
std::unique_ptr<grpc::Service> MakeService(Backend& backend,
                                           const Access& access,
                                           Metrics& metrics);

}  // namespace ringsynth
