#pragma once

#include <cstdint>
#include <memory>

#include "grpcpp/channel.h"
#include "server/rpc/access.h"
#include "server/rpc/metrics.h"

namespace ringsynth::http {

// Where calls go. Each becomes a gRPC call inside the process, and so meets the
// same roles, gates, metrics and log as any other.
struct Gateway {
  std::shared_ptr<grpc::Channel>
      channel;  // To a service for Peers::kForwarded.
  const Access& access;
  Metrics& metrics;
  int64_t max_body_bytes;
};

enum class Stage {
  kServing,
  kDraining,  // Open calls go on, and new ones are refused.
  kStopping,  // Open calls fail.
};

}  // namespace ringsynth::http
