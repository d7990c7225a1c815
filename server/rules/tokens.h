// A place in the tokens of one line, for the parsers to share.
#pragma once

#include <utility>
#include <vector>

#include "common/base/text.h"
#include "server/rules/lexer.h"

namespace ringsynth::rules {

class Tokens {
 public:
  Tokens(const Source& source, std::vector<Token> tokens)
      : source_(source), tokens_(std::move(tokens)) {}

  size_t next() const { return next_; }
  size_t size() const { return tokens_.size(); }
  const Token& operator[](size_t index) const { return tokens_[index]; }
  const Token& Peek() const { return tokens_[next_]; }
  bool AtEnd() const { return Peek().kind == Token::Kind::kEnd; }
  bool Holds(absl::string_view text) const {
    return std::ranges::count(tokens_, text, &Token::text) > 0;
  }

  // Not at the end.
  const Token& Take() { return tokens_[next_++]; }
  bool Take(absl::string_view text) {
    if (Peek().text != text) return false;
    ++next_;
    return true;
  }

  template <typename... Pieces>
  absl::Status ErrorAt(size_t token, const Pieces&... message) const {
    return source_.ErrorAt(source_.OffsetOf(tokens_[token].typed), message...);
  }

  // Suggests one of `words`, or the sign that a word may stand for.
  absl::Status Expected(absl::string_view what,
                        absl::Span<const absl::string_view> words = {}) const {
    if (AtEnd())
      return ErrorAt(next_, "expected ", what, ", found the end of the line");
    const absl::string_view sign = SignMeantBy(Peek().text);
    return ErrorAt(next_, "expected ", what, ", found ", Quoted(Peek().typed),
                   sign.empty() ? DidYouMean(Peek().text, words)
                                : absl::StrCat("; did you mean ", sign, "?"));
  }

  absl::Status ExpectEnd() const {
    return AtEnd() ? absl::OkStatus()
                   : Expected("the end of the line", {"and", "if"});
  }

 private:
  const Source& source_;
  const std::vector<Token> tokens_;
  size_t next_ = 0;
};

}  // namespace ringsynth::rules
