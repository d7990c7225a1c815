#pragma once

#include <filesystem>
#include <iostream>

#include "absl/status/status.h"
#include "client/cli/draft.h"

namespace ringsynth::cli {

// Where a result goes: standard output, or a path. A file there keeps its old
// content until Commit, and a link stays a link. A device, a pipe or an open
// descriptor is written as it is.
class Output : private std::streambuf {
 public:
  // Whether RedirectTo should work. It opens no pipe, whose reader would take
  // that for the whole result.
  static absl::Status Check(const std::filesystem::path& path);

  absl::Status RedirectTo(const std::filesystem::path& path);
  std::ostream& stream() { return file_.is_open() ? to_file_ : std::cout; }
  // Fails if any write did.
  absl::Status Commit();

 private:
  std::streamsize xsputn(const char* bytes, std::streamsize size) override;
  int_type overflow(int_type byte) override;

  std::filesystem::path path_ = "standard output";
  Draft draft_;
  Descriptor file_;
  int error_ = 0;
  std::ostream to_file_{this};
};

}  // namespace ringsynth::cli
