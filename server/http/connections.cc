#include "server/http/connections.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "spdlog/spdlog.h"

namespace ringsynth::http {
namespace {

constexpr absl::Duration kLongestUnproven = absl::Seconds(30);

std::string PeerOf(int socket) {
  sockaddr_storage storage{};
  socklen_t size = sizeof storage;
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  if (getpeername(socket, address, &size) != 0 ||
      getnameinfo(address, size, host.data(), host.size(), port.data(),
                  port.size(), NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
    return "unknown";
  }
  const absl::string_view name = host.data();
  return absl::StrContains(name, '.')
             ? absl::StrCat("ipv4:", absl::StripPrefix(name, "::ffff:"), ":",
                            port.data())
             : absl::StrCat("ipv6:[", name, "]:", port.data());
}

// HTTP/1.1 has no pings, so TCP must find a client that vanished during a job.
void KeepAlive(int socket) {
  const auto set = [socket](int level, int option, int value) {
    setsockopt(socket, level, option, &value, sizeof value);
  };
  set(SOL_SOCKET, SO_KEEPALIVE, 1);
  set(IPPROTO_TCP, TCP_KEEPIDLE, 60);
  set(IPPROTO_TCP, TCP_KEEPINTVL, 5);
  set(IPPROTO_TCP, TCP_KEEPCNT, 4);
}

}  // namespace

Connection::Connection(int socket, std::shared_ptr<void> tls)
    : socket_(socket),
      tls_(std::move(tls)),
      peer_(PeerOf(socket)),
      began_(std::chrono::steady_clock::now()) {
  KeepAlive(socket);
}

bool Connection::closed() const {
  pollfd watched{.fd = socket_, .events = POLLRDHUP};
  return poll(&watched, 1, 0) > 0;
}

void Connection::Begin(Phase phase) {
  const std::scoped_lock lock(mutex_);
  phase_ = phase;
  began_ = std::chrono::steady_clock::now();
}

void Connection::CutOffIfStalled(absl::Duration max_stall) {
  const std::scoped_lock lock(mutex_);
  const absl::Duration limit = phase_ == Phase::kUnproven
                                   ? std::min(max_stall, kLongestUnproven)
                                   : max_stall;
  if (phase_ == Phase::kWorking ||
      absl::FromChrono(std::chrono::steady_clock::now() - began_) <= limit) {
    return;
  }
  // An idle connection ends this way too, which is no news.
  if (phase_ != Phase::kUnproven) {
    spdlog::info(
        "cut off {}: it took more than {} to {} (--max-stall)", peer_,
        absl::FormatDuration(limit),
        phase_ == Phase::kSending ? "send a request" : "read a message");
  }
  shutdown(socket_, SHUT_RDWR);
  phase_ = Phase::kWorking;
}

Connections::Connections(absl::Duration max_stall)
    : max_stall_(max_stall), watcher_([this] { Watch(); }) {}

Connections::~Connections() { closing_.Notify(); }

Connection& Connections::Open(int socket, std::shared_ptr<void> tls) {
  const std::scoped_lock lock(mutex_);
  return open_.emplace_back(socket, std::move(tls));
}

void Connections::Close(const Connection& connection) {
  const std::scoped_lock lock(mutex_);
  open_.remove_if([&](const Connection& each) { return &each == &connection; });
}

void Connections::Watch() {
  const absl::Duration period =
      std::clamp(max_stall_ / 10, absl::Milliseconds(10), absl::Seconds(1));
  while (!closing_.WaitForNotificationWithTimeout(period)) {
    const std::scoped_lock lock(mutex_);
    for (Connection& each : open_) each.CutOffIfStalled(max_stall_);
  }
}

}  // namespace ringsynth::http
