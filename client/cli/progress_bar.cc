#include "client/cli/progress_bar.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "absl/strings/str_format.h"
#include "common/base/text.h"
#include "common/base/units.h"

namespace ringsynth::cli {
namespace {

constexpr char kWipeLine[] = "\r\x1b[K";

bool CanDraw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) &&
         (terminal == nullptr || absl::string_view(terminal) != "dumb");
}

}  // namespace

ProgressBar::ProgressBar() : enabled_(CanDraw()) {}

ProgressBar::~ProgressBar() {
  if (shown_) std::cerr << kWipeLine;
}

void ProgressBar::Show(absl::string_view phase, int64_t done, int64_t total) {
  if (!enabled_) return;
  std::string line = absl::StrFormat("%-8s", Printable(phase));
  if (total > 0) {
    const int64_t percent = std::clamp<int64_t>(100 * done / total, 0, 100);
    absl::StrAppendFormat(&line, "[%-25s] %3d%%  %s of %s",
                          std::string(percent / 4, '#'), percent,
                          FormatCount(done), FormatCount(total));
  }
  // A line that wraps cannot be wiped.
  winsize size{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) {
    line = line.substr(0, size.ws_col - 1);
  }
  std::cerr << kWipeLine + line;
  shown_ = true;
}

}  // namespace ringsynth::cli
