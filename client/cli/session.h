#pragma once

#include <optional>
#include <ostream>

#include "client/cli/private_server.h"
#include "common/command_line/arguments.h"
#include "ringsynth/client.h"

namespace ringsynth::cli {

// What a running command has: its arguments, its output and a server.
class Session {
 public:
  // Those that every command takes.
  static Options CommonOptions();

  Session(const Arguments& arguments, std::ostream& out)
      : arguments_(arguments), out_(out) {}

  const Arguments& arguments() const { return arguments_; }
  // Standard output, or the file that --output names.
  std::ostream& out() { return out_; }

  // Under --json, prints the message and returns true.
  // The fields in `unset` do not apply to this answer, and are null.
  bool PrintedAsJson(const google::protobuf::Message& message,
                     absl::Span<const absl::string_view> unset = {});

  // From --server or its variable.
  std::optional<std::string> NamedServer() const;
  // An error of a private server, in terms of what its user can see and change.
  absl::Status Explained(const absl::Status& error) const;

  // A client of the named server, or else of a private one. Call it after the
  // arguments are checked, so that a typing error costs no server.
  absl::StatusOr<Client> Connect(
      absl::Duration default_timeout = absl::InfiniteDuration());
  // For a command to which --timeout means something else.
  absl::StatusOr<Client> ConnectWithin(absl::Duration timeout);

 private:
  absl::StatusOr<std::string> FileNamedBy(absl::string_view option) const;
  absl::Status AddCredentials(ClientOptions& options) const;

  const Arguments& arguments_;
  std::ostream& out_;
  std::optional<PrivateServer> private_server_;
  std::optional<Client> client_;
};

}  // namespace ringsynth::cli
