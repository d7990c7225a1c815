#include "server/daemon/acceptor.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "common/base/host.h"
#include "common/base/units.h"
#include "spdlog/spdlog.h"

namespace ringsynth {
namespace {

std::atomic<int64_t> refusals = 0;

// The kernel hands out the lowest free descriptor, so a bound on its number
// keeps all the higher ones free.
bool LeavesEnoughFiles(int connection, Acceptor::Callers callers) {
  const int64_t limit = OpenFileLimit();
  const int64_t spare = std::min<int64_t>(limit / 4, 128);
  return connection <
         limit - (callers == Acceptor::Callers::kClients ? spare : spare / 2);
}

// It fails harmlessly on a Unix socket. TCP_USER_TIMEOUT stays off, or it would
// cut off a reader that pauses long before --max-stall does.
void TuneTcp(int connection) {
  const int on = 1;
  setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
}

}  // namespace

Acceptor::Acceptor(ListeningSocket socket, Callers callers, Handler handler)
    : socket_(std::move(socket)),
      callers_(callers),
      handler_(std::move(handler)),
      thread_([this] { Run(); }) {}

Acceptor::~Acceptor() {
  closing_ = true;
  if (!socket_.path.empty()) unlink(socket_.path.c_str());
  shutdown(socket_.descriptor.get(), SHUT_RDWR);  // Wakes the thread.
}

int64_t Acceptor::Refusals() { return refusals; }

void Acceptor::Run() {
  while (!closing_) {
    const int connection = accept4(socket_.descriptor.get(), nullptr, nullptr,
                                   SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (connection < 0) {
      const int error = errno;
      if (closing_ || error == EINTR || error == ECONNABORTED) continue;
      Warn(std::generic_category().message(error));
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    } else if (LeavesEnoughFiles(connection, callers_)) {
      TuneTcp(connection);
      if (const absl::Status taken = handler_(connection); !taken.ok()) {
        ++refusals;
        Warn(std::string(taken.message()));
      }
    } else {
      ++refusals;
      close(connection);
      Warn(absl::StrCat("the limit of ", FormatCount(OpenFileLimit()),
                        " open files is near; raise it (ulimit -Hn)"));
    }
  }
}

void Acceptor::Warn(const std::string& problem) {
  const auto now = std::chrono::steady_clock::now();
  if (problem == last_warning_ && now < quiet_until_) return;
  last_warning_ = problem;
  quiet_until_ = now + std::chrono::seconds(10);
  spdlog::warn("refusing connections to {} for now: {}", address(), problem);
}

}  // namespace ringsynth
