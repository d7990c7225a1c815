#include "common/base/status.h"

#include "absl/strings/cord.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace ringsynth {
namespace {

constexpr char kReasonPayload[] = "ringsynth/reason";
constexpr char kFaultPayload[] = "ringsynth/fault";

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
  absl::Status placed(status.code(),
                      absl::StrCat(place, ": ", status.message()));
  status.ForEachPayload([&](absl::string_view name, const absl::Cord& payload) {
    placed.SetPayload(name, payload);
  });
  return placed;
}

}  // namespace ringsynth
