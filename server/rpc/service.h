#pragma once

#include <memory>

#include "grpcpp/impl/service_type.h"
#include "server/rpc/access.h"
#include "server/rpc/backend.h"
#include "server/rpc/metrics.h"

namespace ringsynth {

// It holds the ErrorDetail of a failed call.
inline constexpr char kDetailTrailer[] = "ringsynth-detail-bin";

// Who calls: the client itself, or a gateway that names it in kForwardedPeer.
enum class Peers { kDirect, kForwarded };
inline constexpr char kForwardedPeer[] = "ringsynth-peer";

// The gRPC service. The arguments must outlive it. A long call is cancelled
// when one of its reads or writes takes more than `max_stall`.
std::unique_ptr<grpc::Service> MakeService(Backend& backend,
                                           const Access& access,
                                           Metrics& metrics,
                                           absl::Duration max_stall,
                                           Peers peers);

}  // namespace ringsynth
