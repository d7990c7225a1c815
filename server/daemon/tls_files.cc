#include "server/daemon/tls_files.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>

#include <memory>
#include <vector>

#include "absl/strings/match.h"
#include "absl/time/clock.h"
#include "common/base/file.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth {
namespace {

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

// Up to the first NUL, which is all that gRPC sees.
Owned<BIO> SourceOf(const std::string& pem) {
  return {BIO_new_mem_buf(pem.c_str(), -1), BIO_free_all};
}

// An encrypted file fails, instead of prompting for its password.
int NoPassword(char*, int, int, void*) { return 0; }

absl::Status OpenSslError() {
  const char* reason = ERR_reason_error_string(ERR_peek_error());
  return BadInput(reason != nullptr ? reason : "OpenSSL refuses it");
}

// All of them or an error, so that half a file is never taken for a whole one.
absl::StatusOr<std::vector<Owned<X509>>> CertificatesIn(
    const std::string& pem) {
  // OpenSSL reads this form, but gRPC and GnuTLS would go on with the old
  // files.
  if (absl::StrContains(pem, "BEGIN TRUSTED CERTIFICATE")) {
    return BadInput(
        "it holds a TRUSTED CERTIFICATE; openssl x509 -in FILE writes the "
        "plain one");
  }
  ERR_clear_error();
  const Owned<BIO> source = SourceOf(pem);
  std::vector<Owned<X509>> certificates;
  while (X509* next = PEM_read_bio_X509_AUX(source.get(), nullptr, NoPassword,
                                            nullptr)) {
    certificates.emplace_back(next, X509_free);
  }
  if (ERR_GET_REASON(ERR_peek_last_error()) != PEM_R_NO_START_LINE) {
    return BadInput("a certificate in it is cut short or damaged");
  }
  ERR_clear_error();
  if (certificates.empty()) return BadInput("it holds no PEM certificate");
  return certificates;
}

absl::Time TimeOf(const ASN1_TIME* time) {
  tm parts{};
  ASN1_TIME_to_tm(time, &parts);
  return absl::FromTM(parts, absl::UTCTimeZone());
}

absl::StatusOr<Validity> UseChain(SSL_CTX* context, const std::string& pem) {
  ASSIGN_OR_RETURN(const auto chain, CertificatesIn(pem));
  X509* own = chain.front().get();
  if (!SSL_CTX_use_certificate(context, own)) return OpenSslError();
  for (size_t i = 1; i < chain.size(); ++i) {
    if (!SSL_CTX_add1_chain_cert(context, chain[i].get()))
      return OpenSslError();
  }
  return Validity{TimeOf(X509_get0_notBefore(own)),
                  TimeOf(X509_get0_notAfter(own))};
}

absl::Status UseKey(SSL_CTX* context, const std::string& pem) {
  const Owned<EVP_PKEY> key(
      PEM_read_bio_PrivateKey(SourceOf(pem).get(), nullptr, NoPassword,
                              nullptr),
      EVP_PKEY_free);
  if (key == nullptr) return BadInput("it holds no unencrypted PEM key");
  if (SSL_CTX_use_PrivateKey(context, key.get()) &&
      SSL_CTX_check_private_key(context)) {
    return absl::OkStatus();
  }
  return BadInput("it does not fit the certificate");
}

std::string Unusable(absl::string_view flag, const std::string& path) {
  return absl::StrCat(flag, ": cannot use ", Quoted(path));
}

}  // namespace

absl::Status Validity::CheckNow() const {
  const absl::Time now = absl::Now();
  if (now > until) {
    return BadInput("the certificate expired at ", FormatInstant(until));
  }
  if (now < from) {
    return BadInput("the certificate is not valid before ",
                    FormatInstant(from));
  }
  return absl::OkStatus();
}

absl::StatusOr<TlsTexts> ReadTlsFiles(const TlsFiles& files) {
  constexpr int64_t kMostBytes = 16 << 20;
  TlsTexts texts;
  ASSIGN_OR_RETURN(texts.certificate,
                   In("--tls-cert", ReadFile(files.certificate, kMostBytes)));
  ASSIGN_OR_RETURN(texts.key, In("--tls-key", ReadFile(files.key, kMostBytes)));
  if (!files.client_ca.empty()) {
    ASSIGN_OR_RETURN(
        texts.client_ca,
        In("--tls-client-ca", ReadFile(files.client_ca, kMostBytes)));
  }
  return texts;
}

absl::StatusOr<Validity> CheckTlsTexts(const TlsFiles& files,
                                       const TlsTexts& texts) {
  const Owned<SSL_CTX> context(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  if (context == nullptr) return OpenSslError();
  ASSIGN_OR_RETURN(const Validity validity,
                   In(Unusable("--tls-cert", files.certificate),
                      UseChain(context.get(), texts.certificate)));
  RETURN_IF_ERROR(
      In(Unusable("--tls-key", files.key), UseKey(context.get(), texts.key)));
  if (!files.client_ca.empty()) {
    RETURN_IF_ERROR(In(Unusable("--tls-client-ca", files.client_ca),
                       CertificatesIn(texts.client_ca).status()));
  }
  return validity;
}

std::string FormatInstant(absl::Time time) {
  return absl::FormatTime("%Y-%m-%dT%H:%M:%SZ", time, absl::UTCTimeZone());
}

}  // namespace ringsynth
