#include "server/daemon/tls.h"

#include <openssl/err.h>
#include <openssl/ssl.h>

#include "common/base/status.h"
#include "common/base/text.h"
#include "grpcpp/security/tls_certificate_provider.h"
#include "grpcpp/security/tls_credentials_options.h"

namespace ringsynth {
namespace {

constexpr unsigned kReloadSeconds = 1;

absl::Status Unusable(absl::string_view flag, const std::string& path) {
  const char* reason = ERR_reason_error_string(ERR_peek_error());
  if (ERR_SYSTEM_ERROR(ERR_peek_error())) {
    reason = std::strerror(ERR_GET_REASON(ERR_peek_error()));
  }
  return BadInput(
      flag, ": cannot use ", Quoted(path), ": ",
      reason != nullptr ? reason : "it does not fit the certificate");
}

// gRPC would start without them, and then fail every handshake.
absl::Status CheckFiles(const TlsFiles& files) {
  const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> context(
      SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  // An encrypted key fails, instead of prompting for its password.
  SSL_CTX_set_default_passwd_cb(context.get(),
                                [](char*, int, int, void*) { return 0; });
  if (!SSL_CTX_use_certificate_chain_file(context.get(),
                                          files.certificate.c_str())) {
    return Unusable("--tls-cert", files.certificate);
  }
  if (!SSL_CTX_use_PrivateKey_file(context.get(), files.key.c_str(),
                                   SSL_FILETYPE_PEM) ||
      !SSL_CTX_check_private_key(context.get())) {
    return Unusable("--tls-key", files.key);
  }
  if (!files.client_ca.empty() &&
      !SSL_CTX_load_verify_file(context.get(), files.client_ca.c_str())) {
    return Unusable("--tls-client-ca", files.client_ca);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> CredentialsFrom(
    const TlsFiles& files) {
  if (files.certificate.empty() && files.key.empty() &&
      files.client_ca.empty()) {
    return grpc::InsecureServerCredentials();
  }
  if (files.certificate.empty() || files.key.empty()) {
    return BadInput("TLS needs both --tls-cert and --tls-key");
  }
  RETURN_IF_ERROR(CheckFiles(files));
  grpc::experimental::TlsServerCredentialsOptions options(
      std::make_shared<grpc::experimental::FileWatcherCertificateProvider>(
          files.key, files.certificate, files.client_ca, kReloadSeconds));
  options.watch_identity_key_cert_pairs();
  if (!files.client_ca.empty()) {
    options.watch_root_certs();
    options.set_cert_request_type(
        GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  }
  return grpc::experimental::TlsServerCredentials(options);
}

}  // namespace ringsynth
