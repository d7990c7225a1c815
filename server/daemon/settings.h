#pragma once

#include <string>
#include <vector>

#include "absl/time/time.h"
#include "server/rpc/backend.h"
#include "server/serving/solution_cache.h"

namespace ringsynth {

struct TlsFiles {
  std::string certificate;
  std::string key;
  std::string client_ca;
};

// How the operator wants the server run. flags.cc explains each.
struct Settings {
  std::string listen;
  std::string health_listen;
  std::string metrics_listen;
  std::string http_listen;
  std::vector<std::string> http_hosts;
  bool allow_insecure;
  TlsFiles tls;
  std::string tokens;
  int ready_fd;

  std::string cache_dir;
  int64_t disk_budget_bytes;
  std::vector<SolutionKey> preload;
  std::vector<std::string> algorithms;
  int64_t algorithm_budget_bytes;
  SolutionCache::Options cache;
  Backend::Capacity limits;
  int max_message_bytes;
  int max_http_connections;
  absl::Duration max_stall;  // Infinite if there is no limit.

  std::string log_format;
  std::string log_level;
  absl::Duration drain_delay;
  absl::Duration shutdown_grace;
};

}  // namespace ringsynth
