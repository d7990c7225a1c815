#include "server/daemon/preload.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/names.h"
#include "common/model/placement.h"
#include "common/model/tuple.h"
#include "server/engines/resolve.h"

namespace ringsynth {
namespace {

constexpr int kMostPreloads = 10'000;

// Takes a word off the front of "round-robin-explore", if it is there.
bool TakeWord(absl::string_view& rest, absl::string_view word) {
  absl::string_view after = rest;
  if (!absl::ConsumePrefix(&after, word) || after.size() == 1) return false;
  if (!after.empty() && !absl::ConsumePrefix(&after, "-")) return false;
  rest = after;
  return true;
}

absl::string_view FirstWord(absl::string_view rest) {
  return rest.substr(0, rest.find('-'));
}

template <typename Enum>
bool TakeName(absl::string_view& rest, Enum last, Enum& value) {
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    if (!TakeWord(rest, Name(static_cast<Enum>(i)))) continue;
    value = static_cast<Enum>(i);
    return true;
  }
  return false;
}

// Such as "v2".
void TakeNumber(absl::string_view& rest, char letter, int& value) {
  const absl::string_view word = FirstWord(rest);
  if (word.empty() || word[0] != letter) return;
  const absl::StatusOr<int64_t> number =
      ParseInteger(word.substr(1), 0, kMaxRobots);
  if (number.ok() && TakeWord(rest, word)) value = static_cast<int>(*number);
}

// What follows the ring in Problem::Key(), up to the starts.
absl::Status TakeModel(absl::string_view& rest, Question& question) {
  Problem& problem = question.problem;
  Model& model = problem.model;
  if (!rest.empty() && !TakeName(rest, Scheduler::kRoundRobin, model.scheduler))
    RETURN_IF_ERROR(ParseScheduler(FirstWord(rest)).status());
  for (size_t before = 0; std::exchange(before, rest.size()) != rest.size();) {
    TakeName(rest, Task::kExclusivePerpetual, model.task);
    TakeName(rest, Multiplicity::kNone, model.sensor.multiplicity);
    TakeNumber(rest, 'v', model.sensor.visibility);
    TakeNumber(rest, 'c', model.colours);
    TakeNumber(rest, 'f', model.crashes);
    model.sensor.chirality |= TakeWord(rest, "chiral");
  }
  if (!rest.empty() && !TakeName(rest, Objective::kRounds, problem.objective)) {
    return BadInput(
        Quoted(FirstWord(rest)),
        " is no part of a model, and no objective: moves or rounds");
  }
  if (TakeWord(rest, "search") || absl::ConsumeSuffix(&rest, "-search"))
    question.method = Method::kSearch;
  problem.any_start =
      TakeWord(rest, "any") || absl::ConsumeSuffix(&rest, "-any");
  return model.Check(problem.ring.robots);
}

// "0:1:1:1", or with lights "0:0:6:aab".
absl::StatusOr<Placement> ParseStart(absl::string_view text,
                                     const Problem& problem) {
  Placement start;
  const size_t colon = text.rfind(':');
  if (colon != text.npos && absl::ascii_isalpha(text.back())) {
    ASSIGN_OR_RETURN(start.lights,
                     ParseLights(text.substr(colon + 1), problem.ring.robots,
                                 problem.model.colours));
    text = text.substr(0, colon);
  }
  ASSIGN_OR_RETURN(start.gaps,
                   ParseTuple(absl::StrReplaceAll(text, {{":", ","}})));
  RETURN_IF_ERROR(Configuration::FromGaps(problem.ring, start.gaps).status());
  // As a request has it, whose gaps are laid out from node 0.
  std::vector<int> positions;
  positions.reserve(start.gaps.size());
  for (int node = 0; const int gap : start.gaps)
    positions.push_back(std::exchange(node, problem.ring.Wrap(node + gap + 1)));
  return Placement::Of(problem.ring, positions, start.lights);
}

// "tower-free", or a list such as "0:1:1:1/-1:0:1:3".
absl::Status ParseStarts(absl::string_view text, Problem& problem) {
  if (absl::ascii_isalpha(text[0])) {
    ASSIGN_OR_RETURN(const StartSet::Kind kind, ParseStartKind(text));
    problem.starts = StartSet(kind);
    return absl::OkStatus();
  }
  std::vector<Placement> starts;
  for (const absl::string_view start : absl::StrSplit(text, '/')) {
    ASSIGN_OR_RETURN(starts.emplace_back(), ParseStart(start, problem));
  }
  if (starts.size() > kMostListedStarts)
    return BadInput("the limit is ", kMostListedStarts, " starts");
  problem.List(std::move(starts));
  return absl::OkStatus();
}

absl::Status AddProblems(absl::string_view item,
                         std::vector<SolutionKey>& problems) {
  const std::string lower = absl::AsciiStrToLower(item);
  std::vector<absl::string_view> parts =
      absl::StrSplit(lower, absl::MaxSplits('-', 2));
  if (parts.size() < 2 || !absl::ConsumePrefix(&parts[0], "k") ||
      !absl::ConsumePrefix(&parts[1], "n")) {
    return BadInput(
        "write kK-nN[..N][-SCHEDULER[-MODEL][-OBJECTIVE[-STARTS]]], as in "
        "k3-n10");
  }
  // "6..9" is a problem for each ring, and "6to9" one for them all.
  const bool as_one = absl::StrContains(parts[1], "to");
  const std::vector<absl::string_view> ends =
      absl::StrSplit(parts[1], absl::MaxSplits(as_one ? "to" : "..", 1));
  ASSIGN_OR_RETURN(const int64_t robots, ParseInteger(parts[0], 1, kMaxRobots));
  ASSIGN_OR_RETURN(const int64_t first,
                   ParseInteger(ends.front(), kMinNodes, kMaxNodes));
  ASSIGN_OR_RETURN(const int64_t last,
                   ParseInteger(ends.back(), first, kMaxNodes));
  Question question{{*Ring::Of(robots, first)}};
  Problem& bare = question.problem;
  if (as_one && last > first) bare.last_nodes = static_cast<int>(last);
  absl::string_view rest = parts.size() > 2 ? parts[2] : "";
  RETURN_IF_ERROR(TakeModel(rest, question));
  const int64_t more = as_one ? 0 : last - first;
  if (std::ssize(problems) + more >= kMostPreloads) {
    return BadInput("the limit is ", kMostPreloads, " problems");
  }
  for (; bare.ring.nodes <= first + more; ++bare.ring.nodes) {
    if (!rest.empty()) RETURN_IF_ERROR(ParseStarts(rest, bare));
    RETURN_IF_ERROR(bare.Check());
    ASSIGN_OR_RETURN(problems.emplace_back(), ResolveSolve(question));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::vector<SolutionKey>> ParsePreload(absl::string_view text) {
  std::vector<SolutionKey> problems;
  for (const absl::string_view item :
       absl::StrSplit(text, absl::ByAnyChar(", \t\n"), absl::SkipEmpty())) {
    RETURN_IF_ERROR(In(Quoted(item), AddProblems(item, problems)));
  }
  return problems;
}

}  // namespace ringsynth
