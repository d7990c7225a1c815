#include "common/base/text.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/base/status.h"

namespace ringsynth {
namespace {

// The bytes in the first character, or 0 if it is malformed or a control.
size_t PrintableLength(absl::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return absl::ascii_isprint(lead) ? 1 : 0;
  const size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  uint32_t code = lead & (0xFFU >> (length + 1));
  for (const unsigned char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3F);
  }
  const uint32_t least = length == 2 ? 0xA0 : length == 3 ? 0x800 : 0x10000;
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  const bool reorders_text =
      (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return code < least || code > 0x10FFFF || surrogate || reorders_text ? 0
                                                                       : length;
}

// The fewest letters added, dropped, changed or swapped with a neighbour.
size_t Slips(absl::string_view a, absl::string_view b) {
  std::vector slips(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      size_t& least = slips[i][j] = std::max(i, j);
      if (i == 0 || j == 0) continue;
      least = std::min({slips[i - 1][j] + 1, slips[i][j - 1] + 1,
                        slips[i - 1][j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        least = std::min(least, slips[i - 2][j - 2] + 1);
      }
    }
  }
  return slips[a.size()][b.size()];
}

// Leading dashes would make any two options look alike.
std::string Stem(absl::string_view word) {
  return absl::AsciiStrToLower(
      word.substr(std::min(word.size(), word.find_first_not_of('-'))));
}

}  // namespace

std::string Printable(absl::string_view text) {
  std::string out;
  while (!text.empty()) {
    size_t length = PrintableLength(text);
    if (length == 0) {
      absl::StrAppendFormat(&out, "\\x%02x", static_cast<uint8_t>(text[0]));
      length = 1;
    } else {
      out.append(text.data(), length);
    }
    text.remove_prefix(length);
  }
  return out;
}

std::string Quoted(absl::string_view text) {
  constexpr size_t kLongest = 120;
  return absl::StrCat("\"", Printable(text.substr(0, kLongest)),
                      text.size() > kLongest ? "...\"" : "\"");
}

absl::string_view FirstBytes(absl::string_view text, size_t most) {
  // A character has four bytes at most, and broken text must be cut somewhere.
  size_t end = std::min(text.size(), most);
  while (end > 0 && end < text.size() && end + 3 > most &&
         (text[end] & 0xC0) == 0x80)
    --end;
  return text.substr(0, end);
}

std::string PlainSigns(absl::string_view text) {
  return absl::StrReplaceAll(text, {{"\u2212", "-"},
                                    {"\u2010", "-"},
                                    {"\u2011", "-"},
                                    {"\u2013", "-"},
                                    {"\u00a0", " "},
                                    {"\u2009", " "},
                                    {"\u202f", " "}});
}

absl::StatusOr<int64_t> ParseInteger(absl::string_view text, int64_t least,
                                     int64_t most) {
  int64_t value = 0;
  if (absl::SimpleAtoi(PlainSigns(text), &value) && value >= least &&
      value <= most) {
    return value;
  }
  return BadInput(Quoted(text), " is not a whole number from ", least, " to ",
                  most);
}

std::string DidYouMean(absl::string_view typed,
                       absl::Span<const absl::string_view> names) {
  const std::string word = Stem(typed);
  const size_t allowed = std::min<size_t>(word.size() / 3, 2);
  size_t fewest = allowed + 1;
  std::vector<absl::string_view> nearest;
  for (const absl::string_view name : names) {
    const std::string stem = Stem(name);
    if (word.size() > stem.size() + allowed) continue;
    size_t slips = Slips(word, stem);
    if (word.size() >= 3 && stem.starts_with(word)) {
      slips = std::min(slips, allowed);
    }
    if (slips > allowed || slips > fewest) continue;
    if (slips < fewest) nearest.clear();
    fewest = slips;
    nearest.push_back(name);
  }
  if (nearest.empty() || nearest.size() > 3) return "";
  return absl::StrCat("; did you mean ", absl::StrJoin(nearest, " or "), "?");
}

}  // namespace ringsynth
