#include "client/cli/problem_options.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/ring/names.h"
#include "common/ring/tuple.h"
#include "common/wire/wire.h"

namespace ringsynth::cli {
namespace {

bool IsClaimed(absl::string_view name) {
  return absl::EqualsIgnoreCase(absl::StripAsciiWhitespace(name), "claimed");
}

absl::StatusOr<v1::StartSet> ReadStartSet(const Arguments& arguments) {
  v1::StartSet starts;
  const absl::Span<const std::string> given = arguments.All("--start");
  for (const std::string& start : given) {
    if (start.empty() || !absl::ascii_isalpha(start[0])) {
      v1::Configuration& listed = *starts.add_list();
      RETURN_IF_ERROR(
          ReadTupleAndLights("--start", start, *listed.mutable_gaps(), listed));
      continue;
    }
    if (given.size() > 1) {
      return BadInput("--start ", start,
                      " does not go with another --start; a comma intersects "
                      "sets, as in rigid,tower-free");
    }
    std::vector<absl::string_view> names = absl::StrSplit(start, ',');
    if (!arguments.operands().empty() || arguments.Has("--synthesized") ||
        arguments.Has("--synthesized-for"))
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

struct ImpliedRing {
  std::optional<int64_t> robots;
  std::optional<int64_t> nodes;
};

absl::StatusOr<ImpliedRing> RingImpliedBy(absl::string_view option,
                                          absl::string_view text) {
  ASSIGN_OR_RETURN(const std::vector<int> tuple,
                   ParseTuple(text.substr(0, text.find(':'))));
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
    const std::string text = arguments.Get(option).value_or("");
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
  if (arguments.Has("--view") && !arguments.Has("--robots")) {
    return BadInput(
        "give the robots, as in -k 3: a view does not show how many share the "
        "asker's node");
  }
  return arguments;
}

}  // namespace

Option StartOption(std::string help) {
  return {.name = "--start",
          .placeholder = "GAPS",
          .help = std::move(help),
          .repeatable = true,
          .choices = {"gatherable", "all", "tower-free",
                      "gatherable-tower-free", "rigid", "aperiodic"}};
}

Options ProblemOptions() {
  return Options{{"--robots", "K", "The number of robots.", "-k"},
                 {"--nodes", "N", "The size of the ring.", "-n"}} +
         AllModelOptions() +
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
       .help = "table-free: one rule for any ring, and under async the "
               "default on large ones. search, least-cost: under "
               "async, a table from SAT; search, otherwise: rules from SAT.",
       .choices = {std::begin(kMethods), std::end(kMethods)}},
      {"--minimize", "",
       "Under async: the strategy whose worst case costs the least."}};
}

Options StrategyOptions() {
  return ProblemOptions() +
         Options{
             {"--strategy-id", "ID", "Refuse any other strategy than this."}} +
         MethodOptions();
}

Options AsyncStartOption() {
  return {
      StartOption("Under async, or in another model: the starts that the "
                  "strategy was made for, as for synth.")};
}

absl::StatusOr<v1::Problem> ReadProblem(const Arguments& arguments) {
  v1::StartSet starts;
  ASSIGN_OR_RETURN(v1::Problem problem, ReadProblem(arguments, starts));
  if (arguments.Has("--start") && !problem.has_starts()) {
    return BadInput(
        "here --start goes with a search under --scheduler async only, or in "
        "another model, or with --method search; otherwise one strategy serves "
        "all starts");
  }
  return problem;
}

absl::StatusOr<v1::Problem> ReadProblem(
    const Arguments& given, v1::StartSet& starts,
    const std::optional<std::string>& nodes_text) {
  ASSIGN_OR_RETURN(const Arguments arguments, WithImpliedRing(given));
  // A file may state the robots and the model, and only the server reads it.
  const bool has_file = !arguments.operands().empty();
  if (!arguments.Has("--nodes") || !(has_file || arguments.Has("--robots"))) {
    return BadInput(has_file
                        ? "give the nodes, as in -n 10"
                        : "give the robots and the nodes, as in -k 3 -n 10");
  }
  int64_t robots = 0;
  if (const auto text = arguments.Get("--robots")) {
    ASSIGN_OR_RETURN(robots,
                     In("robots (-k)", ParseInteger(*text, 1, kMaxRobots)));
  }
  const bool as_one = arguments.Has("--one-algorithm");
  const auto [first, last] = SplitRange(*arguments.Get("--nodes"));
  if (as_one && !last)
    return BadInput("--one-algorithm needs a range of nodes, as in -n 6..12");
  ASSIGN_OR_RETURN(
      const int64_t nodes,
      In("nodes (-n)", ParseInteger(as_one ? first
                                    : nodes_text && given.Has("--nodes")
                                        ? *nodes_text
                                        : *arguments.Get("--nodes"),
                                    kMinNodes, kMaxNodes)));
  ASSIGN_OR_RETURN(const ModelOptions model, ReadModelOptions(arguments));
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
        Problem::Of(*Ring::Of(robots, nodes), model.Over({}), objective));
    message = ToWire(problem);
  }
  ASSIGN_OR_RETURN(const v1::Method method, ReadMethod(arguments));
  message.set_method(method);
  ASSIGN_OR_RETURN(starts, ReadStartSet(arguments));
  message.set_any_start(arguments.Has("--any-start"));
  if (as_one) {
    ASSIGN_OR_RETURN(const int64_t most,
                     In("the end of the range of nodes (-n)",
                        ParseInteger(*last, nodes, kMaxNodes)));
    message.set_last_nodes(static_cast<int>(most));
  }
  if (model.scheduler == Scheduler::kAsync ||
      (!has_file && ByObservation(message))) {
    AdoptStarts(starts, message);
  }
  return message;
}

std::pair<std::string, std::optional<std::string>> SplitRange(
    absl::string_view text) {
  const std::string plain = absl::StrReplaceAll(
      PlainSigns(text), {{"...", "-"}, {"..", "-"}, {"…", "-"}});
  const size_t dash = plain.find('-', 1);
  if (dash == std::string::npos) return {plain, std::nullopt};
  return {plain.substr(0, dash), plain.substr(dash + 1)};
}

bool AsksForClaimed(const Arguments& arguments) {
  return std::ranges::any_of(
      arguments.All("--start"), [](const std::string& start) {
        return std::ranges::any_of(
            std::vector<absl::string_view>(absl::StrSplit(start, ',')),
            IsClaimed);
      });
}

absl::Status ReadTupleAndLights(absl::string_view option,
                                absl::string_view text,
                                google::protobuf::RepeatedField<int32_t>& field,
                                v1::Configuration& message) {
  const std::pair<absl::string_view, absl::string_view> parts =
      absl::StrSplit(text, absl::MaxSplits(':', 1));
  const std::string lights(absl::StripAsciiWhitespace(parts.second));
  if (!std::ranges::all_of(lights, absl::ascii_isalpha))
    return BadInput(option, ": the lights ", Quoted(lights),
                    " are not letters, as in 0,0,6:aab");
  message.set_lights(lights);
  return ReadTuple(option, parts.first, field);
}

absl::Status ReadTuple(absl::string_view option, absl::string_view text,
                       google::protobuf::RepeatedField<int32_t>& field) {
  ASSIGN_OR_RETURN(const std::vector<int> tuple, In(option, ParseTuple(text)));
  field.Assign(tuple.begin(), tuple.end());
  return absl::OkStatus();
}

}  // namespace ringsynth::cli
