#include "server/daemon/flags.h"

#include <map>

#include "absl/flags/flag.h"
#include "absl/flags/reflection.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "server/daemon/host.h"
#include "server/daemon/preload.h"

// Numbers are strings here, so that an error can give their range.
// clang-format off
ABSL_FLAG(std::string, listen, "127.0.0.1:50051", "HOST:PORT or unix:PATH. Port 0 picks a free one.");
ABSL_FLAG(std::string, health_listen, "", "HOST:PORT that serves health alone, in plain text, for probes that cannot use TLS.");
ABSL_FLAG(std::string, metrics_listen, "", "HOST:PORT for Prometheus metrics at /metrics.");
ABSL_FLAG(bool, allow_insecure, false, "Listen beyond loopback without both TLS and client authentication.");
ABSL_FLAG(std::string, tls_cert, "", "PEM certificate chain; turns TLS on. Reloaded when it changes.");
ABSL_FLAG(std::string, tls_key, "", "PEM private key of the certificate.");
ABSL_FLAG(std::string, tls_client_ca, "", "PEM authorities; every client must show a certificate from one.");
ABSL_FLAG(std::string, tokens, "", "File with lines of \"query|solve|admin TOKEN\". Reloaded on SIGHUP.");
ABSL_FLAG(std::string, ready_fd, "-1", "Descriptor that gets the address and a newline once serving.");
ABSL_FLAG(std::string, cache_dir, "", "Folder for solved arenas. Without it they last as long as the process.");
ABSL_FLAG(std::string, disk_budget, "10GiB", "Most that the arenas in that folder may take.");
ABSL_FLAG(std::string, memory_budget, "auto", "For arenas and solves. auto: 2GiB, or half the container's limit if less.");
ABSL_FLAG(std::string, preload, "", "Problems to solve and pin before serving: k3-n10,k4-n5..9-ssync. Repeatable.");
ABSL_FLAG(std::string, threads, "auto", "Threads of one solve. auto: the cores that the container may use.");
ABSL_FLAG(std::string, max_classes, "2000000000", "Most classes of a problem to solve.");
ABSL_FLAG(std::string, async_work, "10000000000", "Units of work of one ASYNC search: some minutes. Keep it equal on all replicas.");
ABSL_FLAG(std::string, async_memory, "auto", "Memory of one ASYNC solve, out of the budget. auto: a quarter of the budget.");
ABSL_FLAG(std::string, max_solves, "4", "Solves at once.");
ABSL_FLAG(std::string, max_jobs, "2", "Other heavy calls at once, such as verifications.");
ABSL_FLAG(std::string, job_memory, "auto", "Memory of one such call, beside the budget. auto: a quarter of the budget.");
ABSL_FLAG(std::string, max_searches, "2", "Local searches at once.");
ABSL_FLAG(std::string, search_limit, "2000000", "Steps of one local search. Keep it equal on all replicas.");
ABSL_FLAG(std::string, max_queued, "16", "Solves, jobs and searches that may wait, each.");
ABSL_FLAG(std::string, max_streams, "256", "Open StreamNextMove calls.");
ABSL_FLAG(std::string, max_waiters, "64", "Long calls such as Synthesize; and, apart, queries that wait for a solve.");
ABSL_FLAG(std::string, max_message_size, "4MiB", "Largest request.");
ABSL_FLAG(std::string, log_format, "text", "text or json, on stderr.");
ABSL_FLAG(std::string, log_level, "info", "debug, info, warning, error or off.");
ABSL_FLAG(std::string, drain_delay, "0s", "After SIGTERM, how long to keep serving while health says NOT_SERVING.");
ABSL_FLAG(std::string, shutdown_grace, "3s", "After that, how long open calls may go on.");
// clang-format on

namespace ringsynth {
namespace {

using Flag = absl::Flag<std::string>;

std::string Dashed(absl::string_view name) {
  return absl::StrCat("--", absl::StrReplaceAll(name, {{"_", "-"}}));
}

std::string Variable(absl::string_view name) {
  return "RINGSYNTH_" + absl::AsciiStrToUpper(name);
}

// Libraries register flags of their own.
std::map<std::string, absl::CommandLineFlag*> OurFlags() {
  const std::string here =
      absl::GetFlagReflectionHandle(FLAGS_listen).Filename();
  std::map<std::string, absl::CommandLineFlag*> flags;
  for (const auto& [name, flag] : absl::GetAllFlags()) {
    if (flag->Filename() == here) flags[Dashed(name)] = flag;
  }
  return flags;
}

absl::Status Assign(absl::CommandLineFlag& flag, absl::string_view value) {
  std::string error;
  if (flag.ParseFrom(value, &error)) return absl::OkStatus();
  return BadInput(Dashed(flag.Name()), ": ", Quoted(value),
                  " is not true or false");
}

// Abseil's own parser knows no dashes in names, and exits with the wrong code.
absl::Status AssignFlags(absl::Span<const std::string> arguments) {
  const auto flags = OurFlags();
  for (const auto& [name, flag] : flags) {
    const char* value = std::getenv(Variable(flag->Name()).c_str());
    if (value != nullptr && *value != '\0')
      RETURN_IF_ERROR(Assign(*flag, value));
  }
  std::string preloads;
  for (size_t i = 0; i < arguments.size(); ++i) {
    auto [name, value] = std::pair<std::string, std::string>(
        absl::StrSplit(arguments[i], absl::MaxSplits('=', 1)));
    const auto found = flags.find(absl::StrReplaceAll(name, {{"_", "-"}}));
    if (found == flags.end()) {
      return BadInput(Quoted(name), " is not a flag; see ringsynthd --help");
    }
    if (!absl::StrContains(arguments[i], '=')) {
      const bool is_switch = found->second->IsOfType<bool>();
      if (!is_switch && ++i == arguments.size()) {
        return BadInput(name, " needs a value");
      }
      value = is_switch ? "true" : arguments[i];
    }
    if (found->first == "--preload") {
      absl::StrAppend(&preloads, ",", value);
      value = preloads;
    }
    RETURN_IF_ERROR(Assign(*found->second, value));
  }
  return absl::OkStatus();
}

// Converts flags, and keeps the first error.
class FlagReader {
 public:
  template <typename Parse>
  auto Read(const Flag& flag, Parse parse) {
    auto result = In(Dashed(absl::GetFlagReflectionHandle(flag).Name()),
                     parse(absl::GetFlag(flag)));
    status_.Update(result.status());
    return std::move(result).value_or(typename decltype(result)::value_type());
  }

