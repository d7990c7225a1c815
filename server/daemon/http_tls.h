#pragma once

#include <gnutls/gnutls.h>

#include <memory>

#include "absl/status/statusor.h"
#include "server/daemon/tls.h"

namespace ringsynth {

// The files that `Tls` has in use, for libmicrohttpd, which speaks GnuTLS.
class HttpTls {
 public:
  // `tls` must outlive the result.
  static absl::StatusOr<HttpTls> Load(const Tls& tls);

  // Call it before the handshake, from one thread at a time, and keep the
  // result as long as the session.
  std::shared_ptr<void> Secure(gnutls_session_t session);

 private:
  explicit HttpTls(const Tls& tls) : tls_(&tls) {}

  absl::Status Use(TlsTexts texts);

  const Tls* tls_;
  TlsTexts texts_;  // The last that were tried.
  std::shared_ptr<gnutls_certificate_credentials_st> credentials_;
};

}  // namespace ringsynth
