// Reads and checks the PEM files of a TLS server.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "server/daemon/settings.h"

namespace ringsynth {

struct TlsTexts {
  std::string certificate;
  std::string key;
  std::string client_ca;  // Empty if clients need no certificate.

  bool operator==(const TlsTexts&) const = default;
};

// When a certificate holds.
struct Validity {
  absl::Time from;
  absl::Time until;

  // Says why clients would reject the certificate now.
  absl::Status CheckNow() const;
};

absl::StatusOr<TlsTexts> ReadTlsFiles(const TlsFiles& files);

// Fails unless a handshake can be made with the texts, dates aside. The error
// names the flag and the file.
absl::StatusOr<Validity> CheckTlsTexts(const TlsFiles& files,
                                       const TlsTexts& texts);

// "2030-01-31T12:00:00Z".
std::string FormatInstant(absl::Time time);

}  // namespace ringsynth
