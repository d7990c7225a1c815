#include "common/base/file.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <system_error>

#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"

namespace ringsynth {

Descriptor::~Descriptor() {
  if (is_open()) close(fd_);
}

absl::Status FileError(absl::string_view action,
                       const std::filesystem::path& path,
                       absl::StatusCode code) {
  const std::string reason = std::generic_category().message(errno);
  return {code, absl::StrCat("cannot ", action, " ", Printable(path.native()),
                             ": ", reason)};
}

bool WriteAll(int fd, absl::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(fd, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

absl::StatusOr<std::string> ReadAll(int fd, const std::filesystem::path& name,
                                    int64_t most_bytes) {
  std::string content;
  std::array<char, 1 << 16> block;
  while (const ssize_t got = read(fd, block.data(), block.size())) {
    if (got < 0 && errno == EINTR) continue;
    if (got < 0) {
      return FileError("read", name, absl::StatusCode::kInvalidArgument);
    }
    content.append(block.data(), got);
    if (std::ssize(content) > most_bytes) {
      return BadInput(Printable(name.native()), " is larger than the limit of ",
                      FormatBytes(most_bytes));
    }
  }
  return content;
}

absl::StatusOr<std::string> ReadFile(const std::filesystem::path& path,
                                     int64_t most_bytes) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) {
    return FileError("open", path, absl::StatusCode::kInvalidArgument);
  }
  return ReadAll(file.get(), path, most_bytes);
}

}  // namespace ringsynth
