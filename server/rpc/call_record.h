#pragma once

#include <chrono>
#include <functional>
#include <string>

#include "absl/status/status.h"
#include "server/rpc/metrics.h"
#include "server/serving/log_fields.h"
#include "spdlog/spdlog.h"

namespace ringsynth {

// What the metrics and the log say of a call.
struct CallRecord {
  absl::string_view method;
  bool needs_admin = false;
  // Asked only for a line of the log, which most calls do not get.
  std::function<std::string()> peer;
  std::function<std::string()> problem;  // May be null.
  std::string token_name;
  absl::Status status;
  std::chrono::steady_clock::time_point began =
      std::chrono::steady_clock::now();
};

// Failures are always worth a line, and so is what an admin does.
inline spdlog::level::level_enum LogLevelOf(const CallRecord& call) {
  if (absl::IsInternal(call.status) || absl::IsDataLoss(call.status)) {
    return spdlog::level::err;
  }
  return call.status.ok() && !call.needs_admin ? spdlog::level::debug
                                               : spdlog::level::info;
}

// Once, when the call ends.
inline void Record(const CallRecord& call, Metrics& metrics) {
  const std::chrono::duration<double> took =
      std::chrono::steady_clock::now() - call.began;
  metrics.RecordCall(call.method, call.status.code(), took.count());
  const auto level = LogLevelOf(call);
  if (!spdlog::should_log(level)) return;
  const std::string method(call.method);
  const std::string peer = call.peer();
  const std::string problem = call.problem ? call.problem() : "";
  const std::string& name = call.token_name;
  const LogFields fields(
      {{"method", method},
       {"peer", peer},
       {"code", absl::StatusCodeToString(call.status.code())},
       {"problem", problem},
       {"token_name", name}});
  spdlog::log(level, "{} from {}{}{} in {:.6f} s: {}", method, peer,
              name.empty() ? "" : " as " + name,
              problem.empty() ? "" : " for " + problem, took.count(),
              call.status.ToString());
}

}  // namespace ringsynth
