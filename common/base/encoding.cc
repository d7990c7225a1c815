#include "common/base/encoding.h"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "common/base/status.h"

namespace ringsynth {
namespace {

constexpr absl::string_view kByteOrderMark = "\ufeff";

// The encoding that a byte-order mark declares or zero bytes betray, if any.
const char* EvidentEncoding(absl::string_view bytes) {
  if (absl::StartsWith(bytes, kByteOrderMark)) return "UTF-8";
  if (absl::StartsWith(bytes, {"\xff\xfe\0\0", 4})) return "UTF-32LE";
  if (absl::StartsWith(bytes, {"\0\0\xfe\xff", 4})) return "UTF-32BE";
  if (absl::StartsWith(bytes, "\xff\xfe")) return "UTF-16LE";
  if (absl::StartsWith(bytes, "\xfe\xff")) return "UTF-16BE";
  // These files are mostly ASCII, which wide encodings pad with zeros.
  const absl::string_view head = bytes.substr(0, 256);
  std::array<size_t, 4> zeros = {};
  for (size_t i = 0; i < head.size(); ++i) zeros[i % 4] += head[i] == '\0';
  const auto padded = [&](int i) { return zeros[i] > head.size() / 8; };
  if (padded(1) && padded(2)) return padded(3) ? "UTF-32LE" : "UTF-32BE";
  if (padded(1) && padded(3)) return "UTF-16LE";
  if (padded(0) && padded(2)) return "UTF-16BE";
  return nullptr;
}

struct Converted {
  std::string text;  // Up to the first byte that is wrong.
  bool whole;
};

absl::StatusOr<Converted> ToUtf8(const char* encoding, std::string& bytes) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    return absl::InternalError(
        absl::StrCat("the C library cannot read ", encoding));
  }
  std::string text;
  text.reserve(bytes.size());
  char* in = bytes.data();
  size_t unread = bytes.size();
  for (bool more = true; more;) {
    std::array<char, 16384> buffer;
    char* out = buffer.data();
    size_t room = buffer.size();
    more = iconv(converter, &in, &unread, &out, &room) == SIZE_MAX &&
           errno == E2BIG;
    text.append(buffer.data(), out);
  }
  iconv_close(converter);
  return Converted{std::move(text), unread == 0};
}

}  // namespace

absl::StatusOr<DecodedText> DecodeText(absl::string_view name,
                                       std::string bytes) {
  if (absl::StartsWith(bytes, "PK\x03\x04") ||
      absl::StartsWith(bytes, "\xd0\xcf\x11\xe0")) {
    return BadInput(name,
                    " is a workbook or an archive, not text; save it as CSV");
  }
  const char* const evident = EvidentEncoding(bytes);
  ASSIGN_OR_RETURN(Converted converted,
                   ToUtf8(evident ? evident : "UTF-8", bytes));
  const bool guessed = !converted.whole && evident == nullptr;
  if (guessed) {
    // Nothing but comments, names and signs depends on this guess.
    converted.text = {};
    ASSIGN_OR_RETURN(converted, ToUtf8("WINDOWS-1252", bytes));
  }
  std::string().swap(bytes);
  // Files that were joined have a mark in the middle too.
  absl::StrReplaceAll({{kByteOrderMark, ""}, {"\r\n", "\n"}, {"\r", "\n"}},
                      &converted.text);
  DecodedText decoded{.text = std::move(converted.text), .guessed = guessed};
  decoded.fault_offset = std::strlen(decoded.text.c_str());
  if (decoded.fault_offset < decoded.text.size()) {
    decoded.fault = "a zero byte: this is not a text file";
  } else if (!converted.whole) {
    decoded.fault = absl::StrCat("the bytes here are not ",
                                 evident ? evident : "UTF-8 or Windows-1252",
                                 "; save the file as UTF-8");
  }
  return decoded;
}

}  // namespace ringsynth
