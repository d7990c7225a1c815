#include "common/base/advice.h"

#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"

namespace ringsynth {
namespace {

constexpr char kAdvicePayload[] = "ringsynth/advice";

}  // namespace

std::string Advice::Text() const {
  std::vector<std::string> words = options;
  if (!command.empty()) words.insert(words.begin(), {"ringsynth", command});
  return absl::StrCat(before, absl::StrJoin(words, " "), after);
}

absl::Status Advised(const absl::Status& error, const Advice& advice) {
  absl::Status advised(error.code(),
                       absl::StrCat(error.message(), advice.Text()));
  error.ForEachPayload([&](absl::string_view name, const absl::Cord& payload) {
    advised.SetPayload(name, payload);
  });
  if (!advice.runs()) return advised;
  std::vector<std::string> parts = {advice.alone ? "alone" : "",
                                    advice.command};
  parts.insert(parts.end(), advice.options.begin(), advice.options.end());
  advised.SetPayload(kAdvicePayload, absl::Cord(absl::StrJoin(parts, "\n")));
  return advised;
}

std::optional<Advice> AdviceOf(const absl::Status& error) {
  const auto payload = error.GetPayload(kAdvicePayload);
  if (!payload) return std::nullopt;
  const std::vector<std::string> parts =
      absl::StrSplit(std::string(*payload), '\n');
  return Advice{.command = parts[1],
                .options = {parts.begin() + 2, parts.end()},
                .alone = !parts[0].empty()};
}

}  // namespace ringsynth
