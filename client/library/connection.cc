#include "client/library/connection.h"

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <random>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "absl/time/clock.h"
#include "grpc/grpc.h"
#include "grpcpp/create_channel.h"
#include "grpcpp/security/credentials.h"

namespace ringsynth {
namespace {

constexpr char kDetailPayload[] =
    "type.googleapis.com/ringsynth.v1.ErrorDetail";

bool UsesTls(const ClientOptions& options) {
  return options.tls || !options.ca_pem.empty() ||
         !options.certificate_pem.empty() || !options.key_pem.empty() ||
         absl::StartsWithIgnoreCase(options.address, "https://");
}

// The address in gRPC's terms.
absl::StatusOr<std::string> TargetOf(const ClientOptions& options) {
  absl::string_view rest = options.address;
  if (absl::ConsumePrefix(&rest, "unix:")) {
    // gRPC decodes a URI, but a path that exists is meant as it stands.
    std::error_code ignored;
    if (!std::filesystem::exists(std::string(rest), ignored)) {
      return options.address;
    }
    return absl::StrReplaceAll(options.address,
                               {{"%", "%25"}, {"?", "%3F"}, {"#", "%23"}});
  }
  const bool plain = absl::StartsWithIgnoreCase(rest, "http://");
  if (!plain && !absl::StartsWithIgnoreCase(rest, "https://")) {
    return options.address;
  }
  if (plain && UsesTls(options)) {
    return absl::InvalidArgumentError(
        "an http:// address does not go with TLS; write https://");
  }
  rest = absl::StripSuffix(rest.substr(rest.find("//") + 2), "/");
  if (rest.empty() || rest.find_first_of("/?#@") != absl::string_view::npos) {
    return absl::InvalidArgumentError(
        "a server's URL has a host and a port, and nothing else");
  }
  const bool has_port = absl::StrContains(rest, ':') && rest.back() != ']';
  return absl::StrCat(rest, has_port ? "" : plain ? ":80" : ":443");
}

std::shared_ptr<grpc::ChannelCredentials> CredentialsOf(
    const ClientOptions& options) {
  if (!UsesTls(options)) return grpc::InsecureChannelCredentials();
  return grpc::SslCredentials(
      {options.ca_pem, options.key_pem, options.certificate_pem});
}

std::shared_ptr<grpc::Channel> OpenChannel(
    const std::string& target,
    const std::shared_ptr<grpc::ChannelCredentials>& credentials) {
  // Never undone: after a write that blocked, closing the last channel would
  // wait up to ten seconds for an idle poller.
  static std::once_flag once;
  std::call_once(once, grpc_init);

  grpc::ChannelArguments arguments;
  // An http_proxy variable would capture even loopback.
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  // By default gRPC waits up to two minutes before it tries again.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 20'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetMaxReceiveMessageSize(256 << 20);
  return grpc::CreateCustomChannel(target, credentials, arguments);
}

// It makes no call, so no token is sent.
bool Connects(const std::string& target,
              const std::shared_ptr<grpc::ChannelCredentials>& credentials,
              absl::Time deadline) {
  const auto channel = OpenChannel(target, credentials);
  while (true) {
    const grpc_connectivity_state state = channel->GetState(true);
    if (state == GRPC_CHANNEL_READY) return true;
    if (state == GRPC_CHANNEL_TRANSIENT_FAILURE ||
        !channel->WaitForStateChange(state, absl::ToChronoTime(deadline))) {
      return false;
    }
  }
}

// Accepts any certificate, and notes that there was one.
class Onlooker final : public grpc::experimental::ExternalCertificateVerifier {
 public:
  explicit Onlooker(std::shared_ptr<std::atomic<bool>> seen)
      : seen_(std::move(seen)) {}

  bool Verify(
      grpc::experimental::TlsCustomVerificationCheckRequest* /*request*/,
      std::function<void(grpc::Status)> /*later*/, grpc::Status* now) override {
    *seen_ = true;
    *now = grpc::Status::OK;
    return true;
  }
  void Cancel(
      grpc::experimental::TlsCustomVerificationCheckRequest* /*request*/)
      override {}

