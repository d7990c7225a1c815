#include <malloc.h>

#include <algorithm>
#include <iostream>

#include "absl/synchronization/mutex.h"
#include "common/base/status.h"
#include "server/daemon/daemon.h"
#include "server/daemon/flags.h"
#include "server/daemon/logging.h"
#include "spdlog/spdlog.h"

namespace {

constexpr char kUsage[] =
    R"(ringsynthd serves optimal gathering strategies for robots on a ring, over gRPC.

Examples:
  ringsynthd --cache-dir ~/.cache/ringsynth
  ringsynthd --listen unix:/run/ringsynth/api.sock --preload k4-n5..31-ssync
  ringsynthd --listen 0.0.0.0:50051 --tls-cert tls.crt --tls-key tls.key --tokens tokens

Each flag has a variable: --cache-dir is RINGSYNTH_CACHE_DIR. The flag wins.
Exit codes: 0 stopped by a signal, 2 bad settings, 3 could not start.

Flags, with their defaults:
)";

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  const auto has = [&](const char* flag) {
    return std::ranges::find(arguments, flag) != arguments.end();
  };
  if (has("--help") || has("-h")) {
    std::cout << kUsage << ringsynth::FlagHelp();
    return 0;
  }
  if (has("--version")) {
    std::cout << "ringsynthd " RINGSYNTH_VERSION "\n";
    return 0;
  }

  const auto settings = ringsynth::ReadSettings(arguments);
  absl::Status status =
      settings.ok()
          ? ringsynth::SetUpLogging(settings->log_format, settings->log_level)
          : settings.status();
  if (!status.ok()) {
    std::cerr << "ringsynthd: " << status.message() << "\n";
    return 2;
  }
  // Debian leaves this debugging aid on, and it taxes every lock inside gRPC.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  // Or the heap grows and shrinks page by page with every large batch.
  mallopt(M_TOP_PAD, 2 << 20);
  // Each heap keeps some free memory, and glibc would make eight a core.
  mallopt(M_ARENA_MAX, 4);
  status = ringsynth::RunDaemon(*settings);
  if (status.ok()) return 0;
  spdlog::set_level(spdlog::level::err);
  spdlog::error("{}", std::string(status.message()));
  return absl::IsInvalidArgument(status) ? 2 : 3;
}
