// One line of a rule file as tokens.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/rules/source.h"

namespace ringsynth::rules {

inline constexpr int kMaxTokensInLine = 1000;
inline constexpr int kMaxWordLength = 80;  // Of a name, number or label.

struct Token {
  enum class Kind { kWord, kNumber, kSign, kEnd };

  Kind kind;
  std::string text;         // In lower case and ASCII: "<=" for any such sign.
  absl::string_view typed;  // The piece of the source.
};

// `line` is a piece of `source`. The last token is the end.
absl::StatusOr<std::vector<Token>> Tokenize(const Source& source,
                                            absl::string_view line);

// "%" for "mod", and the like; empty for any other word.
absl::string_view SignMeantBy(absl::string_view word);

}  // namespace ringsynth::rules
