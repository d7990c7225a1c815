#include "server/proof/z3_process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <utility>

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

// A parent's SIG_IGN outlives exec. The kernel would then discard Z3's exit
// status, and free its process id while we may still signal it.
void KeepExitStatuses() {
  struct sigaction action{};
  sigaction(SIGCHLD, nullptr, &action);
  if (action.sa_handler == SIG_IGN) std::signal(SIGCHLD, SIG_DFL);
}

// The child gets these two descriptors only, and none of the server's blocked
// or ignored signals, or secrets in the environment.
absl::StatusOr<pid_t> Spawn(const Resources& limits, int input, int output) {
  KeepExitStatuses();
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
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_setsigdefault(&attributes, &all);
  // In a group of its own, it is spared the Ctrl-C that starts a drain.
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK |
                                            POSIX_SPAWN_SETSIGDEF |
                                            POSIX_SPAWN_SETPGROUP);

  std::string program = limits.z3;
  std::string parent = absl::StrCat(getpid());
  std::string memory = absl::StrCat(limits.memory_bytes);
  char* const words[] = {program.data(), parent.data(), memory.data(), nullptr};
  // Where the server's libraries are found, so may Z3's be.
  const char* libraries = std::getenv("LD_LIBRARY_PATH");
  std::string setting =
      absl::StrCat("LD_LIBRARY_PATH=", libraries ? libraries : "");
  char* const environment[] = {libraries ? setting.data() : nullptr, nullptr};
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

absl::Status NoAnswer(absl::string_view what, const Resources& limits) {
  std::string text =
      absl::StrCat("Z3 gave no answer (", what, ") under the memory limit of ");
  rlimit inherited{};
  if (getrlimit(RLIMIT_AS, &inherited) == 0 &&
      std::cmp_less(inherited.rlim_cur, limits.memory_bytes)) {
    absl::StrAppend(&text,
                    FormatBytes(static_cast<int64_t>(inherited.rlim_cur)),
                    " (ulimit -v)");
  } else {
    text += FormatBytes(limits.memory_bytes);
  }
  if (getrlimit(RLIMIT_CPU, &inherited) == 0 &&
      inherited.rlim_cur != RLIM_INFINITY) {
    absl::StrAppend(&text, " and the CPU limit of ", inherited.rlim_cur,
                    " s (ulimit -t)");
  }
  return OverLimit(text);
}

absl::string_view FirstLine(absl::string_view output) {
  return output.substr(0, output.find('\n'));
}

}  // namespace

std::filesystem::path Z3Program() {
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/exe", ignored)
      .replace_filename("ringsynth-z3");
}

absl::StatusOr<std::string> RunZ3(absl::string_view script,
                                  const Resources& limits) {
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
  // The dynamic loader's code. It has said which library it lacks.
  if (WIFEXITED(status) && WEXITSTATUS(status) == 127 &&
      absl::StrContains(output, "No such file")) {
    return absl::InternalError("cannot run " + Printable(FirstLine(output)));
  }
  return NoAnswer(WIFSIGNALED(status)
                      ? absl::StrCat("signal ", WTERMSIG(status))
                      : absl::StrCat("exit code ", WEXITSTATUS(status)),
                  limits);
}

absl::StatusOr<std::optional<std::vector<std::string>>> FindModel(
    absl::string_view assertions, const std::vector<std::string>& constants,
    const Resources& limits) {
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
    return NoAnswer(Quoted(FirstLine(output)), limits);
  }
  lines.erase(lines.begin());
  for (std::string& value : lines) {
    absl::StrReplaceAll({{"(- ", "-"}, {")", ""}}, &value);
  }
  return lines;
}

absl::StatusOr<std::vector<std::optional<std::vector<std::string>>>> FindModels(
    absl::string_view assertions, const std::vector<std::string>& cases,
    const std::vector<std::string>& constants, const Resources& limits) {
  std::string script(assertions);
  for (const std::string& one : cases) {
    absl::StrAppend(&script, "(push)(assert ", one, ")(check-sat)\n");
    for (const std::string& constant : constants) {
      absl::StrAppend(&script, "(eval ", constant, " :completion true)");
    }
    script += "(pop)\n";
  }
  ASSIGN_OR_RETURN(const std::string output, RunZ3(script, limits));
  // After unsat, each value is a line of complaint. Any other error adds a
  // line.
  const std::vector<std::string> lines =
      absl::StrSplit(output, '\n', absl::SkipEmpty());
  if (lines.size() != cases.size() * (constants.size() + 1)) {
    return NoAnswer(Quoted(FirstLine(output)), limits);
  }
  std::vector<std::optional<std::vector<std::string>>> models;
  for (auto line = lines.begin(); line != lines.end();
       line += std::ssize(constants) + 1) {
    auto& model = models.emplace_back();
    if (*line == "unsat") continue;
    if (*line != "sat") return NoAnswer(Quoted(*line), limits);
    model.emplace(line + 1, line + 1 + std::ssize(constants));
    for (std::string& value : *model) {
      absl::StrReplaceAll({{"(- ", "-"}, {")", ""}}, &value);
    }
  }
  return models;
}

}  // namespace ringsynth::proof
