#include "server/proof/z3_process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/base/file.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"

namespace ringsynth::proof {
namespace {

constexpr size_t kMostOutputBytes = 1 << 20;
constexpr int kPollMilliseconds = 20;

// The child gets these two descriptors only, and none of the server's blocked
// signals or secrets in the environment.
absl::StatusOr<pid_t> Spawn(const Limits& limits, int input, int output) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, output, STDERR_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  // In a group of its own, it is spared the Ctrl-C that starts a drain.
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);

  std::string program = limits.z3;
  std::string parent = absl::StrCat(getpid());
  std::string memory = absl::StrCat(limits.memory_bytes);
  char* const words[] = {program.data(), parent.data(), memory.data(), nullptr};
  char* const environment[] = {nullptr};
  pid_t child = -1;
  const int error =
      posix_spawn(&child, words[0], &files, &attributes, words, environment);
  posix_spawn_file_actions_destroy(&files);
  posix_spawnattr_destroy(&attributes);
  if (error == 0) return child;
  errno = error;
  return FileError("run", limits.z3, absl::StatusCode::kInternal);
}

absl::StatusOr<std::string> ReadUntilClosed(int fd, const StopCheck& stop) {
  std::string output;
  std::array<char, 1 << 12> block;
  while (output.size() < kMostOutputBytes) {
    if (stop()) return absl::CancelledError("the solver was stopped");
    pollfd readable{.fd = fd, .events = POLLIN};
    if (poll(&readable, 1, kPollMilliseconds) <= 0) continue;
    const ssize_t got = read(fd, block.data(), block.size());
    if (got == 0) return output;
    if (got > 0) output.append(block.data(), got);
  }
  return OverLimit("Z3 wrote more than ", FormatBytes(kMostOutputBytes));
}

int Reap(pid_t child) {
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

absl::Status NoAnswer(absl::string_view what, const Limits& limits) {
  return OverLimit("Z3 gave no answer (", what, ") under the memory limit of ",
                   FormatBytes(limits.memory_bytes));
}

}  // namespace

std::filesystem::path Z3Program() {
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/exe", ignored)
      .replace_filename("ringsynth-z3");
}

absl::StatusOr<std::string> RunZ3(absl::string_view script,
                                  const Limits& limits) {
  // Unlike a pipe, a file in memory cannot block us or raise SIGPIPE.
  const Descriptor input(memfd_create("script", MFD_CLOEXEC));
  int ends[2];
  if (!input.is_open() || !WriteAll(input.get(), script) ||
      lseek(input.get(), 0, SEEK_SET) != 0 || pipe2(ends, O_CLOEXEC) != 0) {
    return FileError("hand a script to", "Z3",
                     absl::StatusCode::kResourceExhausted);
  }
  const Descriptor from_child(ends[0]);
  ASSIGN_OR_RETURN(const pid_t child,
                   Spawn(limits, input.get(), Descriptor(ends[1]).get()));
  absl::Cleanup abandon = [child] {
    kill(child, SIGKILL);
    Reap(child);
  };
  ASSIGN_OR_RETURN(std::string output,
                   ReadUntilClosed(from_child.get(), limits.stop));
  std::move(abandon).Cancel();
  const int status = Reap(child);
  if (status == 0) return output;
  return NoAnswer(WIFSIGNALED(status)
                      ? absl::StrCat("signal ", WTERMSIG(status))
                      : absl::StrCat("exit code ", WEXITSTATUS(status)),
                  limits);
}

absl::StatusOr<std::optional<std::vector<std::string>>> FindModel(
    absl::string_view assertions, const std::vector<std::string>& constants,
    const Limits& limits) {
  std::string script = absl::StrCat(assertions, "(check-sat)\n");
  for (const std::string& constant : constants) {
    absl::StrAppend(&script, "(eval ", constant, " :completion true)\n");
  }
  ASSIGN_OR_RETURN(const std::string output, RunZ3(script, limits));
  // Z3 goes on after an error, so the answer counts only as the first line.
  std::vector<std::string> lines =
      absl::StrSplit(output, '\n', absl::SkipEmpty());
  if (absl::StartsWith(output, "unsat\n")) return std::nullopt;
  if (!absl::StartsWith(output, "sat\n") ||
      lines.size() != constants.size() + 1) {
    return NoAnswer(Quoted(output.substr(0, output.find('\n'))), limits);
  }
  lines.erase(lines.begin());
  for (std::string& value : lines) {
    absl::StrReplaceAll({{"(- ", "-"}, {")", ""}}, &value);
  }
  return lines;
}

}  // namespace ringsynth::proof
