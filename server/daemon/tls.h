#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "grpcpp/security/server_credentials.h"
#include "server/daemon/settings.h"

namespace ringsynth {

// Plain text if no file is named. Otherwise the files must be usable now, and
// are watched for replacements.
absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> CredentialsFrom(
    const TlsFiles& files);

}  // namespace ringsynth
