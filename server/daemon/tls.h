#pragma once

#include <memory>
#include <mutex>
#include <thread>

#include "absl/status/statusor.h"
#include "absl/synchronization/notification.h"
#include "grpc/grpc_security.h"
#include "grpcpp/security/server_credentials.h"
#include "server/daemon/tls_files.h"

namespace ringsynth {

// The server's side of TLS. It watches the files, and takes new ones only once
// they pass their check: gRPC's own watcher takes any, and aborts on some.
// Thread-safe.
class Tls {
 public:
  // Null if no file is named. Otherwise the files must be usable now.
  static absl::StatusOr<std::unique_ptr<Tls>> Load(const TlsFiles& files);

  Tls(TlsFiles files, TlsTexts texts, Validity validity);
  ~Tls();

  // For one listener, which must not outlive this object.
  std::shared_ptr<grpc::ServerCredentials> Credentials();

  // Those in use.
  TlsTexts texts() const;
  // Of the certificate in use.
  absl::Time expiry() const;

 private:
  // gRPC calls this before each handshake.
  static grpc_ssl_certificate_config_reload_status Fetch(
      void* self, grpc_ssl_server_certificate_config** config);

  void Watch();
  absl::Status Reload();

  const TlsFiles files_;
  mutable std::mutex mutex_;
  TlsTexts texts_;  // Only the watcher changes it.
  Validity validity_;
  bool fetched_ = false;
  absl::Notification closing_;
  std::jthread watcher_;
};

}  // namespace ringsynth
