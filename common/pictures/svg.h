#pragma once

#include <string>

#include "common/pictures/shapes.h"

namespace ringsynth::pictures {

// Printable text as the content of an XML or HTML element.
std::string EscapeMarkup(absl::string_view text);

// An <svg> element, for a file of its own or for a page. For a screen it is
// larger than life.
std::string SvgElement(const Drawing& drawing, absl::string_view title,
                       bool for_print = false);

}  // namespace ringsynth::pictures
