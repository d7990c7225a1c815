#include "common/base/text.h"

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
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

}  // namespace ringsynth
