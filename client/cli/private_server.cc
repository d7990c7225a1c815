#include "client/cli/private_server.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <climits>
#include <csignal>
#include <filesystem>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/command_line/variables.h"

namespace ringsynth::cli {
namespace {

namespace fs = std::filesystem;

std::string FromEnvironment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

// Empty if there is nowhere to cache.
std::string CacheFolder() {
  if (auto own = FromEnvironment("RINGSYNTH_CACHE_DIR"); !own.empty())
    return own;
  if (auto xdg = FromEnvironment("XDG_CACHE_HOME"); xdg.starts_with('/')) {
    return xdg + "/ringsynth";
  }
  const std::string home = FromEnvironment("HOME");
  return home.empty() ? "" : home + "/.cache/ringsynth";
}

// The one beside this program, or else the one on the PATH.
std::string DaemonPath() {
  std::error_code error;
  const fs::path beside =
      fs::read_symlink("/proc/self/exe", error).replace_filename("ringsynthd");
  return access(beside.c_str(), X_OK) == 0 ? beside.native() : "ringsynthd";
}

absl::StatusOr<std::string> MakeSocketFolder() {
  for (const std::string& base :
       {FromEnvironment("XDG_RUNTIME_DIR"), FromEnvironment("TMPDIR"),
        std::string("/tmp")}) {
    std::string folder = base + "/ringsynth-XXXXXX";
    if (base.starts_with('/') && mkdtemp(folder.data())) {
      return folder;
    }
  }
  return FileError("make a folder in", "/tmp");
}

[[noreturn]] void BecomeDaemon(std::vector<std::string> words, pid_t parent,
                               std::initializer_list<int> inherited) {
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(3);
  for (const int fd : inherited) fcntl(fd, F_SETFD, 0);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  // It would warn that they are not its own.
  for (const absl::string_view name : ClientVariables()) {
    unsetenv(std::string(name).c_str());
  }
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  execvp(argv[0], argv.data());
  std::perror("ringsynth: cannot run ringsynthd");
  _exit(3);
}

sigset_t EndingSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int each : {SIGINT, SIGTERM, SIGCHLD}) sigaddset(&signals, each);
  return signals;
}

}  // namespace

absl::StatusOr<std::string> PrivateServer::Start() {
  RETURN_IF_ERROR(Launch("", Descriptor()).status());
  return absl::StrCat("unix:/proc/self/fd/", socket_.get());
}

absl::StatusOr<std::string> PrivateServer::StartWithPage(
    int port, const std::string& token) {
  // Not an argument, which any user can read, nor a file, which may be left.
  const Descriptor tokens(memfd_create("tokens", MFD_CLOEXEC));
  if (!tokens.is_open() || !WriteAll(tokens.get(), "admin " + token)) {
    return FileError("store", "the token");
  }
  ASSIGN_OR_RETURN(const std::string ready,
                   Launch(absl::StrCat("127.0.0.1:", port), tokens));
  const sigset_t signals = EndingSignals();
  sigprocmask(SIG_BLOCK, &signals, nullptr);
  const std::vector<std::string> lines = absl::StrSplit(ready, '\n');
  if (lines.size() < 3) {
    return absl::UnavailableError("the private server gave no URL");
  }
  return lines[1];
}

absl::Status PrivateServer::AwaitInterrupt() {
  const sigset_t signals = EndingSignals();
  int status = 0;
  while (waitpid(pid_, &status, WNOHANG) == 0) {
    int signal = 0;
    sigwait(&signals, &signal);
    if (signal != SIGCHLD) return absl::OkStatus();
  }
  pid_ = -1;
  // A terminal's Ctrl-C reaches the server too.
  return status == 0 ? absl::OkStatus()
                     : absl::UnavailableError("the private server failed");
}

absl::StatusOr<std::string> PrivateServer::Launch(
    const std::string& http_address, const Descriptor& tokens) {
  ASSIGN_OR_RETURN(const std::string folder, MakeSocketFolder());
  const absl::Cleanup remove_folder = [&] {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
  };
  // Named by descriptor, since the path may be too long for a socket, or hold a
  // % or a ? that gRPC would read as part of a URI.
  const Descriptor place(open(folder.c_str(), O_PATH | O_CLOEXEC));
  if (!place.is_open()) return FileError("open", folder);
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) return FileError("make", "a pipe");
  const Descriptor from_daemon(ends[0]);
  Descriptor to_us(ends[1]);

  // Limits come from the environment. A shared server's settings must not.
  const std::string level = FromEnvironment("RINGSYNTH_LOG_LEVEL");
  std::vector<std::string> words = {
      DaemonPath(),
      absl::StrCat("--listen=unix:/proc/self/fd/", place.get(), "/api"),
      "--cache-dir=" + CacheFolder(),
      absl::StrCat("--ready-fd=", to_us.get()),
      "--log-level=" + (level.empty() ? "warning" : level),
      "--health-listen=",
      "--metrics-listen=",
      "--preload=",
      "--http-listen=" + http_address,
      "--http-host=",
      tokens.is_open() ? absl::StrCat("--tokens=/proc/self/fd/", tokens.get())
                       : "--tokens=",
      "--tls-cert=",
      "--tls-key=",
      "--tls-client-ca=",
      "--drain-delay=0",
      "--shutdown-grace=0"};
  // If it is ignored, neither program learns how a child ended.
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t parent = getpid();
  pid_ = fork();
  if (pid_ == 0)
    BecomeDaemon(std::move(words), parent,
                 {to_us.get(), place.get(), tokens.get()});
  if (pid_ < 0) return FileError("start", "ringsynthd");
  to_us = Descriptor();

  // It comes in one write, which a pipe keeps whole.
  std::string ready(PIPE_BUF, 0);
  const ssize_t size = read(from_daemon.get(), ready.data(), ready.size());
  if (size <= 0) {
    int status = 0;
    waitpid(std::exchange(pid_, -1), &status, 0);
    const bool bad_settings = WIFEXITED(status) && WEXITSTATUS(status) == 2;
    return absl::Status(bad_settings ? absl::StatusCode::kInvalidArgument
                                     : absl::StatusCode::kUnavailable,
                        "the private server did not start");
  }
  // Holding the socket by descriptor lets the folder go now, so that not even
  // SIGKILL leaves it behind.
  socket_ = Descriptor(openat(place.get(), "api", O_PATH | O_CLOEXEC));
  if (!socket_.is_open()) return FileError("open", folder + "/api");
  return ready.substr(0, size);
}

bool PrivateServer::WasKilled() const {
  siginfo_t ending{};
  return pid_ > 0 &&
         waitid(P_PID, pid_, &ending, WEXITED | WNOHANG | WNOWAIT) == 0 &&
         ending.si_code == CLD_KILLED;
}

PrivateServer::~PrivateServer() {
  if (pid_ < 0) return;
  kill(pid_, SIGTERM);
  waitpid(pid_, nullptr, 0);
}

}  // namespace ringsynth::cli
