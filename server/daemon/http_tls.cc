#include "server/daemon/http_tls.h"

#include <gnutls/x509.h>

#include "common/base/status.h"
#include "spdlog/spdlog.h"

namespace ringsynth {
namespace {

// Like gRPC: TLS 1.2 or later, with forward secrecy, AEAD ciphers, and keys as
// strong as RSA of 2048 bits.
constexpr char kPriorities[] =
    "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2:-RSA:-CIPHER-ALL:+AES-128-GCM:"
    "+AES-256-GCM:+CHACHA20-POLY1305:%PROFILE_MEDIUM";

gnutls_datum_t DatumOf(std::string& pem) {
  return {reinterpret_cast<unsigned char*>(pem.data()),
          static_cast<unsigned>(pem.size())};
}

absl::Status GnutlsStatus(absl::string_view flags, int result) {
  return result >= 0 ? absl::OkStatus()
                     : BadInput(flags, ": ", gnutls_strerror(result));
}

void DemandClientCertificate(gnutls_session_t session) {
  static unsigned char purpose[] = GNUTLS_KP_TLS_WWW_CLIENT;
  static gnutls_typed_vdata_st for_clients{GNUTLS_DT_KEY_PURPOSE_OID, purpose};
  gnutls_certificate_server_set_request(session, GNUTLS_CERT_REQUIRE);
  gnutls_session_set_verify_cert2(session, &for_clients, 1, 0);
}

}  // namespace

absl::StatusOr<HttpTls> HttpTls::Load(const Tls& tls) {
  HttpTls loaded(tls);
  RETURN_IF_ERROR(loaded.Use(tls.texts()));
  return loaded;
}

absl::Status HttpTls::Use(TlsTexts texts) {
  texts_ = std::move(texts);
  gnutls_certificate_credentials_t made = nullptr;
  RETURN_IF_ERROR(
      GnutlsStatus("TLS", gnutls_certificate_allocate_credentials(&made)));
  decltype(credentials_) credentials(made, gnutls_certificate_free_credentials);
  const gnutls_datum_t certificate = DatumOf(texts_.certificate);
  const gnutls_datum_t key = DatumOf(texts_.key);
  RETURN_IF_ERROR(
      GnutlsStatus("--tls-cert and --tls-key",
                   gnutls_certificate_set_x509_key_mem(made, &certificate, &key,
                                                       GNUTLS_X509_FMT_PEM)));
  if (!texts_.client_ca.empty()) {
    const gnutls_datum_t authorities = DatumOf(texts_.client_ca);
    const int count = gnutls_certificate_set_x509_trust_mem(
        made, &authorities, GNUTLS_X509_FMT_PEM);
    RETURN_IF_ERROR(GnutlsStatus(
        "--tls-client-ca", count == 0 ? GNUTLS_E_NO_CERTIFICATE_FOUND : count));
  }
  credentials_ = std::move(credentials);
  return absl::OkStatus();
}

std::shared_ptr<void> HttpTls::Secure(gnutls_session_t session) {
  if (TlsTexts texts = tls_->texts(); texts != texts_) {
    if (const absl::Status status = Use(std::move(texts)); !status.ok()) {
      spdlog::error("keeping the old TLS files for HTTP: {}",
                    std::string(status.message()));
    }
  }
  if (!texts_.client_ca.empty()) DemandClientCertificate(session);
  // Without credentials, the handshake fails.
  if (gnutls_priority_set_direct(session, kPriorities, nullptr) >= 0) {
    gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, credentials_.get());
  }
  return credentials_;
}

}  // namespace ringsynth