 private:
  const std::shared_ptr<std::atomic<bool>> seen_;
};

enum class Handshake { kNone, kUnwelcome, kAccepted };

// How far TLS gets with no check of the server's name, and with no certificate
// of ours. Only with `authorities` is the server's certificate checked.
Handshake TryTls(const std::string& target, const std::string* authorities,
                 absl::Time deadline) {
  namespace tls = grpc::experimental;
  const auto seen = std::make_shared<std::atomic<bool>>(false);
  tls::TlsChannelCredentialsOptions options;
  options.set_verify_server_certs(authorities != nullptr);
  if (authorities != nullptr && !authorities->empty()) {
    options.set_certificate_provider(
        std::make_shared<tls::StaticDataCertificateProvider>(*authorities));
    options.watch_root_certs();
  }
  options.set_check_call_host(false);
  options.set_certificate_verifier(
      tls::ExternalCertificateVerifier::Create<Onlooker>(seen));
  if (Connects(target, tls::TlsCredentials(options), deadline))
    return Handshake::kAccepted;
  return *seen ? Handshake::kUnwelcome : Handshake::kNone;
}

// gRPC says little more than "Socket closed" when the two ends disagree about
// TLS, so this tries the other ways. Empty if that is not the trouble.
std::string TlsTrouble(const ClientOptions& options, const std::string& target,
                       absl::Time deadline) {
  deadline = std::min(deadline, absl::Now() + absl::Seconds(2));
  const Handshake trusting = TryTls(target, nullptr, deadline);
  if (trusting == Handshake::kNone) {
    return UsesTls(options) &&
                   Connects(target, grpc::InsecureChannelCredentials(),
                            deadline)
               ? "the server does not use TLS"
               : "";
  }
  if (!UsesTls(options)) {
    return trusting == Handshake::kAccepted
               ? "the server expects TLS (--tls or --ca)"
               : "the server expects TLS with a client certificate (--cert and "
                 "--key)";
  }
  if (TryTls(target, &options.ca_pem, deadline) == Handshake::kNone) {
    return "the server's certificate has expired or is from no trusted "
           "authority (--ca)";
  }
  // The server may have come up meanwhile.
  if (Connects(target, CredentialsOf(options), deadline)) return "";
  return trusting == Handshake::kAccepted
             ? "the server's certificate is for another name"
             : "TLS failed; the server may expect a client certificate that it "
               "trusts (--cert and --key)";
}

// A proxy whose backend dies resets the stream, which gRPC reports under any of
// these codes.
bool ConnectionWasLost(grpc::StatusCode code) {
  return code == grpc::UNAVAILABLE || code == grpc::CANCELLED ||
         code == grpc::INTERNAL || code == grpc::UNKNOWN;
}

// So that a fleet does not come back all at once.
absl::Duration Jittered(absl::Duration pause) {
  std::random_device random;
  return pause * std::uniform_real_distribution(0.5, 1.0)(random);
}

}  // namespace

Client::Connection::Connection(ClientOptions options)
    : options_(std::move(options)),
      target_(TargetOf(options_)),
      channel_(OpenChannel(target_.value_or(""), CredentialsOf(options_))),
      stub_(channel_) {}

std::string Client::Connection::PinKey(const v1::Problem& problem) {
  return absl::StrCat(
      ProblemKey(problem), " ", std::max(problem.task(), v1::TASK_GATHER), " ",
      std::max(problem.multiplicity(), v1::MULTIPLICITY_STRONG), " ",
      problem.visibility(), " ", problem.chirality(), " ",
      std::max(problem.colours(), 1), " ", problem.crashes(), " ",
      problem.method(), " ", problem.any_start(), " ",
      std::max(problem.last_nodes(), problem.nodes()), " ", problem.opaque(),
      " ", problem.exclusive(), " ", absl::StrJoin(problem.graphs(), " "), " ",
      problem.starts().SerializeAsString());
}

absl::Status Client::Connection::Call(Kind kind, const std::string& problem_key,
                                      Attempt attempt) {
  if (!target_.ok()) return target_.status();
  // gRPC aborts the process on such a header.
  if (!std::ranges::all_of(options_.token, absl::ascii_isgraph)) {
    return absl::InvalidArgumentError(
        "the token must be printable ASCII without spaces");
  }
  const absl::Time deadline =
      absl::Now() +
      (kind == Kind::kQuery ? options_.query_timeout : options_.job_timeout);
  absl::Time give_up = deadline;
  for (absl::Duration pause = absl::Milliseconds(20);;
       pause = std::min(2 * pause, absl::Milliseconds(500))) {
    grpc::ClientContext context;
    context.set_deadline(absl::ToChronoTime(deadline));
    if (!problem_key.empty())
      context.AddMetadata("ringsynth-problem", problem_key);
    if (!options_.token.empty()) {
      context.AddMetadata("authorization", "Bearer " + options_.token);
    }
    bool final = false;
    const grpc::Status status = attempt(context, final);
    if (status.ok()) return absl::OkStatus();

    give_up = std::min(give_up, absl::Now() + options_.retry_for);
    if (!final && ConnectionWasLost(status.error_code()) &&
        absl::Now() + pause < give_up) {
      absl::SleepFor(Jittered(pause));
      // Unless someone waits on it, gRPC may take five seconds to reconnect.
      if (channel_->WaitForConnected(absl::ToChronoTime(give_up))) continue;
    }
    // We cancel only for a sink's error, which the caller gets instead. So a
    // stopping server or a proxy dropped the call.
    if (status.error_code() == grpc::CANCELLED)
      return absl::UnavailableError("the server dropped the call");
    const auto code = static_cast<absl::StatusCode>(status.error_code());
    if (code != absl::StatusCode::kUnavailable) {
      absl::Status error(code, status.error_message());
      const auto& trailers = context.GetServerTrailingMetadata();
      if (const auto detail = trailers.find("ringsynth-detail-bin");
          detail != trailers.end()) {
        error.SetPayload(kDetailPayload,
                         absl::Cord(absl::string_view(detail->second.data(),
                                                      detail->second.size())));
      }
      return error;
    }
    const std::string trouble =
        channel_->GetState(/*try_to_connect=*/false) == GRPC_CHANNEL_READY
            ? ""
            : TlsTrouble(options_, *target_, deadline);
    return {code,
            absl::StrCat("no answer from ", options_.address, ": ", trouble,
                         trouble.empty() ? "" : "\n", status.error_message())};
  }
}

v1::ErrorDetail DetailOf(const absl::Status& error) {
  v1::ErrorDetail detail;
  if (const auto payload = error.GetPayload(kDetailPayload))
    detail.ParseFromString(std::string(*payload));
  return detail;
}

}  // namespace ringsynth
