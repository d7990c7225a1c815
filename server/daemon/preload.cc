#include "server/daemon/preload.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/ring/names.h"
#include "common/ring/tuple.h"

namespace ringsynth {
namespace {

constexpr int kMostPreloads = 10'000;

// "tower-free", or a list such as "0:1:1:1/-1:0:1:3".
absl::StatusOr<StartSet> ParseStarts(Ring ring, absl::string_view text) {
  if (!text.empty() && absl::ascii_isalpha(text[0])) {
    ASSIGN_OR_RETURN(const StartSet::Kind kind, ParseStartKind(text));
    return StartSet(kind);
  }
  std::vector<Configuration> starts;
  for (const absl::string_view start : absl::StrSplit(text, '/')) {
    ASSIGN_OR_RETURN(const std::vector<int> gaps,
                     ParseTuple(absl::StrReplaceAll(start, {{":", ","}})));
    ASSIGN_OR_RETURN(Configuration parsed, Configuration::FromGaps(ring, gaps));
    starts.push_back(std::move(parsed));
  }
  if (starts.size() <= kMostListedStarts) return StartSet(starts);
  return BadInput("the limit is ", kMostListedStarts, " starts");
}

absl::Status AddProblems(absl::string_view item,
                         std::vector<Problem>& problems) {
  const std::string lower = absl::AsciiStrToLower(item);
  std::vector<absl::string_view> parts =
      absl::StrSplit(lower, absl::MaxSplits('-', 4));
  if (parts.size() < 2 || !absl::ConsumePrefix(&parts[0], "k") ||
      !absl::ConsumePrefix(&parts[1], "n")) {
    return BadInput(
        "write kK-nN[..N][-SCHEDULER[-OBJECTIVE[-STARTS]]], as in k3-n10");
  }
  const std::vector<absl::string_view> ends =
      absl::StrSplit(parts[1], absl::MaxSplits("..", 1));
  ASSIGN_OR_RETURN(const int64_t robots, ParseInteger(parts[0], 1, kMaxRobots));
  ASSIGN_OR_RETURN(const int64_t first,
                   ParseInteger(ends.front(), kMinNodes, kMaxNodes));
  ASSIGN_OR_RETURN(const int64_t last,
                   ParseInteger(ends.back(), first, kMaxNodes));
  ASSIGN_OR_RETURN(const Scheduler scheduler,
                   ParseScheduler(parts.size() > 2 ? parts[2] : "fsync"));
  ASSIGN_OR_RETURN(const Objective objective,
                   ParseObjective(parts.size() > 3 ? parts[3] : "moves"));
  if (std::ssize(problems) + last - first >= kMostPreloads) {
    return BadInput("the limit is ", kMostPreloads, " problems");
  }
  for (int64_t nodes = first; nodes <= last; ++nodes) {
    const Ring ring = *Ring::Of(robots, nodes);
    ASSIGN_OR_RETURN(StartSet starts, parts.size() > 4
                                          ? ParseStarts(ring, parts[4])
                                          : StartSet());
    ASSIGN_OR_RETURN(
        problems.emplace_back(),
        Problem::Of(ring, {scheduler}, objective, std::move(starts)));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<Problem>> ParsePreload(absl::string_view text) {
  std::vector<Problem> problems;
  for (const absl::string_view item :
       absl::StrSplit(text, absl::ByAnyChar(", \t\n"), absl::SkipEmpty())) {
    RETURN_IF_ERROR(In(Quoted(item), AddProblems(item, problems)));
  }
  return problems;
}

}  // namespace ringsynth
