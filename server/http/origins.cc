#include "server/http/origins.h"

#include <arpa/inet.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth::http {
namespace {

// In lower case, with no port and no final dot.
std::string NameIn(absl::string_view host) {
  const size_t colon = host.find_last_not_of("0123456789");
  if (colon != absl::string_view::npos && host[colon] == ':') {
    host = host.substr(0, colon);
  }
  return absl::AsciiStrToLower(absl::StripSuffix(host, "."));
}

bool IsNumeric(absl::string_view name) {
  const bool six =
      absl::ConsumePrefix(&name, "[") && absl::ConsumeSuffix(&name, "]");
  in6_addr address{};
  return inet_pton(six ? AF_INET6 : AF_INET, std::string(name).c_str(),
                   &address) == 1;
}

// Whoever owns a name can point it at this server, and so make it the origin of
// their own page. Nobody can do that with an address, or with localhost.
bool IsOurs(const std::string& name, absl::Span<const std::string> names) {
  return name == "localhost" || IsNumeric(name) ||
         std::ranges::any_of(names, [&](const std::string& own) {
           return NameIn(own) == name;
         });
}

}  // namespace

absl::StatusOr<std::vector<std::string>> ParseHostNames(
    absl::string_view text) {
  std::vector<std::string> names =
      absl::StrSplit(text, absl::ByAnyChar(", \t\r\n"), absl::SkipEmpty());
  const auto fits = [](char c) {
    return absl::ascii_isalnum(c) || c == '-' || c == '.' || c == '_';
  };
  for (const std::string& name : names) {
    if (name[0] == '.' ||
        !(std::ranges::all_of(name, fits) || IsNumeric(name))) {
      return BadInput(Quoted(name),
                      " is not a name such as lab.example.org: give it in "
                      "ASCII, with no scheme, port or wildcard");
    }
  }
  return names;
}

absl::Status CheckOrigin(const Request& request,
                         absl::Span<const std::string> names) {
  const absl::string_view host = request.Header("host");
  if (!IsOurs(NameIn(host), names)) {
    return absl::PermissionDeniedError(
        absl::StrCat("the Host ", Quoted(host),
                     " is not a name of this server (--http-host)"));
  }
  // No script can set Sec-Fetch-Site, and it survives a proxy that changes the
  // Host. Browsers leave it out over plain HTTP beyond loopback.
  if (!request.headers.contains("origin") ||
      request.Header("sec-fetch-site") == "same-origin") {
    return absl::OkStatus();
  }
  // Either scheme, since a proxy may have taken the TLS off.
  const absl::string_view origin = request.Header("origin");
  for (const absl::string_view scheme : {"http://", "https://"}) {
    if (absl::EqualsIgnoreCase(origin, absl::StrCat(scheme, host))) {
      return absl::OkStatus();
    }
  }
  return absl::PermissionDeniedError(
      absl::StrCat("the Origin ", Quoted(origin), " differs from the Host ",
                   Quoted(host), "; only this server's own page may call it"));
}

}  // namespace ringsynth::http
