#include "client/cli/session.h"

#include "absl/strings/ascii.h"
#include "absl/strings/strip.h"
#include "client/cli/json.h"
#include "common/base/file.h"
#include "common/base/status.h"
#include "common/base/units.h"

namespace ringsynth::cli {

Options Session::CommonOptions() {
  Options connection = {
      {"--server", "ADDRESS",
       "HOST:PORT, https://HOST:PORT or unix:PATH. Default: a private server."},
      {"--timeout", "DURATION", "Give up after this long: 250ms, 30s, 5m."},
      {"--token-file", "FILE", "The bearer token; or set RINGSYNTH_TOKEN."},
      {"--ca", "FILE", "Use TLS, and trust these certificate authorities."},
      {"--cert", "FILE", "This client's certificate, for mutual TLS."},
      {"--key", "FILE", "The private key of --cert."}};
  for (Option& option : connection) option.has_variable = true;
  return Options{{"--json", "", "Print JSON."},
                 {"--output", "FILE",
                  "Write the result to this file. Its extension picks the "
                  "default format.",
                  "-o"}} +
         connection +
         Options{{"--tls", "", "Use TLS with the system's authorities."}};
}

bool Session::PrintedAsJson(const google::protobuf::Message& message,
                            absl::Span<const absl::string_view> unset) {
  if (!arguments_.Has("--json")) return false;
  out_ << ToJson(message, unset) << "\n";
  return true;
}

std::optional<std::string> Session::NamedServer() const {
  return arguments_.Get("--server");
}

absl::Status Session::Explained(const absl::Status& error) const {
  if (!private_server_ || !absl::IsUnavailable(error) ||
      !private_server_->WasKilled())
    return error;
  return absl::UnavailableError(
      "the private server was killed. If the machine ran out of memory, set a "
      "lower RINGSYNTH_MEMORY_BUDGET, such as 512MiB");
}

absl::StatusOr<Client> Session::Connect(absl::Duration default_timeout) {
  const std::optional<std::string> text = arguments_.Get("--timeout");
  if (!text) return ConnectWithin(default_timeout);
  ASSIGN_OR_RETURN(const absl::Duration timeout,
                   In("--timeout", ParseDuration(*text)));
  return ConnectWithin(timeout);
}

absl::StatusOr<Client> Session::ConnectWithin(absl::Duration timeout) {
  if (client_) return *client_;
  // A person would rather hear soon that the server is down.
  ClientOptions options{.query_timeout = timeout,
                        .job_timeout = timeout,
                        .retry_for = absl::Seconds(1)};
  if (const auto address = NamedServer()) {
    if (address->empty()) return BadInput("--server is empty");
    options.address = *address;
    RETURN_IF_ERROR(AddCredentials(options));
  } else {
    ASSIGN_OR_RETURN(options.address, private_server_.emplace().Start());
  }
  return client_.emplace(std::move(options));
}

absl::StatusOr<std::string> Session::FileNamedBy(
    absl::string_view option) const {
  const std::optional<std::string> path = arguments_.Get(option);
  if (!path) return "";
  ASSIGN_OR_RETURN(std::string content, In(option, ReadFile(*path, 1 << 20)));
  // Or an empty --ca would quietly mean plain text.
  if (content.empty()) return BadInput(option, ": the file is empty");
  return content;
}

absl::Status Session::AddCredentials(ClientOptions& options) const {
  ASSIGN_OR_RETURN(options.token, FileNamedBy("--token-file"));
  const char* token = std::getenv("RINGSYNTH_TOKEN");
  if (options.token.empty() && token != nullptr) options.token = token;
  options.token = std::string(
      absl::StripAsciiWhitespace(absl::StripPrefix(options.token, "\ufeff")));
  options.tls = arguments_.Has("--tls");
  ASSIGN_OR_RETURN(options.ca_pem, FileNamedBy("--ca"));
  ASSIGN_OR_RETURN(options.certificate_pem, FileNamedBy("--cert"));
  ASSIGN_OR_RETURN(options.key_pem, FileNamedBy("--key"));
  if (options.certificate_pem.empty() != options.key_pem.empty()) {
    return BadInput("give both --cert and --key");
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::cli
