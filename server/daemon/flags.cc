#include "server/daemon/flags.h"

#include <functional>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "common/base/host.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/command_line/manual.h"
#include "common/model/names.h"
#include "server/daemon/preload.h"
#include "server/http/origins.h"

namespace ringsynth {
namespace {

// The type of a flag, bound to the setting that it fills.
struct Value {
  absl::string_view placeholder;
  std::function<absl::Status(absl::string_view)> store;
  std::string range;
  std::vector<absl::string_view> choices;
  bool repeatable = false;
};

struct Flag {
  absl::string_view name;
  Value value;
  absl::string_view preset;
  absl::string_view help;
};

template <typename T, typename Parse>
Value Parsed(absl::string_view placeholder, T& setting, const Parse& parse) {
  return {placeholder, [&setting, parse](absl::string_view text) {
            ASSIGN_OR_RETURN(auto value, parse(text));
            setting = static_cast<T>(std::move(value));
            return absl::OkStatus();
          }};
}

Value Text(absl::string_view placeholder, std::string& setting) {
  return Parsed(placeholder, setting, [](absl::string_view text) {
    return absl::StatusOr<absl::string_view>(text);
  });
}

Value Switch(bool& setting) {
  return {"", [&setting](absl::string_view text) {
            if (absl::SimpleAtob(absl::StripAsciiWhitespace(text), &setting)) {
              return absl::OkStatus();
            }
            return BadInput(Quoted(text), " is not true or false");
          }};
}

Value OneOf(std::string& setting, const std::vector<absl::string_view>& names) {
  Value value = Parsed(
      "NAME", setting,
      [names](absl::string_view text) -> absl::StatusOr<absl::string_view> {
        ASSIGN_OR_RETURN(const int chosen, ParseName(text, names));
        return names[chosen];
      });
  value.range = "One of " + absl::StrJoin(names, ", ");
  value.choices = names;
  return value;
}

template <typename T>
Value Number(T& setting, int64_t least, int64_t most) {
  Value value = Parsed("NUMBER", setting, [=](absl::string_view text) {
    return ParseInteger(text, least, most);
  });
  value.range = most < INT64_MAX
                    ? absl::StrCat("From ", least, " to ", FormatCount(most))
                    : absl::StrCat("At least ", least);
  return value;
}

// A size beyond the setting's type stands for its largest.
template <typename T>
Value Bytes(T& setting) {
  return Parsed(
      "SIZE", setting, [](absl::string_view text) -> absl::StatusOr<int64_t> {
        ASSIGN_OR_RETURN(const int64_t bytes, ParseBytes(text));
        return std::min<int64_t>(bytes, std::numeric_limits<T>::max());
      });
}

Value Span(absl::Duration& setting) {
  return Parsed("DURATION", setting, &ParseDuration);
}

Value Problems(std::vector<SolutionKey>& setting) {
  Value value = Parsed("PROBLEMS", setting, &ParsePreload);
  value.repeatable = true;
  return value;
}

Value Files(std::vector<std::string>& setting) {
  Value value = Parsed("FILE", setting, [](absl::string_view text) {
    return absl::StatusOr<std::vector<std::string>>(
        std::vector<std::string>(absl::StrSplit(text, ',', absl::SkipEmpty())));
  });
  value.repeatable = true;
  return value;
}

// Another name for a flag above it, which it overrides if it is given.
Value OlderName(Value value) {
  value.store = [store = std::move(value.store)](absl::string_view text) {
    return text.empty() ? absl::OkStatus() : store(text);
  };
  value.range.clear();
  return value;
}

Value HostNames(std::vector<std::string>& setting) {
  Value value = Parsed("NAMES", setting, &http::ParseHostNames);
  value.repeatable = true;
  return value;
}

Value OrAuto(Value value, std::function<int64_t()> automatic) {
  value.store = [store = std::move(value.store),
                 automatic = std::move(automatic)](absl::string_view text) {
    return text == "auto" ? store(absl::StrCat(automatic())) : store(text);
  };
  value.choices = {"auto"};
  return value;
}

// They are stored in this order, so an "auto" may depend on one above it.
std::vector<Flag> FlagsOf(Settings& s) {
  constexpr int kMany = 10'000;
  const auto usual_budget = [] {
    return std::min(DefaultGameLimits().memory_bytes, UsableMemory() / 2);
  };
  const auto quarter = [&s] { return s.cache.limits.memory_bytes / 4; };
  // clang-format off
  return {
      {"--listen", Text("ADDRESS", s.listen), "127.0.0.1:50051",
       "HOST:PORT or unix:PATH. Port 0 picks a free one."},
      {"--health-listen", Text("ADDRESS", s.health_listen), "",
       "HOST:PORT for health checks alone, without TLS."},
      {"--metrics-listen", Text("ADDRESS", s.metrics_listen), "",
       "HOST:PORT for Prometheus metrics at /metrics."},
      {"--http-listen", Text("ADDRESS", s.http_listen), "",
       "HOST:PORT for the explorer's page, and for every call as JSON over HTTP."},
      {"--http-host", HostNames(s.http_hosts), "",
       "A host name that HTTP clients may use, such as lab.example.org. Repeatable."},
      {"--allow-insecure", Switch(s.allow_insecure), "false",
       "Listen beyond loopback without both TLS and client authentication."},
      {"--tls-cert", Text("FILE", s.tls.certificate), "",
       "PEM certificate chain; turns TLS on. Reloaded when it changes."},
      {"--tls-key", Text("FILE", s.tls.key), "",
       "PEM private key of the certificate."},
      {"--tls-client-ca", Text("FILE", s.tls.client_ca), "",
       "Demand a client certificate from one of these PEM authorities."},
      {"--tokens", Text("FILE", s.tokens), "",
       "File with lines of \"query|solve|admin TOKEN [name=NAME]\". Reloaded on SIGHUP."},
      {"--ready-fd", Number(s.ready_fd, -1, INT32_MAX), "-1",
       "Once serving, write the address to this file descriptor. A second line has any HTTP URL."},
      {"--cache-dir", Text("DIR", s.cache_dir), "",
       "Folder for solutions and uploaded files. Without it they last as long as the process."},
      {"--disk-budget", Bytes(s.disk_budget_bytes), "10GiB",
       "Disk space for solutions in --cache-dir."},
      {"--memory-budget", OrAuto(Bytes(s.cache.limits.memory_bytes), usual_budget), "auto",
       "Memory for solutions and solves. auto: 2GiB, or half the container's limit if less."},
      {"--preload", Problems(s.preload), "",
       "Solve these before serving, and keep them in memory: k3-n10,k4-n5..9-ssync. Repeatable."},
      {"--algorithm", Files(s.algorithms), "",
       "A rule file or a table to serve, under the id that the log gives. Repeatable."},
      {"--algorithm-budget", Bytes(s.algorithm_budget_bytes), "256MiB",
       "Space for uploaded rule files and tables."},
      {"--threads", OrAuto(Number(s.cache.limits.threads, 1, 1024), [] { return std::min(UsableCores(), 1024); }), "auto",
       "Threads of one solve. auto: the cores that the container may use."},
      {"--max-classes", Number(s.cache.limits.states, 1, kMostClasses), "2000000000",
       "Refuse to solve a problem with more classes."},
      {"--synthesis-work", Number(s.cache.synthesis.work, 1, INT64_MAX), "10000000000",
       "Work limit of one search, under ASYNC or in another model. Keep it equal on all replicas."},
      {"--synthesis-memory", OrAuto(Bytes(s.cache.synthesis.memory_bytes), quarter), "auto",
       "Memory of one such search, within --memory-budget. auto: a quarter of that."},
      {"--async-work", OlderName(Number(s.cache.synthesis.work, 1, INT64_MAX)), "",
       "The older name of --synthesis-work."},
      {"--async-memory", OlderName(OrAuto(Bytes(s.cache.synthesis.memory_bytes), quarter)), "",
       "The older name of --synthesis-memory."},
      {"--max-solves", Number(s.cache.max_solves, 1, 256), "4",
       "Solves at once."},
      {"--max-jobs", Number(s.limits.max_jobs, 1, kMany), "2",
       "Jobs at once. A job is any other heavy call, such as a verification."},
      {"--job-memory", OrAuto(Bytes(s.limits.job_memory_bytes), quarter), "auto",
       "Memory of one job, on top of --memory-budget. auto: a quarter of that."},
      {"--max-searches", Number(s.limits.max_searches, 1, kMany), "2",
       "Local searches at once. Each answers one view without a solve."},
      {"--search-limit", Number(s.limits.search_limit, 0, 1'000'000'000), "2000000",
       "Steps of one local search. Keep it equal on all replicas."},
      {"--max-queued", Number(s.limits.max_queued, 0, kMany), "16",
       "Length of each queue: for solves, jobs and local searches."},
      {"--max-streams", Number(s.limits.max_streams, 1, kMany), "256",
       "Open StreamNextMove calls."},
      {"--max-http-connections", Number(s.max_http_connections, 1, kMany), "512",
       "Open connections to --http-listen."},
      {"--max-waiters", Number(s.limits.max_waiters, 1, kMany), "64",
       "Open long calls, such as Synthesize. As many queries may wait for a solve."},
      {"--proof-time", Span(s.limits.proof_time), "10m",
       "How long a Prove or Generalize call without a deadline may work."},
      {"--max-stall", Span(s.max_stall), "10m",
       "Cancel a call whose client takes longer to read or send one message. 0 sets no limit."},
      {"--max-message-size", Bytes(s.max_message_bytes), "4MiB",
       "Largest request."},
      {"--log-format", OneOf(s.log_format, {"text", "json"}), "text",
       "Format of the log on stderr."},
      {"--log-level", OneOf(s.log_level, {"debug", "info", "warning", "error", "off"}), "info",
       "Lowest level to log."},
      {"--drain-delay", Span(s.drain_delay), "0s",
       "After SIGTERM, how long to keep serving while health says NOT_SERVING."},
      {"--shutdown-grace", Span(s.shutdown_grace), "3s",
       "After --drain-delay, how long open calls may continue."},
  };
  // clang-format on
}

}  // namespace

Options DaemonOptions() {
  Settings unused{};
  Options options;
  for (const auto& [name, value, preset, help] : FlagsOf(unused)) {
    Option& option =
        options.emplace_back(Option{.name = name,
                                    .placeholder = value.placeholder,
                                    .help = std::string(help),
                                    .repeatable = value.repeatable,
                                    .choices = value.choices,
                                    .has_variable = true});
    if (!value.range.empty())
      absl::StrAppend(&option.help, " ", value.range, ".");
    if (!preset.empty())
      absl::StrAppend(&option.help, " Default: ", preset, ".");
  }
  return options;
}

absl::StatusOr<Settings> ReadSettings(absl::Span<const std::string> words) {
  absl::StatusOr<Arguments> arguments =
      Arguments::Parse(words, DaemonOptions(), Arguments::Syntax::kSettings);
  if (arguments.ok() && !arguments->operands().empty()) {
    arguments = BadInput(Quoted(arguments->operands()[0]), " is not an option");
  }
  RETURN_IF_ERROR(WithPointerToHelp(arguments.status(), "ringsynthd"));
  Settings settings{};
  for (const Flag& flag : FlagsOf(settings)) {
    const std::string text = arguments->Has(flag.name)
                                 ? absl::StrJoin(arguments->All(flag.name), ",")
                                 : std::string(flag.preset);
    RETURN_IF_ERROR(In(flag.name, flag.value.store(text)));
  }
  settings.cache.max_queued = settings.limits.max_queued;
  if (settings.max_stall == absl::ZeroDuration()) {
    settings.max_stall = absl::InfiniteDuration();
  }
  return settings;
}

}  // namespace ringsynth
