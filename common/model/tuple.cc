#include "common/model/tuple.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/ring.h"

namespace ringsynth {
namespace {

absl::string_view WithoutBrackets(absl::string_view text) {
  text = absl::StripAsciiWhitespace(text);
  for (const absl::string_view pair : {"()", "[]", "{}"}) {
    if (text.size() >= 2 && text.front() == pair[0] && text.back() == pair[1]) {
      return text.substr(1, text.size() - 2);
    }
  }
  return text;
}

}  // namespace

absl::StatusOr<std::vector<int>> ParseTuple(absl::string_view text) {
  const std::string plain = PlainSigns(text);
  std::vector<int> tuple;
  for (const absl::string_view part :
       absl::StrSplit(WithoutBrackets(plain), absl::ByAnyChar(",;"))) {
    const size_t before = tuple.size();
    for (const absl::string_view item :
         absl::StrSplit(part, absl::ByAnyChar(" \t\r\n"), absl::SkipEmpty())) {
      ASSIGN_OR_RETURN(const int64_t value, ParseInteger(item, -1, kMaxNodes));
      tuple.push_back(static_cast<int>(value));
    }
    if (tuple.size() == before) {
      return BadInput(Quoted(text),
                      " lacks a number; write a tuple such as 1,2,4");
    }
  }
  return tuple;
}

std::string FormatTuple(absl::Span<const int> tuple) {
  return absl::StrCat("(", absl::StrJoin(tuple, ", "), ")");
}

std::string BriefTuple(absl::Span<const int> tuple) {
  if (tuple.size() <= 16) return FormatTuple(tuple);
  return absl::StrCat("(", absl::StrJoin(tuple.first(10), ", "), ", ..., ",
                      absl::StrJoin(tuple.last(3), ", "), ")");
}

}  // namespace ringsynth
