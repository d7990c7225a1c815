#include "common/base/status.h"

#include "absl/strings/cord.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "common/base/advice.h"

namespace ringsynth {
namespace {

constexpr char kReasonPayload[] = "ringsynth/reason";
constexpr char kFaultPayload[] = "ringsynth/fault";
constexpr char kAdvicePayload[] = "ringsynth/advice";

absl::Status Reworded(const absl::Status& error, absl::string_view message) {
  absl::Status reworded(error.code(), message);
  error.ForEachPayload([&](absl::string_view name, const absl::Cord& payload) {
    reworded.SetPayload(name, payload);
  });
  return reworded;
}

}  // namespace

absl::Status Because(Reason reason, absl::Status error) {
  error.SetPayload(kReasonPayload,
                   absl::Cord(std::string(1, static_cast<char>(reason))));
  return error;
}

Reason ReasonOf(const absl::Status& error) {
  if (const auto payload = error.GetPayload(kReasonPayload))
    return static_cast<Reason>((*payload)[0]);
  return absl::IsResourceExhausted(error) ? Reason::kLimit : Reason::kNone;
}

absl::Status Because(const FileFault& fault, absl::Status error) {
  error.SetPayload(kFaultPayload,
                   absl::Cord(absl::StrCat(fault.line, " ", fault.column, " ",
                                           fault.fault)));
  return error;
}

std::optional<FileFault> FileFaultOf(const absl::Status& error) {
  const auto payload = error.GetPayload(kFaultPayload);
  if (!payload) return std::nullopt;
  const std::vector<std::string> parts =
      absl::StrSplit(std::string(*payload), absl::MaxSplits(' ', 2));
  FileFault fault{.fault = parts[2]};
  std::ignore = absl::SimpleAtoi(parts[0], &fault.line) &&
                absl::SimpleAtoi(parts[1], &fault.column);
  return fault;
}

absl::Status In(absl::string_view place, const absl::Status& status) {
  if (status.ok()) return status;
  return Reworded(status, absl::StrCat(place, ": ", status.message()));
}

std::string Advice::Text() const {
  std::vector<std::string> words = options;
  if (!command.empty()) words.insert(words.begin(), {"ringsynth", command});
  return absl::StrCat(before, absl::StrJoin(words, " "), after);
}

absl::Status Advised(const absl::Status& error, const Advice& advice) {
  absl::Status advised =
      Reworded(error, absl::StrCat(error.message(), advice.Text()));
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
