#include "client/library/connection.h"

#include <algorithm>
#include <random>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "grpc/grpc.h"
#include "grpcpp/create_channel.h"
#include "grpcpp/security/credentials.h"

namespace ringsynth {
namespace {

std::shared_ptr<grpc::Channel> OpenChannel(const ClientOptions& options) {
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
  const bool tls = options.tls || !options.ca_pem.empty() ||
                   !options.certificate_pem.empty() || !options.key_pem.empty();
  return grpc::CreateCustomChannel(
      options.address,
      tls ? grpc::SslCredentials(
                {options.ca_pem, options.key_pem, options.certificate_pem})
          : grpc::InsecureChannelCredentials(),
      arguments);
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
      channel_(OpenChannel(options_)),
      stub_(channel_) {}

absl::Status Client::Connection::Call(Kind kind, const std::string& problem_key,
                                      Attempt attempt) {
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
    const auto code = static_cast<absl::StatusCode>(status.error_code());
    if (code != absl::StatusCode::kUnavailable)
      return {code, status.error_message()};
    return {code, absl::StrCat("no answer from ", options_.address, ": ",
                               status.error_message())};
  }
}

}  // namespace ringsynth
