#include "server/daemon/preload.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/graph_text.h"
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
    model.sensor.opaque |= TakeWord(rest, "opaque");
    model.exclusive |=
        !absl::StartsWith(rest, Name(Task::kExclusivePerpetual)) &&
        TakeWord(rest, "exclusive");
  }
  model = ModelOptions().Over(model);
  if (!rest.empty() && !TakeName(rest, Objective::kRounds, problem.objective)) {
    return BadInput(
        Quoted(FirstWord(rest)),
        " is no part of a model, and no objective: moves or rounds; starts "
        "come after the objective, as in -moves-tower-free");
  }
  if (TakeWord(rest, "search") || absl::ConsumeSuffix(&rest, "-search"))
    question.method = Method::kSearch;
  problem.any_start =
      TakeWord(rest, "any") || absl::ConsumeSuffix(&rest, "-any");
  return model.Check(problem.ring.robots);
}

// "0:1:1:1", with lights "0:0:6:aab", or by nodes "@0:1:ab".
absl::StatusOr<Placement> ParseStart(absl::string_view text,
                                     const Problem& problem) {
  Placement start;
  const size_t colon = text.rfind(':');
  const bool lit = absl::StartsWith(text, "@")
                       ? std::ranges::count(text, ':') == problem.ring.robots
                       : colon != text.npos && absl::ascii_isalpha(text.back());
  if (lit) {
    ASSIGN_OR_RETURN(start.lights,
                     ParseLights(text.substr(colon + 1), problem.ring.robots,
                                 problem.model.colours));
    text = text.substr(0, colon);
  }
  if (absl::StartsWith(text, "@")) {
    ASSIGN_OR_RETURN(
        const auto named,
        NamedPlacement::Parse(absl::StrReplaceAll(text, {{":", ","}})));
    if (std::ssize(named.nodes) < problem.ring.robots)
      return BadInput(
          "give a node for each robot, with colons between, as in @0:8");
    ASSIGN_OR_RETURN(const auto nodes,
                     named.On(problem.ring, problem.model.graph));
    return Placement::Of(problem.ring, problem.model.graph, nodes,
                         start.lights);
  }
  if (!problem.model.graph.is_ring())
    return BadInput("only a ring has gaps; give the nodes, as in @0:1:4");
  ASSIGN_OR_RETURN(start.gaps,
                   ParseTuple(absl::StrReplaceAll(text, {{":", ","}})));
  RETURN_IF_ERROR(Configuration::FromGaps(problem.ring, start.gaps).status());
  // As a request has it, whose gaps are laid out from node 0.
  return Placement::Of(problem.ring, start.Positions(), start.lights);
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
    for (const Graph& graph : problem.more_graphs) {
      ASSIGN_OR_RETURN(starts.emplace_back(),
                       ParseStart(start, problem.On(graph.nodes(), graph)));
    }
  }
  if (starts.size() > kMostListedStarts)
    return BadInput("the limit is ", kMostListedStarts, " starts");
  problem.List(std::move(starts));
  return absl::OkStatus();
}

// `rest` is what follows the graphs.
absl::Status AddOnGraphs(int robots, const std::vector<Graph>& graphs,
                         absl::string_view rest,
                         std::vector<SolutionKey>& problems) {
  Question question{{.ring = {robots, graphs[0].nodes()},
                     .model = {.graph = graphs[0]},
                     .more_graphs = {graphs.begin() + 1, graphs.end()}}};
  RETURN_IF_ERROR(TakeModel(rest, question));
  if (!rest.empty()) RETURN_IF_ERROR(ParseStarts(rest, question.problem));
  RETURN_IF_ERROR(question.problem.Check());
  if (problems.size() >= kMostPreloads)
    return BadInput("the limit is ", kMostPreloads, " problems");
  ASSIGN_OR_RETURN(problems.emplace_back(), ResolveSolve(question));
  return absl::OkStatus();
}

// "grid3x4-...", as in a key; "[grid:3..5x4]-..." for a problem on each graph,
// and
// "{grid:3..5x4}-..." for one on them all. A + joins several names.
absl::Status AddGraphProblems(absl::string_view fleet, absl::string_view text,
                              std::vector<SolutionKey>& problems) {
  ASSIGN_OR_RETURN(const int64_t robots, ParseInteger(fleet, 1, kMaxRobots));
  const bool as_one = text[0] == '{';
  const bool bracketed = as_one || text[0] == '[';
  const size_t end = text.find(as_one ? '}' : bracketed ? ']' : '-');
  if (bracketed && end == text.npos)
    return BadInput("the bracket is not closed");
  std::string names(text.substr(bracketed, end - bracketed));
  if (!bracketed && !absl::StrContains(names, ':'))
    names.insert(std::min(names.find_first_of("0123456789"), names.size()),
                 ":");
  ASSIGN_OR_RETURN(
      const std::vector<Graph> graphs,
      ParseGraphs(std::vector<std::string>(absl::StrSplit(names, '+'))));
  const std::string lower = absl::AsciiStrToLower(absl::StripPrefix(
      absl::ClippedSubstr(text, end + (bracketed ? 1 : 0)), "-"));
  if (as_one)
    return AddOnGraphs(static_cast<int>(robots), graphs, lower, problems);
  for (const Graph& graph : graphs)
    RETURN_IF_ERROR(
        AddOnGraphs(static_cast<int>(robots), {graph}, lower, problems));
  return absl::OkStatus();
}

absl::Status AddProblems(absl::string_view item,
                         std::vector<SolutionKey>& problems) {
  if (const size_t dash = item.find('-');
      absl::ascii_tolower(item[0]) == 'k' && dash < item.size() - 1) {
    const absl::string_view graph = item.substr(dash + 1);
    const std::string family(
        graph.substr(0, graph.find_first_of("0123456789")));
    if (graph[0] == '[' || graph[0] == '{' || IsGraphName(family + ":"))
      return AddGraphProblems(item.substr(1, dash - 1), graph, problems);
  }
  const std::string lower = absl::AsciiStrToLower(item);
  std::vector<absl::string_view> parts =
      absl::StrSplit(lower, absl::MaxSplits('-', 2));
  if (parts.size() < 2 || !absl::ConsumePrefix(&parts[0], "k") ||
      !absl::ConsumePrefix(&parts[1], "n")) {
    return BadInput(
        "write kK-nN[..N][-SCHEDULER[-MODEL][-OBJECTIVE[-STARTS]]], as in "
        "k3-n10; or another graph in place of nN, as in k3-grid3x4");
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
  // A comma in brackets belongs to a graph.
  std::string spaced(text);
  for (bool inside = false; char& c : spaced) {
    inside = c == '[' || c == '{' || (inside && c != ']' && c != '}');
    if (c == ',' && !inside) c = ' ';
  }
  for (const absl::string_view item :
       absl::StrSplit(spaced, absl::ByAnyChar(" \t\n"), absl::SkipEmpty())) {
    RETURN_IF_ERROR(In(Quoted(item), AddProblems(item, problems)));
  }
  return problems;
}

}  // namespace ringsynth
