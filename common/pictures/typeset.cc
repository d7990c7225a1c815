#include "common/pictures/typeset.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"

namespace ringsynth::pictures {
namespace {

double Ems(uint32_t code) {
  if (code == U'×') return 0.8;
  if (code >= 0x80) return 4;  // TikZ spells it out.
  const char sign = static_cast<char>(code);
  if (absl::StrContains(" .,:;'ijl", sign)) return 0.31;
  if (absl::StrContains("frt()[]-!/", sign)) return 0.4;
  if (absl::StrContains("mwMW@%", sign)) return 0.95;
  return absl::ascii_islower(sign) || absl::ascii_isdigit(sign) ? 0.62 : 0.75;
}

}  // namespace

uint32_t TakeCharacter(absl::string_view& text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const size_t length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  uint32_t code = length == 1 ? lead : lead & (0xFFU >> (length + 1));
  for (const unsigned char byte : text.substr(1, length - 1)) {
    code = code << 6 | (byte & 0x3F);
  }
  text.remove_prefix(std::min(length, text.size()));
  return code;
}

double TextWidth(absl::string_view text) {
  double ems = 0;
  while (!text.empty()) ems += Ems(TakeCharacter(text));
  return ems * kTextSize;
}

std::vector<std::string> Wrapped(absl::string_view text, double width) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    size_t end = 0;
    double used = 0;
    for (absl::string_view rest = text; !rest.empty();) {
      used += Ems(TakeCharacter(rest)) * kTextSize;
      if (used > width && end > 0) break;
      end = text.size() - rest.size();
    }
    const size_t space = end < text.size() ? text.rfind(' ', end) : 0;
    const bool at_space = space != absl::string_view::npos && space > 0;
    lines.emplace_back(text.substr(0, at_space ? space : end));
    text.remove_prefix(at_space ? space + 1 : end);
  }
  return lines;
}

}  // namespace ringsynth::pictures
