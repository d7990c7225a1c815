// What the author of a picture may choose.
#pragma once

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace ringsynth::pictures {

enum class Format {
  kText,  // A line a scene, without colour or control characters.
  kSvg,   // A sheet on a background of its own.
  kTikz,  // The same as a tikzpicture, which needs no TikZ library.
  kHtml,  // A page that steps through the scenes, and loads nothing.
};

// In the order of Format.
inline constexpr absl::string_view kFormatNames[] = {"text", "svg", "tikz",
                                                     "html"};

enum class Layout {
  kAuto,  // Rings if all fit the page.
  kRings,
  kSpaceTime,
};

// In the order of Layout.
inline constexpr absl::string_view kLayoutNames[] = {"auto", "rings",
                                                     "space-time"};

// Scene i comes before step i. Both ends are included.
struct SceneRange {
  static constexpr int kLoop = -1;  // The first scene of the loop.
  static constexpr int kLast = -2;

  int first;
  int last;
};

inline constexpr int kMostColumns = 12;

struct Options {
  // Fails for a value that is out of range, or two that do not go together.
  absl::Status Check() const;

  Format format = Format::kSvg;
  // If empty, all; of a very long run its two ends and its whole loop.
  std::vector<SceneRange> scenes;
  bool title = true;
  bool captions = true;  // Of the steps, and the words on how the run ends.
  bool legend = true;

  // These three are for SVG and TikZ.
  Layout layout = Layout::kAuto;
  std::optional<int> columns;   // Of rings.
  std::optional<double> width;  // In TeX's points.
};

// "0,3..5,loop..last".
absl::StatusOr<std::vector<SceneRange>> ParseScenes(absl::string_view text);

// "240pt", "8.5cm", "85mm" or "3.3in", in points.
absl::StatusOr<double> ParseWidth(absl::string_view text);

}  // namespace ringsynth::pictures
