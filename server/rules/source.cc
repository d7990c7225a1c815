#include "server/rules/source.h"

#include <algorithm>
#include <cstdint>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/encoding.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth::rules {
namespace {

bool StartsCharacter(char byte) { return (byte & 0xC0) != 0x80; }

}  // namespace

absl::StatusOr<Source> Source::Decode(absl::string_view name,
                                      std::string bytes) {
  std::string shown =
      name.empty() ? "input"
                   : Printable(FirstCharacters(name, 200).substr(0, 400));
  ASSIGN_OR_RETURN(DecodedText decoded, DecodeText(shown, std::move(bytes)));
  Source source(std::move(shown), std::move(decoded.text));
  if (decoded.fault.empty()) return source;
  return source.ErrorAt(decoded.fault_offset, decoded.fault);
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
