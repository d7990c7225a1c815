#include "server/daemon/logging.h"

#include "absl/time/time.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/names.h"
#include "google/protobuf/stubs/logging.h"
#include "grpc/support/log.h"
#include "nlohmann/json.hpp"
#include "server/serving/log_fields.h"
#include "spdlog/sinks/stdout_sinks.h"
#include "spdlog/spdlog.h"

namespace ringsynth {
namespace {

class LineFormatter final : public spdlog::formatter {
 public:
  explicit LineFormatter(bool json) : json_(json) {}

  void format(const spdlog::details::log_msg& entry,
              spdlog::memory_buf_t& out) override {
    const std::string time =
        absl::FormatTime("%Y-%m-%dT%H:%M:%E3SZ", absl::FromChrono(entry.time),
                         absl::UTCTimeZone());
    const std::string level = spdlog::level::to_string_view(entry.level).data();
    const std::string message =
        Printable({entry.payload.data(), entry.payload.size()});
    if (json_) {
      nlohmann::ordered_json line{
          {"time", time}, {"level", level}, {"message", message}};
      for (const auto& [name, value] : LogFields::OfThisThread()) {
        if (!value.empty()) line[name] = Printable(value);
      }
      out.append(line.dump());
    } else {
      out.append(absl::StrCat(time, " ", level, " ", message));
    }
    out.push_back('\n');
  }

  std::unique_ptr<formatter> clone() const override {
    return std::make_unique<LineFormatter>(json_);
  }

 private:
  bool json_;
};

}  // namespace

absl::Status SetUpLogging(absl::string_view format, absl::string_view level) {
  constexpr absl::string_view kLevels[] = {"debug", "info", "warning", "error",
                                           "off"};
  ASSIGN_OR_RETURN(const int json,
                   In("--log-format", ParseName(format, {"text", "json"})));
  ASSIGN_OR_RETURN(const int least,
                   In("--log-level", ParseName(level, kLevels)));
  spdlog::set_default_logger(spdlog::stderr_logger_mt("ringsynthd"));
  spdlog::set_formatter(std::make_unique<LineFormatter>(json == 1));
  spdlog::set_level(spdlog::level::from_str(std::string(kLevels[least])));
  gpr_set_log_function([](gpr_log_func_args* entry) {
    spdlog::log(entry->severity == GPR_LOG_SEVERITY_ERROR
                    ? spdlog::level::warn
                    : spdlog::level::debug,
                "grpc: {}", entry->message);
  });
  google::protobuf::SetLogHandler([](google::protobuf::LogLevel, const char*,
                                     int, const std::string& message) {
    spdlog::warn("protobuf: {}", message);
  });
  return absl::OkStatus();
}

}  // namespace ringsynth
