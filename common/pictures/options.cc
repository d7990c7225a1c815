#include "common/pictures/options.h"

#include <climits>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth::pictures {
namespace {

constexpr int kLeastWidth = 100;
constexpr int kMostWidth = 2000;

absl::StatusOr<int> ParseScene(absl::string_view text) {
  text = absl::StripAsciiWhitespace(text);
  if (text == "loop") return SceneRange::kLoop;
  if (text == "last") return SceneRange::kLast;
  const absl::StatusOr<int64_t> number = ParseInteger(text, 0, INT_MAX);
  if (number.ok()) return static_cast<int>(*number);
  return BadInput(Quoted(text), " is not a step's number, loop or last");
}

}  // namespace

absl::Status Options::Check() const {
  if (columns && (*columns < 1 || *columns > kMostColumns)) {
    return BadInput("a picture has 1 to ", kMostColumns, " columns");
  }
  if (columns && layout == Layout::kSpaceTime) {
    return BadInput("a space-time diagram has no columns to choose");
  }
  if (width &&
      (std::isnan(*width) || *width < kLeastWidth || *width > kMostWidth)) {
    return BadInput("a picture is ", kLeastWidth, "pt to ", kMostWidth,
                    "pt wide");
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<SceneRange>> ParseScenes(absl::string_view text) {
  const std::string plain = absl::StrReplaceAll(
      absl::AsciiStrToLower(PlainSigns(text)), {{"...", ".."}, {"-", ".."}});
  std::vector<SceneRange> ranges;
  for (const absl::string_view item : absl::StrSplit(plain, ',')) {
    const std::vector<absl::string_view> ends =
        absl::StrSplit(item, absl::MaxSplits("..", 1));
    SceneRange& range = ranges.emplace_back();
    ASSIGN_OR_RETURN(range.first, ParseScene(ends.front()));
    ASSIGN_OR_RETURN(range.last, ParseScene(ends.back()));
    if (range.last >= 0 && range.last < range.first) {
      return BadInput(Quoted(item), " ends before it starts");
    }
  }
  return ranges;
}

absl::StatusOr<double> ParseWidth(absl::string_view text) {
  constexpr std::pair<absl::string_view, double> kUnits[] = {
      {"pt", 1}, {"mm", 72.27 / 25.4}, {"cm", 72.27 / 2.54}, {"in", 72.27}};
  const std::string plain =
      absl::AsciiStrToLower(absl::StripAsciiWhitespace(text));
  for (const auto& [unit, points] : kUnits) {
    absl::string_view number = plain;
    double value = 0;
    if (absl::ConsumeSuffix(&number, unit) && absl::SimpleAtod(number, &value))
      return value * points;
  }
  return BadInput(Quoted(text),
                  " is not a length such as 240pt, 8.5cm, 85mm or 3.3in");
}

}  // namespace ringsynth::pictures
