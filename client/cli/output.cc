#include "client/cli/output.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "absl/strings/numbers.h"
#include "common/base/status.h"

namespace ringsynth::cli {
namespace {

namespace fs = std::filesystem;

fs::path FolderOf(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

// There a link stands for an open file: /dev/stdout leads to one.
bool IsInProc(const fs::path& path) {
  struct statfs about{};
  return statfs(FolderOf(path).c_str(), &about) == 0 &&
         about.f_type == PROC_SUPER_MAGIC;
}

// The end need not exist. A loop is left for stat to find.
fs::path EndOfLinks(fs::path path) {
  constexpr int kMostLinks = 40;
  for (int i = 0; i < kMostLinks && !IsInProc(path); ++i) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / next;
  }
  return path;
}

Descriptor OpenInPlace(const fs::path& path) {
  std::error_code ignored;
  // A copy shares its position with the shell's descriptor, and may be a
  // socket.
  if (int fd = 0; fs::equivalent(FolderOf(path), "/proc/self/fd", ignored) &&
                  absl::SimpleAtoi(path.filename().native(), &fd)) {
    return Descriptor(fcntl(fd, F_DUPFD_CLOEXEC, 0));
  }
  const int append = fs::is_regular_file(path, ignored) ? O_APPEND : 0;
  return Descriptor(
      open(path.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC | append));
}

// If it fails, errno says why.
Descriptor OpenResult(const fs::path& path, Draft& draft) {
  if (IsInProc(path)) return OpenInPlace(path);
  struct stat old{};
  if (stat(path.c_str(), &old) != 0) {
    return errno == ENOENT && path.has_filename() ? draft.Start(path)
                                                  : Descriptor();
  }
  if (!S_ISREG(old.st_mode)) return OpenInPlace(path);
  // A rename asks only the folder. And root too means what a mode says.
  if (access(path.c_str(), W_OK) != 0) return Descriptor();
  if ((old.st_mode & 0222) == 0) {
    errno = EACCES;
    return Descriptor();
  }
  Descriptor file = draft.Start(path);
  if (!file.is_open()) return file;
  // As far as this user and this file system allow.
  if (fchown(file.get(), old.st_uid, old.st_gid) != 0) {
    std::ignore = fchown(file.get(), -1, old.st_gid);
  }
  fchmod(file.get(), old.st_mode & 0777);
  return file;
}

}  // namespace

absl::Status Output::Check(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_fifo(path, ignored)) return Output().RedirectTo(path);
  if (access(path.c_str(), W_OK) == 0) return absl::OkStatus();
  return FileError("write", path, absl::StatusCode::kInvalidArgument);
}

absl::Status Output::RedirectTo(const fs::path& path) {
  if (path == "-") return absl::OkStatus();
  if (path.empty()) return BadInput("the name of the output file is empty");
  path_ = path;
  const fs::path end = EndOfLinks(path);
  file_ = OpenResult(end, draft_);
  if (file_.is_open()) return absl::OkStatus();
  return FileError("write", path, absl::StatusCode::kInvalidArgument);
}

absl::Status Output::Commit() {
  if (stream().flush() &&
      (!draft_.started() || (fsync(file_.get()) == 0 && draft_.Publish()))) {
    return absl::OkStatus();
  }
  if (error_ != 0) errno = error_;
  return FileError("write", path_);
}

// There is no buffer, since whatever is long comes in large pieces.
std::streamsize Output::xsputn(const char* bytes, std::streamsize size) {
  if (WriteAll(file_.get(), {bytes, static_cast<size_t>(size)})) return size;
  error_ = errno;
  return 0;
}

Output::int_type Output::overflow(int_type byte) {
  if (byte == traits_type::eof()) return 0;
  const char one = traits_type::to_char_type(byte);
  return xsputn(&one, 1) == 1 ? byte : traits_type::eof();
}

}  // namespace ringsynth::cli
