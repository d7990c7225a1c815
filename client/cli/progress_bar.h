#pragma once

#include "absl/strings/string_view.h"
#include "ringsynth/v1/strategy.pb.h"

namespace ringsynth::cli {

// One line on stderr, if that is a terminal. It is wiped at the end.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  bool enabled() const { return enabled_; }
  void Show(absl::string_view phase, int64_t done, int64_t total);
  void Show(const v1::Progress& progress) {
    Show(progress.phase(), progress.done(), progress.total());
  }

 private:
  const bool enabled_;
  bool shown_ = false;
};

}  // namespace ringsynth::cli
