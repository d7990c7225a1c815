#include "server/rules/source.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth::rules {
namespace {

constexpr absl::string_view kByteOrderMark = "\ufeff";

bool StartsCharacter(char byte) { return (byte & 0xC0) != 0x80; }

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

absl::StatusOr<Source> Source::Decode(absl::string_view name,
                                      std::string bytes) {
  std::string shown =
      name.empty() ? "input"
                   : Printable(FirstCharacters(name, 200).substr(0, 400));
  if (absl::StartsWith(bytes, "PK\x03\x04") ||
      absl::StartsWith(bytes, "\xd0\xcf\x11\xe0")) {
    return BadInput(shown,
                    " is a workbook or an archive, not text; save it as CSV");
  }
  const char* const evident = EvidentEncoding(bytes);
  ASSIGN_OR_RETURN(Converted converted,
                   ToUtf8(evident ? evident : "UTF-8", bytes));
  if (!converted.whole && evident == nullptr) {
    // Nothing but comments, labels and signs depends on this guess.
    converted.text = {};
    ASSIGN_OR_RETURN(converted, ToUtf8("WINDOWS-1252", bytes));
  }
  std::string().swap(bytes);
  // Files that were joined have a mark in the middle too.
  absl::StrReplaceAll({{kByteOrderMark, ""}, {"\r\n", "\n"}, {"\r", "\n"}},
                      &converted.text);
  Source source(std::move(shown), std::move(converted.text));
  if (const size_t zero = source.text_.find('\0'); zero != std::string::npos) {
    return source.ErrorAt(zero, "a zero byte: this is not a text file");
  }
  if (!converted.whole) {
    return source.ErrorAt(source.text_.size(), "the bytes here are not ",
                          evident ? evident : "UTF-8 or Windows-1252",
                          "; save the file as UTF-8");
  }
  return source;
}

absl::Status Source::ForEachLine(
    absl::FunctionRef<absl::Status(absl::string_view, int)> visit) const {
  int number = 0;
  for (const absl::string_view line : absl::StrSplit(text(), '\n')) {
    RETURN_IF_ERROR(visit(line, ++number));
  }
  return absl::OkStatus();
}

absl::Status Source::Pointing(size_t offset, absl::string_view message) const {
  constexpr size_t kContext = 80;  // Characters on each side of the caret.
  const absl::string_view earlier = text().substr(0, offset);
  absl::string_view before = earlier.substr(earlier.rfind('\n') + 1);
  absl::string_view after = text().substr(earlier.size());
  after = after.substr(0, after.find('\n'));

  const size_t column = CountCharacters(before);
  const size_t hidden = column - std::min(column, kContext);
  before.remove_prefix(FirstCharacters(before, hidden).size());
  const absl::string_view rest = FirstCharacters(after, kContext);
  const auto shown = [](absl::string_view piece) {
    return Printable(absl::StrReplaceAll(piece, {{"\t", " "}}));
  };
  const std::string lead = absl::StrCat(hidden > 0 ? "..." : "", shown(before));
  const FileFault fault{static_cast<int>(std::ranges::count(earlier, '\n') + 1),
                        static_cast<int>(column + 1), std::string(message)};
  return Because(
      fault,
      BadInput(name_, ":", fault.line, ":", fault.column, ": ", message, "\n  ",
               lead, shown(rest), rest.size() < after.size() ? "..." : "",
               "\n  ", std::string(CountCharacters(lead), ' '), "^"));
}

absl::string_view FirstCharacters(absl::string_view text, size_t count) {
  for (size_t i = 0; i < text.size(); ++i) {
    if (StartsCharacter(text[i]) && count-- == 0) return text.substr(0, i);
  }
  return text;
}

size_t CountCharacters(absl::string_view text) {
  return std::ranges::count_if(text, StartsCharacter);
}

absl::string_view Trimmed(absl::string_view text) {
  for (size_t size = SIZE_MAX; text.size() < size;) {
    size = text.size();
    text = absl::StripAsciiWhitespace(text);
    for (const char* space : {"\u00a0", "\u2009", "\u200b", "\u202f"}) {
      absl::ConsumePrefix(&text, space);
      absl::ConsumeSuffix(&text, space);
    }
  }
  return text;
}

}  // namespace ringsynth::rules
