#include "server/daemon/tls.h"

#include "common/base/status.h"
#include "grpc/grpc.h"
#include "spdlog/spdlog.h"

namespace ringsynth {
namespace {

// Only gRPC's C interface lets a server hand over new texts itself.
class CoreCredentials final : public grpc::ServerCredentials {
 public:
  explicit CoreCredentials(grpc_server_credentials* core)
      : core_(core, grpc_server_credentials_release) {}

  // Access checks the tokens, so nothing sets one.
  void SetAuthMetadataProcessor(
      const std::shared_ptr<grpc::AuthMetadataProcessor>&) override {
    RINGSYNTH_CHECK(false);
  }

 private:
  int AddPortToServer(const std::string& address,
                      grpc_server* server) override {
    return grpc_server_add_http2_port(server, address.c_str(), core_.get());
  }

  std::shared_ptr<grpc_server_credentials> core_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Tls>> Tls::Load(const TlsFiles& files) {
  if (files.certificate.empty() && files.key.empty() &&
      files.client_ca.empty()) {
    return nullptr;
  }
  if (files.certificate.empty() || files.key.empty()) {
    return BadInput("TLS needs both --tls-cert and --tls-key");
  }
  ASSIGN_OR_RETURN(TlsTexts texts, ReadTlsFiles(files));
  ASSIGN_OR_RETURN(const Validity validity, CheckTlsTexts(files, texts));
  // There is no older one to keep, and its renewal will be picked up.
  if (const absl::Status dated = validity.CheckNow(); !dated.ok()) {
    spdlog::warn("{}", std::string(dated.message()));
  }
  return std::make_unique<Tls>(files, std::move(texts), validity);
}

Tls::Tls(TlsFiles files, TlsTexts texts, Validity validity)
    : files_(std::move(files)),
      texts_(std::move(texts)),
      validity_(validity),
      watcher_([this] { Watch(); }) {}

Tls::~Tls() { closing_.Notify(); }

std::shared_ptr<grpc::ServerCredentials> Tls::Credentials() {
  return std::make_shared<CoreCredentials>(
      grpc_ssl_server_credentials_create_with_options(
          grpc_ssl_server_credentials_create_options_using_config_fetcher(
              files_.client_ca.empty()
                  ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                  : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY,
              Fetch, this)));
}

TlsTexts Tls::texts() const {
  const std::scoped_lock lock(mutex_);
  return texts_;
}

absl::Time Tls::expiry() const {
  const std::scoped_lock lock(mutex_);
  return validity_.until;
}

grpc_ssl_certificate_config_reload_status Tls::Fetch(
    void* self, grpc_ssl_server_certificate_config** config) {
  Tls& tls = *static_cast<Tls*>(self);
  const std::scoped_lock lock(tls.mutex_);
  if (std::exchange(tls.fetched_, true)) {
    return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
  }
  const TlsTexts& texts = tls.texts_;
  const grpc_ssl_pem_key_cert_pair pair{texts.key.c_str(),
                                        texts.certificate.c_str()};
  // gRPC insists on authorities even if it asks no client for a certificate.
  const std::string& authorities =
      texts.client_ca.empty() ? texts.certificate : texts.client_ca;
  *config =
      grpc_ssl_server_certificate_config_create(authorities.c_str(), &pair, 1);
  return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
}

void Tls::Watch() {
  absl::Status last;
  while (!closing_.WaitForNotificationWithTimeout(absl::Seconds(1))) {
    const absl::Status status = Reload();
    if (!status.ok() && status != last) {
      spdlog::error("keeping the old TLS files: {}",
                    std::string(status.message()));
    }
    last = status;
  }
}

absl::Status Tls::Reload() {
  ASSIGN_OR_RETURN(TlsTexts texts, ReadTlsFiles(files_));
  if (texts == texts_) return absl::OkStatus();
  ASSIGN_OR_RETURN(const Validity validity, CheckTlsTexts(files_, texts));
  // Dates are no reason to keep a certificate that is itself out of date.
  if (validity_.CheckNow().ok()) {
    RETURN_IF_ERROR(In("--tls-cert", validity.CheckNow()));
  }
  {
    const std::scoped_lock lock(mutex_);
    texts_ = std::move(texts);
    validity_ = validity;
    fetched_ = false;
  }
  spdlog::info("reloaded the TLS files; the certificate expires at {}",
               FormatInstant(validity.until));
  return absl::OkStatus();
}

}  // namespace ringsynth