  int64_t Number(const Flag& flag, int64_t least, int64_t most) {
    return Read(flag, [=](const auto& text) {
      return ParseInteger(text, least, most);
    });
  }

  int Count(const Flag& flag, int least, int most = 10'000) {
    return static_cast<int>(Number(flag, least, most));
  }

  int64_t Bytes(const Flag& flag) { return Read(flag, ParseBytes); }

  const absl::Status& status() const { return status_; }

 private:
  absl::Status status_;
};

bool IsAuto(const Flag& flag) { return absl::GetFlag(flag) == "auto"; }

}  // namespace

absl::StatusOr<Settings> ReadSettings(absl::Span<const std::string> arguments) {
  RETURN_IF_ERROR(AssignFlags(arguments));
  FlagReader read;
  const int64_t budget =
      IsAuto(FLAGS_memory_budget)
          ? std::min(SolveLimits().memory_bytes, UsableMemory() / 2)
          : read.Bytes(FLAGS_memory_budget);
  const int max_queued = read.Count(FLAGS_max_queued, 0);
  Settings settings{
      .listen = absl::GetFlag(FLAGS_listen),
      .health_listen = absl::GetFlag(FLAGS_health_listen),
      .metrics_listen = absl::GetFlag(FLAGS_metrics_listen),
      .allow_insecure = absl::GetFlag(FLAGS_allow_insecure),
      .tls = {absl::GetFlag(FLAGS_tls_cert), absl::GetFlag(FLAGS_tls_key),
              absl::GetFlag(FLAGS_tls_client_ca)},
      .tokens = absl::GetFlag(FLAGS_tokens),
      .ready_fd = read.Count(FLAGS_ready_fd, -1, INT32_MAX),
      .cache_dir = absl::GetFlag(FLAGS_cache_dir),
      .disk_budget_bytes = read.Bytes(FLAGS_disk_budget),
      .preload = read.Read(FLAGS_preload, ParsePreload),
      .cache = {.limits = {.memory_bytes = budget,
                           .classes =
                               read.Number(FLAGS_max_classes, 1, kMostClasses),
                           .threads = IsAuto(FLAGS_threads)
                                          ? UsableCores()
                                          : read.Count(FLAGS_threads, 1, 1024)},
                .max_solves = read.Count(FLAGS_max_solves, 1, 256),
                .max_queued = max_queued,
                .async = {.work = read.Number(FLAGS_async_work, 1, INT64_MAX),
                          .bytes = IsAuto(FLAGS_async_memory)
                                       ? budget / 4
                                       : read.Bytes(FLAGS_async_memory)}},
      .limits = {.max_jobs = read.Count(FLAGS_max_jobs, 1),
                 .job_memory_bytes = IsAuto(FLAGS_job_memory)
                                         ? budget / 4
                                         : read.Bytes(FLAGS_job_memory),
                 .max_queued = max_queued,
                 .max_searches = read.Count(FLAGS_max_searches, 1),
                 .search_limit =
                     read.Number(FLAGS_search_limit, 0, 1'000'000'000),
                 .max_streams = read.Count(FLAGS_max_streams, 1),
                 .max_waiters = read.Count(FLAGS_max_waiters, 1)},
      .max_message_bytes = static_cast<int>(
          std::min<int64_t>(read.Bytes(FLAGS_max_message_size), INT32_MAX)),
      .log_format = absl::GetFlag(FLAGS_log_format),
      .log_level = absl::GetFlag(FLAGS_log_level),
      .drain_delay = read.Read(FLAGS_drain_delay, ParseDuration),
      .shutdown_grace = read.Read(FLAGS_shutdown_grace, ParseDuration)};
  RETURN_IF_ERROR(read.status());
  return settings;
}

std::string FlagHelp() {
  std::string help;
  for (const auto& [name, flag] : OurFlags()) {
    const std::string preset = flag->DefaultValue();
    absl::StrAppend(&help, "  ", name, preset.empty() ? "" : "=", preset,
                    "\n      ", flag->Help(), "\n");
  }
  return help;
}

}  // namespace ringsynth
