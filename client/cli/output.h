#pragma once

#include <filesystem>
#include <fstream>
#include <iostream>

#include "absl/status/status.h"

namespace ringsynth::cli {

// Where a result goes: standard output, or a file that keeps its old content
// until Commit.
class Output {
 public:
  Output() = default;
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  absl::Status RedirectTo(const std::filesystem::path& path);
  std::ostream& stream() { return file_.is_open() ? file_ : std::cout; }
  // Fails if any write did.
  absl::Status Commit();

 private:
  std::filesystem::path path_ = "standard output";
  std::filesystem::path draft_;
  std::ofstream file_;
};

}  // namespace ringsynth::cli
