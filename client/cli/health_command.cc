#include "client/cli/command.h"
#include "common/base/status.h"

namespace ringsynth::cli {
namespace {

absl::StatusOr<Exit> RunHealth(Session& session) {
  // A private server is always healthy, and the probe would prove nothing.
  if (!session.NamedServer()) {
    return BadInput("name the server with --server or RINGSYNTH_SERVER");
  }
  ASSIGN_OR_RETURN(const Client client, session.Connect(absl::Seconds(5)));
  RETURN_IF_ERROR(client.CheckHealth());
  session.out() << (session.arguments().Has("--json")
                        ? R"({"status":"serving"})"
                        : "serving")
                << "\n";
  return Exit::kDone;
}

}  // namespace

Command HealthCommand() {
  return {
      .name = "health",
      .summary = "Probe a server: exit 0 if it is serving, 3 if not.",
      .synopsis = "--server ADDRESS",
      .examples = "  ringsynth health --server 127.0.0.1:50051 --timeout 2s\n",
      .run = RunHealth};
}

}  // namespace ringsynth::cli
