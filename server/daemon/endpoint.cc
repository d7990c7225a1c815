#include "server/daemon/endpoint.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <netdb.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth {
namespace {

// In numbers, with brackets if it is IPv6. IPv4 is preferred.
absl::StatusOr<std::string> Resolve(const std::string& host) {
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int error = getaddrinfo(host.c_str(), nullptr, &hints, &found)) {
    // While the network is not up, it is worth starting again.
    const bool passing = error == EAI_AGAIN || error == EAI_SYSTEM;
    return absl::Status(passing ? absl::StatusCode::kUnavailable
                                : absl::StatusCode::kInvalidArgument,
                        absl::StrCat("cannot resolve ", Quoted(host), ": ",
                                     gai_strerror(error)));
  }
  const absl::Cleanup release = [found] { freeaddrinfo(found); };
  const addrinfo* chosen = found;
  while (chosen != nullptr && chosen->ai_family != AF_INET)
    chosen = chosen->ai_next;
  if (chosen == nullptr) chosen = found;
  std::array<char, NI_MAXHOST> text{};
  getnameinfo(chosen->ai_addr, chosen->ai_addrlen, text.data(), text.size(),
              nullptr, 0, NI_NUMERICHOST);
  if (chosen->ai_family == AF_INET) return text.data();
  return absl::StrCat("[", text.data(), "]");
}

absl::string_view WithoutBrackets(absl::string_view host) {
  return absl::StripSuffix(absl::StripPrefix(host, "["), "]");
}

sockaddr_un AddressOfPath(const std::string& path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  return address;
}

// The kernel cuts the backlog down to its own limit.
bool BindAndListen(const Descriptor& socket, const void* address,
                   socklen_t size) {
  return bind(socket.get(), static_cast<const sockaddr*>(address), size) == 0 &&
         listen(socket.get(), INT32_MAX) == 0;
}

bool SomeoneListens(const sockaddr_un& address) {
  const Descriptor probe(
      socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  return connect(probe.get(), reinterpret_cast<const sockaddr*>(&address),
                 sizeof address) == 0 ||
         errno == EAGAIN;
}

}  // namespace

absl::StatusOr<Endpoint> Endpoint::Claim(absl::string_view text) {
  if (absl::ConsumePrefix(&text, "unix://") ||
      absl::ConsumePrefix(&text, "unix:")) {
    return ClaimSocket(std::string(text));
  }
  const size_t colon = text.rfind(':');
  if (colon == absl::string_view::npos || colon == 0) {
    return BadInput(Quoted(text), " is not HOST:PORT or unix:PATH");
  }
  ASSIGN_OR_RETURN(const int64_t port,
                   In("port", ParseInteger(text.substr(colon + 1), 0, 65535)));
  const absl::string_view host = WithoutBrackets(text.substr(0, colon));
  Endpoint endpoint;
  ASSIGN_OR_RETURN(endpoint.host_, Resolve(std::string(host)));
  endpoint.port_ = static_cast<int>(port);
  endpoint.loopback_ =
      absl::StartsWith(endpoint.host_, "127.") || endpoint.host_ == "[::1]";
  return endpoint;
}

absl::StatusOr<Endpoint> Endpoint::ClaimSocket(const std::string& path) {
  const sockaddr_un address = AddressOfPath(path);
  if (path.empty() || path.size() >= sizeof address.sun_path) {
    return BadInput("the socket's path has ", path.size(),
                    " bytes; it must have 1 to ", sizeof address.sun_path - 1);
  }
  if (struct stat about{};
      stat(path.c_str(), &about) == 0 && !S_ISSOCK(about.st_mode)) {
    return BadInput(Quoted(path), " exists and is not a socket");
  }
  // Listening replaces the file, which must not be a live socket.
  Endpoint endpoint;
  const std::string lock = path + ".lock";
  endpoint.lock_ =
      Descriptor(open(lock.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  if (!endpoint.lock_.is_open()) return FileError("create", lock);
  // Where there are no locks, the probe alone decides.
  if ((flock(endpoint.lock_.get(), LOCK_EX | LOCK_NB) != 0 &&
       errno == EWOULDBLOCK) ||
      SomeoneListens(address)) {
    return absl::UnavailableError(
        absl::StrCat(Quoted(path), " is in use by another server"));
  }
  endpoint.socket_path_ = path;
  return endpoint;
}

absl::StatusOr<ListeningSocket> Endpoint::Listen() const {
  if (is_unix()) return ListenOnPath();
  if (host_ != "0.0.0.0" && host_ != "[::]") return ListenOnHost(host_);
  // As in gRPC, either wildcard means every address of both families.
  absl::StatusOr<ListeningSocket> both = ListenOnHost("::");
  return both.ok() ? std::move(both) : ListenOnHost("0.0.0.0");
}

absl::StatusOr<ListeningSocket> Endpoint::ListenOnPath() const {
  const sockaddr_un address = AddressOfPath(socket_path_);
  unlink(socket_path_.c_str());
  Descriptor listener(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (!listener.is_open() || !BindAndListen(listener, &address, sizeof address))
    return CannotListen();
  return ListeningSocket{std::move(listener), Address(), socket_path_};
}

absl::StatusOr<ListeningSocket> Endpoint::ListenOnHost(
    const std::string& host) const {
  const addrinfo hints{.ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (getaddrinfo(std::string(WithoutBrackets(host)).c_str(),
                  std::to_string(port_).c_str(), &hints, &found) != 0) {
    errno = EADDRNOTAVAIL;
    return CannotListen();
  }
  const absl::Cleanup release = [found] { freeaddrinfo(found); };
  Descriptor listener(socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (!listener.is_open()) return CannotListen();
  const int on = 1;
  const int off = 0;
  setsockopt(listener.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  setsockopt(listener.get(), IPPROTO_IPV6, IPV6_V6ONLY, &off, sizeof off);
  if (!BindAndListen(listener, found->ai_addr, found->ai_addrlen) ||
      getsockname(listener.get(), found->ai_addr, &found->ai_addrlen) != 0) {
    return CannotListen();
  }
  const in_port_t port =
      found->ai_family == AF_INET
          ? reinterpret_cast<sockaddr_in*>(found->ai_addr)->sin_port
          : reinterpret_cast<sockaddr_in6*>(found->ai_addr)->sin6_port;
  return ListeningSocket{std::move(listener), AddressWithPort(ntohs(port))};
}

absl::Status Endpoint::CannotListen() const {
  const std::string reason = std::generic_category().message(errno);
  return absl::UnavailableError(
      absl::StrCat("cannot listen on ", Address(), ": ", reason));
}

std::string Endpoint::AddressWithPort(int port) const {
  return is_unix() ? "unix:" + socket_path_ : absl::StrCat(host_, ":", port);
}

}  // namespace ringsynth
