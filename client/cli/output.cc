#include "client/cli/output.h"

#include <unistd.h>

#include "common/base/file.h"
#include "common/base/status.h"

namespace ringsynth::cli {

Output::~Output() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

absl::Status Output::RedirectTo(const std::filesystem::path& path) {
  if (path == "-") return absl::OkStatus();
  std::error_code ignored;
  const std::filesystem::file_status old =
      std::filesystem::status(path, ignored);
  // Renaming onto a link, a device or a pipe would replace it.
  path_ =
      is_regular_file(old) ? std::filesystem::canonical(path, ignored) : path;
  if (is_regular_file(old) || !exists(old)) {
    draft_ = absl::StrCat(path_.native(), ".", getpid(), ".part");
  }
  file_.open(draft_.empty() ? path_ : draft_, std::ios::binary);
  if (!file_)
    return FileError("write", path, absl::StatusCode::kInvalidArgument);
  if (is_regular_file(old)) permissions(draft_, old.permissions(), ignored);
  return absl::OkStatus();
}

absl::Status Output::Commit() {
  if (!stream().flush() ||
      (!draft_.empty() && std::rename(draft_.c_str(), path_.c_str()) != 0)) {
    return FileError("write", path_);
  }
  draft_.clear();
  return absl::OkStatus();
}

}  // namespace ringsynth::cli
