#include "server/rules/lexer.h"

#include <algorithm>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth::rules {
namespace {

struct Spelling {
  absl::string_view typed;
  absl::string_view meant;
};

// A spelling comes before those that it starts with.
constexpr Spelling kSpellings[] = {
    {"-->", "->"}, {"->", "->"}, {"=>", "->"},  {"→", "->"},   {"⟶", "->"},
    {"⇒", "->"},   {"↦", "->"},  {"➔", "->"},   {"<=", "<="},  {"≤", "<="},
    {"⩽", "<="},   {"≦", "<="},  {">=", ">="},  {"≥", ">="},   {"⩾", ">="},
    {"≧", ">="},   {"!=", "!="}, {"<>", "!="},  {"≠", "!="},   {"==", "="},
    {"&&", "and"}, {"∧", "and"}, {"||", "or"},  {"∨", "or"},   {"!", "not"},
    {"¬", "not"},  {"×", "*"},   {"·", "*"},    {"⋅", "*"},    {"∗", "*"},
    {"—", "-"},    {"<", "<"},   {">", ">"},    {"=", "="},    {"+", "+"},
    {"-", "-"},    {"*", "*"},   {"%", "%"},    {"(", "("},    {")", ")"},
    {",", ","},    {"[", "["},   {"]", "]"},    {".", "."},    {"∅", "."},
    {"Ø", "."},    {"?", "_"},   {"|", "or"},   {"←", "left"}, {"⟵", "left"},
    {"⊥", "stay"}, {"↑", "up"},  {"↓", "down"}, {"/", "/"}};

std::optional<Token> SignAt(absl::string_view rest) {
  // Three characters are the longest sign, and any of them may be typeset.
  const std::string plain = PlainSigns(FirstCharacters(rest, 3));
  for (const auto [typed, meant] : kSpellings) {
    if (absl::StartsWith(plain, typed)) {
      return Token{Token::Kind::kSign, std::string(meant),
                   FirstCharacters(rest, CountCharacters(typed))};
    }
  }
  return std::nullopt;
}

std::optional<Token> TokenAt(absl::string_view rest) {
  const bool number = absl::ascii_isdigit(rest[0]);
  const auto end = std::ranges::find_if_not(rest, [&](char c) {
    return number ? absl::ascii_isdigit(c) : absl::ascii_isalnum(c) || c == '_';
  });
  const absl::string_view typed = rest.substr(0, end - rest.begin());
  if (typed.empty()) return SignAt(rest);
  return Token{number ? Token::Kind::kNumber : Token::Kind::kWord,
               absl::AsciiStrToLower(typed), typed};
}

}  // namespace

absl::StatusOr<std::vector<Token>> Tokenize(const Source& source,
                                            absl::string_view line) {
  std::vector<Token> tokens;
  // A slash parts the rows of a picture. There is no division.
  const bool is_picture = absl::StrContains(line, '[');
  for (line = Trimmed(line); !line.empty(); line = Trimmed(line)) {
    const size_t offset = source.OffsetOf(line);
    std::optional<Token> token = TokenAt(line);
    if (!token || (token->text == "/" && !is_picture)) {
      return source.ErrorAt(offset, Quoted(FirstCharacters(line, 1)),
                            " has no meaning in a rule");
    }
    if (token->text.size() > kMaxWordLength) {
      return source.ErrorAt(offset, "this is longer than the limit of ",
                            kMaxWordLength, " characters");
    }
    if (tokens.size() == kMaxTokensInLine) {
      return source.ErrorAt(offset, "the line has more than the limit of ",
                            kMaxTokensInLine, " names, numbers and signs");
    }
    line.remove_prefix(token->typed.size());
    tokens.push_back(*std::move(token));
  }
  tokens.push_back({Token::Kind::kEnd, "", line});
  return tokens;
}

absl::string_view SignMeantBy(absl::string_view word) {
  constexpr Spelling kWords[] = {
      {"mod", "%"},   {"modulo", "%"}, {"rem", "%"},  {"then", "->"},
      {"when", "if"}, {"where", "if"}, {"is", "="},   {"equals", "="},
      {"plus", "+"},  {"minus", "-"},  {"times", "*"}};
  const auto* found = std::ranges::find(kWords, word, &Spelling::typed);
  return found == std::end(kWords) ? "" : found->meant;
}

}  // namespace ringsynth::rules
