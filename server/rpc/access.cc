#include "server/rpc/access.h"

#include <openssl/crypto.h>
#include <openssl/sha.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/model/names.h"

namespace ringsynth {
namespace {

constexpr absl::string_view kRoles[] = {"query", "solve", "admin"};

constexpr absl::string_view kNameMark = "name=";

bool IsName(absl::string_view word) {
  return word.size() > kNameMark.size() &&
         absl::StartsWithIgnoreCase(word, kNameMark);
}

std::array<unsigned char, 32> TokenHash(absl::string_view token) {
  std::array<unsigned char, 32> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(),
         digest.data());
  return digest;
}

}  // namespace

absl::string_view Name(Role role) { return kRoles[static_cast<int>(role)]; }

absl::Status Require(Role role, Role needed, absl::string_view action) {
  if (role >= needed) return absl::OkStatus();
  return absl::PermissionDeniedError(
      absl::StrCat(action, " needs the role ", Name(needed),
                   "; this token has ", Name(role)));
}

absl::Status Access::SetTokens(absl::string_view file_content) {
  std::vector<Token> tokens;
  int number = 0;
  for (const absl::string_view line : absl::StrSplit(file_content, '\n')) {
    ++number;
    std::vector<absl::string_view> words =
        absl::StrSplit(line, absl::ByAnyChar(" \t\r"), absl::SkipEmpty());
    const auto is_comment = [](absl::string_view word) {
      return word[0] == '#';
    };
    words.erase(std::ranges::find_if(words, is_comment), words.end());
    if (words.empty()) continue;
    const absl::StatusOr<int> role = ParseName(words[0], kRoles);
    // A name is marked, or half a token with a space in it would be logged.
    const bool named =
        words.size() == 3 && IsName(words[2]) && !IsName(words[1]);
    if (!role.ok() || (words.size() != 2 && !named)) {
      return BadInput("line ", number,
                      ": write a role (query, solve or admin), then a token, "
                      "then name=NAME or nothing");
    }
    if (!std::ranges::all_of(words[1], absl::ascii_isgraph)) {
      return BadInput("line ", number, ": a token must be printable ASCII");
    }
    const Token token{
        TokenHash(words[1]),
        {static_cast<Role>(*role),
         named ? std::string(words[2].substr(kNameMark.size())) : ""}};
    if (std::ranges::count(tokens, token.digest, &Token::digest) > 0) {
      return BadInput("line ", number, ": an earlier line has the same token");
    }
    tokens.push_back(token);
  }
  if (tokens.empty()) return BadInput("it holds no token");
  const std::scoped_lock lock(mutex_);
  tokens_ = std::move(tokens);
  return absl::OkStatus();
}

absl::StatusOr<Caller> Access::CallerOf(absl::string_view authorization) const {
  const std::scoped_lock lock(mutex_);
  if (!tokens_) return Caller{Role::kAdmin};
  constexpr absl::string_view kScheme = "Bearer ";
  if (!absl::StartsWithIgnoreCase(authorization, kScheme)) {
    return absl::UnauthenticatedError(
        "this server needs a token, as \"authorization: Bearer TOKEN\"");
  }
  const auto digest = TokenHash(
      absl::StripAsciiWhitespace(authorization.substr(kScheme.size())));
  size_t found = 0;
  for (size_t i = 0; i < tokens_->size(); ++i) {
    const size_t equal =
        CRYPTO_memcmp(digest.data(), (*tokens_)[i].digest.data(),
                      digest.size()) == 0;
    found += equal * (i + 1);
  }
  if (found == 0) return absl::UnauthenticatedError("the token is not known");
  return (*tokens_)[found - 1].caller;
}

}  // namespace ringsynth
