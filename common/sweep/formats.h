// A grid as text. docs/how-to/sweeps.md describes each format.
#pragma once

#include <string>

#include "common/sweep/grid.h"

namespace ringsynth::sweep {

// Tables of marks, with a key to those that occur.
std::string ToText(const Grid& grid);
std::string ToMarkdown(const Grid& grid);
// For \input. It needs no package.
std::string ToLatex(const Grid& grid);
// To put into a page. It has no style of its own.
std::string ToHtml(const Grid& grid);

// A record for each cell that has a judgement.
std::string ToCsv(const Grid& grid);
std::string ToJson(const Grid& grid);

struct Format {
  absl::string_view name;
  absl::string_view extension;
  std::string (*write)(const Grid& grid);
};

inline constexpr Format kFormats[] = {
    {"text", ".txt", ToText},        {"csv", ".csv", ToCsv},
    {"markdown", ".md", ToMarkdown}, {"latex", ".tex", ToLatex},
    {"json", ".json", ToJson},       {"html", ".html", ToHtml}};

std::vector<absl::string_view> FormatNames();
// The error lists the names.
absl::StatusOr<Format> FormatNamed(absl::string_view name);

}  // namespace ringsynth::sweep
