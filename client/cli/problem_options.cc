#include "client/cli/problem_options.h"

#include <algorithm>
#include <iostream>
#include <numeric>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "client/cli/graph_options.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/graph_text.h"
#include "common/model/names.h"
#include "common/model/tuple.h"
#include "common/wire/wire.h"

namespace ringsynth::cli {
namespace {

bool IsClaimed(absl::string_view name) {
  return absl::EqualsIgnoreCase(absl::StripAsciiWhitespace(name), "claimed");
}

constexpr absl::string_view kRowAndColumn =
    "; on a grid, a node is also ROW.COLUMN, as in @0.0,2.2";

// The two parts of "@0,2 on line:5". The second may be missing.
std::pair<absl::string_view, absl::string_view> SplitGraph(
    absl::string_view text) {
  const size_t on = text.rfind(" on ");
  if (on == text.npos || !IsGraphName(text.substr(on + 4))) return {text, ""};
  return {text.substr(0, on), absl::StripAsciiWhitespace(text.substr(on + 4))};
}

// A number past the first row is another place on a grid of another width.
void WarnOfWidths(const v1::StartSet& starts, absl::Span<const Graph> graphs) {
  std::set<int> widths;
  for (const Graph& graph : graphs) {
    if (graph.patch(1).in_plane) widths.insert(graph.columns());
  }
  if (widths.size() < 2) return;
  for (const v1::Configuration& start : starts.list()) {
    for (const std::string& node : start.nodes()) {
      if (!start.graph().empty() ||
          !ParseInteger(node, *widths.begin(), kMaxNodes).ok())
        continue;
      std::cerr << "ringsynth: warning: node " << node
                << " is in another place on grids of another width; for one "
                   "formation on them all, write each node as ROW.COLUMN\n";
      return;
    }
  }
}

absl::StatusOr<v1::StartSet> ReadStartSet(const Arguments& arguments,
                                          Places places) {
  v1::StartSet starts;
  const auto positions = places == Places::kAreStarts
                             ? arguments.All("--positions")
                             : absl::Span<const std::string>();
  for (const std::string& nodes : positions) {
    v1::Configuration& listed = *starts.add_list();
    RETURN_IF_ERROR(ReadNodes(arguments, "--positions", nodes, listed));
  }
  const absl::Span<const std::string> given = arguments.All("--start");
  for (const std::string& start : given) {
    if (start.empty() || !absl::ascii_isalpha(start[0])) {
      v1::Configuration& listed = *starts.add_list();
      RETURN_IF_ERROR(NamesNodes(start)
                          ? ReadNodes(arguments, "--start", start, listed)
                          : ReadTupleAndLights("--start", start,
                                               *listed.mutable_gaps(), listed));
      continue;
    }
    if (given.size() + positions.size() > 1) {
      return BadInput("--start ", start,
                      " does not go with another --start; a comma intersects "
                      "sets, as in rigid,tower-free");
    }
    if (arguments.Has("--graph") && (absl::StartsWith(start, "corner") ||
                                     absl::StartsWith(start, "anywhere"))) {
      return BadInput(
          "--start: only a rule file draws its starts; name the node of each "
          "robot, as in @0,1",
          kRowAndColumn);
    }
    std::vector<absl::string_view> names = absl::StrSplit(start, ',');
    if (!arguments.operands().empty() || arguments.Has("--synthesized") ||
        arguments.Has("--synthesized-for") || arguments.Has("--strategy-id"))
      std::erase_if(names, IsClaimed);
    if (names.empty()) continue;
    ASSIGN_OR_RETURN(const StartSet::Kind kind,
                     In("--start", ParseStartKind(absl::StrJoin(names, ","))));
    starts.set_kind(static_cast<v1::StartSet::Kind>(kind));
  }
  return starts;
}

// In the order of the wire's values, after UNSPECIFIED.
constexpr absl::string_view kMethods[] = {"table-free", "least-cost", "search"};
static_assert(std::size(kMethods) == v1::Method_MAX);

absl::StatusOr<v1::Method> ReadMethod(const Arguments& arguments) {
  const bool minimize = arguments.Has("--minimize");
  const std::optional<std::string> name = arguments.Get("--method");
  if (!name) return minimize ? v1::METHOD_LEAST_COST : v1::METHOD_UNSPECIFIED;
  ASSIGN_OR_RETURN(const int index, In("--method", ParseName(*name, kMethods)));
  const auto method = static_cast<v1::Method>(index + 1);
  if (minimize && method != v1::METHOD_LEAST_COST)
    return BadInput("--minimize does not go with --method ", kMethods[index]);
  return method;
}

// A file may state the robots and the model, and only the server reads it.
bool MayNameFile(const Arguments& arguments) {
  return !arguments.operands().empty() || arguments.Has("--strategy-id");
}

struct ImpliedRing {
  std::optional<int64_t> robots;
  std::optional<int64_t> nodes;
};

absl::StatusOr<ImpliedRing> RingImpliedBy(absl::string_view option,
                                          absl::string_view text) {
  if (NamesNodes(text)) {
    ASSIGN_OR_RETURN(const auto named,
                     NamedPlacement::Parse(SplitGraph(text).first));
    return ImpliedRing{.robots = std::ssize(named.nodes)};
  }
  ASSIGN_OR_RETURN(const std::vector<int> tuple,
                   ParseTuple(SplitLights(text).first));
  if (tuple.empty()) return ImpliedRing();
  const int64_t size = std::ssize(tuple);
  const int64_t sum = std::accumulate(tuple.begin(), tuple.end(), int64_t{0});
  if (option == "--positions") return ImpliedRing{.robots = size};
  ImpliedRing ring{size, sum + size};
  if (option == "--occupancy") ring = {sum, size};
  RETURN_IF_ERROR(In(absl::StrCat(BriefTuple(tuple), " implies no ring"),
                     Ring::Of(*ring.robots, *ring.nodes).status()));
  // A view may leave out the robot's own tower, unless it shows that tower.
  if (option == "--view" && tuple.front() != -1 && tuple.back() != -1) {
    ring.robots.reset();
  }
  return ring;
}

// With the -k and -n that a tuple implies, where they are missing.
absl::StatusOr<Arguments> WithImpliedRing(Arguments arguments) {
  for (const char* option :
       {"--config", "--positions", "--occupancy", "--view", "--start"}) {
    if (arguments.Has("--robots") && arguments.Has("--nodes")) break;
    std::string text = arguments.Get(option).value_or("");
    if (arguments.Has("--graph") && arguments.Has(option)) {
      if (option == absl::string_view("--positions") && !NamesNodes(text))
        text.insert(0, "@");
      if (!NamesNodes(text) && !(option == absl::string_view("--start") &&
                                 absl::ascii_isalpha(text[0]))) {
        return BadInput(option, " ", Quoted(text),
                        " is for a ring; on other graphs, name the node of "
                        "each robot, as in ",
                        option == absl::string_view("--start")
                            ? "--start @0,1,4"
                            : "--positions 0,1,4",
                        kRowAndColumn);
      }
    }
    if (text.empty() || absl::ascii_isalpha(text[0])) continue;
    ASSIGN_OR_RETURN(const ImpliedRing ring,
                     In(option, RingImpliedBy(option, text)));
    if (ring.robots && !arguments.Has("--robots")) {
      arguments.Add("--robots", absl::StrCat(*ring.robots));
    }
    if (ring.nodes && !arguments.Has("--nodes")) {
      arguments.Add("--nodes", absl::StrCat(*ring.nodes));
    }
  }
  if (arguments.Has("--view") && !arguments.Has("--robots") &&
      !MayNameFile(arguments)) {
    return BadInput(
        "give the robots, as in -k 3: a view does not show how many share the "
        "asker's node");
  }
  return arguments;
}

}  // namespace

Options StartOption(std::string help) {
  if (help.empty())
    help = "The starts that the strategy is to serve, as for synth.";
  return {{.name = "--start",
           .placeholder = "GAPS",
           .help = std::move(help),
           .repeatable = true,
           .choices = {"gatherable", "all", "tower-free",
                       "gatherable-tower-free", "rigid", "aperiodic"}}};
}

Options StartOptions(std::string help) {
  return StartOption(std::move(help)) +
         Options{{.name = "--config",
                  .placeholder = "GAPS",
                  .help = "The same as --start GAPS.",
                  .repeatable = true},
                 {.name = "--positions",
                  .placeholder = "NODES",
                  .help = "A start, as each robot's node, counted from 0.",
                  .repeatable = true}};
}

Arguments WithConfigAsStart(Arguments arguments) {
  const absl::Span<const std::string> given = arguments.All("--config");
  for (std::string& start : std::vector(given.begin(), given.end()))
    arguments.Add("--start", std::move(start));
  arguments.Remove("--config");
  return arguments;
}

Options SizeOptions() {
  return {{"--robots", "K", "The number of robots.", "-k"},
          {"--nodes", "N", "The size of the ring.", "-n"}};
}

Options ProblemOptions() {
  return SizeOptions() + Options{GraphOption()} + AllModelOptions() +
         Options{
             {.name = "--objective",
              .placeholder = "NAME",
              .help = "moves (default), or rounds under fsync.",
              .choices = {Name(Objective::kMoves), Name(Objective::kRounds)}}} +
         ReachOptions();
}

Options MethodOptions() {
  return {
      {.name = "--method",
       .placeholder = "NAME",
       .help = "table-free (built-in rules), search (by SAT) or least-cost "
               "(the same as --minimize). By default the server chooses.",
       .choices = {std::begin(kMethods), std::end(kMethods)}},
      {"--minimize", "", "Under async, minimize the cost of the worst start."}};
}

Options StrategyOptions() {
  return ProblemOptions() +
         Options{
             {"--strategy-id", "ID",
              "Use this strategy or uploaded file, and refuse any other."}} +
         MethodOptions();
}

absl::StatusOr<v1::Problem> ReadProblem(
    const Arguments& given, Places places,
    const std::optional<std::string>& nodes_text) {
  ASSIGN_OR_RETURN(
      const Arguments arguments,
      WithImpliedRing(places == Places::kAreStarts ? WithConfigAsStart(given)
                                                   : given));
  const bool has_file = MayNameFile(arguments);
  ASSIGN_OR_RETURN(std::vector<Graph> graphs, ReadGraphs(arguments));
  if (!graphs.empty() && !has_file && !arguments.Has("--robots"))
    return BadInput("give the robots, as in -k 3");
  if (graphs.empty() && !arguments.Has("--nodes"))
    RETURN_IF_ERROR(AskForGraphsOfFile(arguments));
  if (graphs.empty() &&
      (!arguments.Has("--nodes") || !(has_file || arguments.Has("--robots")))) {
    return BadInput(has_file || arguments.Has("--robots")
                        ? "give the nodes, as in -n 10, or a --graph"
                        : "give the robots and the nodes, as in -k 3 -n 10");
  }
  int64_t robots = 0;
  if (const auto text = arguments.Get("--robots")) {
    ASSIGN_OR_RETURN(robots,
                     In("robots (-k)", ParseInteger(*text, 1, kMaxRobots)));
  }
  const bool as_one = arguments.Has("--one-algorithm");
  const auto [first, last] = SplitRange(arguments.Get("--nodes").value_or(""));
  if (graphs.empty() && as_one && !last)
    return BadInput("--one-algorithm needs a range of nodes, as in -n 6..12");
  const std::vector<Graph> all_graphs = graphs;
  if (graphs.size() > 1 && !as_one) {
    if (!nodes_text) {
      return BadInput("--graph names ", graphs.size(),
                      " graphs; give one, or for one algorithm on them all "
                      "--one-algorithm");
    }
    graphs.resize(1);
  }
  ASSIGN_OR_RETURN(
      const int64_t nodes,
      !graphs.empty()
          ? graphs[0].nodes()
          : In("nodes (-n)", ParseInteger(as_one ? first
                                          : nodes_text && given.Has("--nodes")
                                              ? *nodes_text
                                              : *arguments.Get("--nodes"),
                                          kMinNodes, kMaxNodes)));
  ASSIGN_OR_RETURN(ModelOptions model, ReadModelOptions(arguments));
  if (!graphs.empty()) model.graph = graphs[0];
  ASSIGN_OR_RETURN(
      const Objective objective,
      In("--objective",
         ParseObjective(arguments.Get("--objective").value_or("moves"))));
  v1::Problem message;
  if (has_file) {
    message.set_robots(static_cast<int>(robots));
    message.set_nodes(static_cast<int>(nodes));
    message.set_objective(ToWire(objective));
    Put(model, message);
  } else {
    ASSIGN_OR_RETURN(
        const Problem problem,
        Problem::Of({static_cast<int>(robots), static_cast<int>(nodes)},
                    model.Over({}), objective));
    message = ToWire(problem);
  }
  ASSIGN_OR_RETURN(const v1::Method method, ReadMethod(arguments));
  message.set_method(method);
  ASSIGN_OR_RETURN(const v1::StartSet starts, ReadStartSet(arguments, places));
  WarnOfWidths(starts, all_graphs);
  if (starts.ByteSizeLong() > 0) *message.mutable_starts() = starts;
  message.set_any_start(arguments.Has("--any-start"));
  message.clear_graphs();
  for (const Graph& graph : graphs) message.add_graphs(graph.Name());
  if (as_one && graphs.empty()) {
    ASSIGN_OR_RETURN(const int64_t most,
                     In("the end of the range of nodes (-n)",
                        ParseInteger(*last, nodes, kMaxNodes)));
    message.set_last_nodes(static_cast<int>(most));
  }
  return message;
}

std::pair<std::string, std::string> SplitLights(absl::string_view text) {
  std::pair<std::string, std::string> parts = absl::StrSplit(
      absl::StrReplaceAll(text, {{"lights", ":"}}), absl::MaxSplits(':', 1));
  absl::StripAsciiWhitespace(&parts.second);
  return parts;
}

bool AsksForClaimed(const Arguments& arguments) {
  return std::ranges::any_of(
      arguments.All("--start"), [](const std::string& start) {
        return std::ranges::any_of(
            std::vector<absl::string_view>(absl::StrSplit(start, ',')),
            IsClaimed);
      });
}

bool NamesNodes(absl::string_view text) {
  return absl::StartsWith(absl::StripLeadingAsciiWhitespace(text), "@");
}

absl::Status ReadNodes(const Arguments& arguments, absl::string_view option,
                       absl::string_view text, v1::Configuration& message) {
  if (!arguments.Has("--graph")) {
    return ReadTupleAndLights(
        option, absl::StripPrefix(absl::StripLeadingAsciiWhitespace(text), "@"),
        *message.mutable_positions(), message);
  }
  const auto [nodes, graph] = SplitGraph(text);
  ASSIGN_OR_RETURN(const auto named, In(option, NamedPlacement::Parse(nodes)));
  message.set_graph(Printable(graph));
  for (const std::string& node : named.nodes)
    message.add_nodes(Printable(node));
  message.set_lights(named.lights);
  return absl::OkStatus();
}

absl::Status ReadTupleAndLights(absl::string_view option,
                                absl::string_view text,
                                google::protobuf::RepeatedField<int32_t>& field,
                                v1::Configuration& message) {
  const auto [tuple, lights] = SplitLights(text);
  if (!std::ranges::all_of(lights, absl::ascii_isalpha))
    return BadInput(option, ": the lights ", Quoted(lights),
                    " are not letters, as in 0,0,6:aab");
  message.set_lights(lights);
  return ReadTuple(option, tuple, field);
}

absl::Status ReadTuple(absl::string_view option, absl::string_view text,
                       google::protobuf::RepeatedField<int32_t>& field) {
  ASSIGN_OR_RETURN(const std::vector<int> tuple, In(option, ParseTuple(text)));
  field.Assign(tuple.begin(), tuple.end());
  return absl::OkStatus();
}

}  // namespace ringsynth::cli
