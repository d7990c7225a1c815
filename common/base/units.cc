#include "common/base/units.h"

#include <array>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth {

std::string FormatCount(int64_t count) {
  std::string digits = absl::StrCat(count);
  const int first_digit = count < 0 ? 1 : 0;
  for (int i = static_cast<int>(digits.size()) - 3; i > first_digit; i -= 3) {
    digits.insert(i, 1, ',');
  }
  return digits;
}

std::string Counted(int64_t count, absl::string_view noun,
                    absl::string_view plural) {
  if (count == 1) return absl::StrCat("1 ", noun);
  if (plural.empty()) return absl::StrCat(FormatCount(count), " ", noun, "s");
  return absl::StrCat(FormatCount(count), " ", plural);
}

std::string FormatBytes(int64_t bytes) {
  if (bytes < 1024) return absl::StrCat(bytes, " B");
  constexpr std::array kUnits = {"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  double size = static_cast<double>(bytes) / 1024;
  size_t unit = 0;
  while (size >= 1024) {
    size /= 1024;
    ++unit;
  }
  return absl::StrFormat("%.*f %s", size == std::floor(size) ? 0 : 1, size,
                         kUnits[unit]);
}

absl::StatusOr<int64_t> ParseBytes(absl::string_view text) {
  const std::string lower =
      absl::AsciiStrToLower(absl::StripAsciiWhitespace(text));
  absl::string_view number = lower;
  absl::ConsumeSuffix(&number, "b");
  const bool binary = absl::ConsumeSuffix(&number, "i");
  const size_t power =
      number.empty() ? 0 : absl::string_view("kmgt").find(number.back()) + 1;
  if (power > 0) number.remove_suffix(1);
  double value = 0;
  if (absl::SimpleAtod(number, &value) && (power > 0 || !binary)) {
    value *= std::pow(binary ? 1024 : 1000, static_cast<int>(power));
    if (value >= 0 && value <= 0x1p60) return static_cast<int64_t>(value);
  }
  return BadInput(Quoted(text), " is not a size such as 512MiB or 2GiB");
}

absl::StatusOr<absl::Duration> ParseDuration(absl::string_view text) {
  absl::Duration duration;
  if ((absl::ParseDuration(text, &duration) ||
       absl::ParseDuration(absl::StrCat(text, "s"), &duration)) &&
      duration >= absl::ZeroDuration()) {
    return duration;
  }
  return BadInput(Quoted(text), " is not a duration such as 250ms, 30s or 5m");
}

}  // namespace ringsynth
