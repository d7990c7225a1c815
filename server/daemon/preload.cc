#include "server/daemon/preload.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/ring/names.h"

namespace ringsynth {
namespace {

constexpr int kMostPreloads = 10'000;

absl::Status AddProblems(absl::string_view item,
                         std::vector<Problem>& problems) {
  const std::string lower = absl::AsciiStrToLower(item);
  std::vector<absl::string_view> parts = absl::StrSplit(lower, '-');
  if (parts.size() < 2 || parts.size() > 4 ||
      !absl::ConsumePrefix(&parts[0], "k") ||
      !absl::ConsumePrefix(&parts[1], "n")) {
    return BadInput("write kK-nN[..N][-SCHEDULER[-OBJECTIVE]], as in k3-n10");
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
  if (scheduler == Scheduler::kAsync) {
    return BadInput("strategies are synthesized for fsync and ssync");
  }
  if (std::ssize(problems) + last - first >= kMostPreloads) {
    return BadInput("the limit is ", kMostPreloads, " problems");
  }
  for (int64_t nodes = first; nodes <= last; ++nodes) {
    ASSIGN_OR_RETURN(
        problems.emplace_back(),
        Problem::Of(*Ring::Of(robots, nodes), scheduler, objective));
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
