#pragma once

#include <filesystem>

#include "common/base/file.h"

namespace ringsynth::cli {

// A file on its way to a path. Until it is published, it goes with this object
// or with a signal that ends the process. For the main thread only.
class Draft {
 public:
  Draft() = default;
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  // Makes the file, beside `target`. If that fails, errno says why.
  Descriptor Start(const std::filesystem::path& target);
  bool started() const { return slot_ >= 0; }
  // False, with errno set, if the target is as it was.
  bool Publish();

 private:
  std::filesystem::path target_;
  int slot_ = -1;
};

}  // namespace ringsynth::cli
