#include <malloc.h>

#include <algorithm>
#include <iostream>

#include "absl/synchronization/mutex.h"
#include "common/base/status.h"
#include "common/command_line/manual.h"
#include "common/command_line/variables.h"
#include "server/daemon/daemon.h"
#include "server/daemon/flags.h"
#include "server/daemon/logging.h"
#include "spdlog/spdlog.h"

namespace {

ringsynth::Manual DaemonManual() {
  return {
      .program = {.name = "ringsynthd",
                  .summary =
                      "Synthesize, verify and serve algorithms for robots on "
                      "rings and other graphs, over gRPC.",
                  .synopsis = "[OPTIONS]",
                  .examples = R"(  ringsynthd --cache-dir ~/.cache/ringsynth
  ringsynthd --listen unix:/run/ringsynth/api.sock --preload k4-n5..31-ssync
  ringsynthd --listen 0.0.0.0:50051 --tls-cert tls.crt --tls-key tls.key \
    --tokens tokens
)",
                  .options = ringsynth::DaemonOptions()},
      .environment =
          "Each option has a variable: --cache-dir is RINGSYNTH_CACHE_DIR. The "
          "option wins.",
      .exit_codes = "0 stopped by a signal, 2 bad settings, 3 could not start.",
      .see_also = "ringsynth(1)",
      .man_section = 8};
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  const auto has = [&](const char* flag) {
    return std::ranges::find(arguments, flag) != arguments.end();
  };
  const ringsynth::Manual manual = DaemonManual();
  const auto about = has("--help") || has("-h")
                         ? std::optional(ringsynth::HelpOn(manual))
                         : ringsynth::About(manual, arguments);
  if (about.ok() && about->has_value()) {
    return std::cout << **about << std::flush ? 0 : 3;
  }

  const auto settings =
      about.ok() ? ringsynth::ReadSettings(arguments) : about.status();
  absl::Status status =
      settings.ok()
          ? ringsynth::SetUpLogging(settings->log_format, settings->log_level)
          : settings.status();
  if (!status.ok()) {
    std::cerr << "ringsynthd: " << status.message() << "\n";
    return 2;
  }
  for (const std::string& warning :
       ringsynth::StrayServerVariables(manual.program.options)) {
    spdlog::warn("{}", warning);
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
