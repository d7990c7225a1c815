#include <iostream>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "client/cli/algorithm_options.h"
#include "client/cli/conclusion.h"
#include "client/cli/graph_options.h"
#include "client/cli/json.h"
#include "client/cli/picture_options.h"
#include "client/cli/problem_options.h"
#include "client/cli/progress_bar.h"
#include "client/cli/verify_text.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/ring.h"

namespace ringsynth::cli {
namespace {

constexpr size_t kMostListedRings = 10'000;

// -n is "10", a range such as "4..100" or "4-100", or a list such as "5,7..9".
absl::Status ReadRings(const Arguments& given, v1::VerifyRequest& request) {
  const Arguments arguments = WithGraphsOfFile(given);
  const std::string text = arguments.Get("--nodes").value_or("");
  auto [first, end] = SplitRange(text);
  if (absl::StrContains(text, ',')) {
    ASSIGN_OR_RETURN(const std::set<int> rings,
                     In("nodes (-n)", ParseNumbers(text, kMinNodes, kMaxNodes,
                                                   kMostListedRings)));
    request.mutable_listed_nodes()->Assign(rings.begin(), rings.end());
    first = absl::StrCat(*rings.begin());
    end = absl::StrCat(*rings.rbegin());
  }
  ASSIGN_OR_RETURN(*request.mutable_problem(),
                   ReadProblem(arguments, Places::kAreStarts, first));
  ASSIGN_OR_RETURN(const std::vector<Graph> graphs, ReadGraphs(arguments));
  for (const Graph& graph : graphs) request.add_graphs(graph.Name());
  if (!graphs.empty()) return absl::OkStatus();
  request.set_last_nodes(request.problem().nodes());
  if (!end) return absl::OkStatus();
  ASSIGN_OR_RETURN(
      const int64_t last,
      In("the end of the range of nodes (-n)",
         ParseInteger(*end, request.problem().nodes(), kMaxNodes)));
  request.set_last_nodes(static_cast<int>(last));
  return absl::OkStatus();
}

absl::StatusOr<v1::VerifyRequest> ReadVerifyRequest(
    const Arguments& arguments) {
  v1::VerifyRequest request;
  RETURN_IF_ERROR(ReadRings(arguments, request));
  RETURN_IF_ERROR(CheckPictureOptions(arguments));
  if (arguments.operands().empty() && !arguments.Has("--synthesized") &&
      !arguments.Has("--synthesized-for") && !arguments.Has("--strategy-id")) {
    return BadInput("give a FILE of rules or a table, or --synthesized");
  }
  if (const auto most = arguments.Get("--max-states")) {
    ASSIGN_OR_RETURN(const int64_t states,
                     In("--max-states", ParseInteger(*most, 1, INT64_MAX)));
    request.set_max_states(states);
  }
  RETURN_IF_ERROR(ReadExamination(arguments, request));
  return request;
}

// For when the deadline passed before even the server's "undecided" arrived.
v1::VerifyReport TimedOut(const v1::VerifyRequest& request,
                          absl::Span<const v1::VerifyReport> rings) {
  const v1::Problem& problem = request.problem();
  const int last_nodes = request.last_nodes();
  v1::VerifyReport summary;
  // The server has filled in what the file states.
  *summary.mutable_problem() = rings.empty() ? problem : rings[0].problem();
  summary.set_last_nodes(problem.nodes());
  summary.set_verdict(v1::VERDICT_UNDECIDED);
  summary.set_undecided_reason("the deadline came first");
  for (const v1::VerifyReport& ring : rings) {
    const bool decided = ring.verdict() != v1::VERDICT_UNDECIDED;
    summary.set_last_nodes(std::min(last_nodes, ring.last_nodes() + decided));
    summary.set_starts(summary.starts() + ring.starts());
    summary.set_states(summary.states() + ring.states());
    summary.set_failing_starts(summary.failing_starts() +
                               ring.failing_starts());
    if (ring.has_counterexample() && !summary.has_counterexample()) {
      summary.set_verdict(v1::VERDICT_FAILS);
      *summary.mutable_counterexample() = ring.counterexample();
    }
  }
  // Up to the first graph that has no verdict yet.
  const auto decided = std::find_if(
      rings.rbegin(), rings.rend(), [](const v1::VerifyReport& ring) {
        return ring.verdict() != v1::VERDICT_UNDECIDED &&
               !ring.graphs().empty();
      });
  for (bool passed = decided == rings.rend();
       const std::string& graph : request.graphs()) {
    summary.add_graphs(graph);
    if (passed) break;
    passed = graph == decided->graphs(0);
  }
  for (const int nodes : request.listed_nodes()) {
    summary.add_listed_nodes(nodes);
    if (nodes >= summary.last_nodes()) {
      summary.set_last_nodes(nodes);
      break;
    }
  }
  v1::Conclusion& conclusion = *summary.mutable_conclusion();
  conclusion.set_verdict(summary.has_counterexample()
                             ? v1::Conclusion::VERDICT_FAILS
                             : v1::Conclusion::VERDICT_UNDECIDED);
  conclusion.set_reason(v1::REASON_LIMIT);
  conclusion.set_limit(summary.undecided_reason());
  return summary;
}

// The summary's fields, and then "rings".
void PrintVerdictAsJson(const v1::VerifyReport& summary,
                        absl::Span<const v1::VerifyReport> rings,
                        std::ostream& out) {
  std::string object = ToJson(summary);
  object.pop_back();
  out << object << ",\"rings\":["
      << absl::StrJoin(rings, ",",
                       [](std::string* text, const v1::VerifyReport& ring) {
                         *text += ToJson(ring);
                       })
      << "]}\n";
}

absl::StatusOr<Exit> Examine(Session& session,
                             const v1::VerifyRequest& request) {
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  const int count = !request.graphs().empty() ? request.graphs_size()
                    : request.listed_nodes().empty()
                        ? request.last_nodes() - request.problem().nodes() + 1
                        : request.listed_nodes_size();
  std::vector<v1::VerifyReport> rings;
  absl::StatusOr<v1::VerifyReport> summary = [&] {
    ProgressBar bar;
    return Concluded(client.Verify(request, [&](const v1::VerifyReport& ring) {
      rings.push_back(ring);
      bar.Show(request.graphs().empty() ? "rings" : "graphs", std::ssize(rings),
               count);
      return absl::OkStatus();
    }));
  }();
  if (absl::IsDeadlineExceeded(summary.status()))
    summary = TimedOut(request, rings);
  RETURN_IF_ERROR(summary.status());
  // The report of an undecided ring may come from before the file was read.
  if (summary->strategy_id().empty())
    summary->set_strategy_id(request.algorithm().synthesized().strategy_id());

  PrintWarnings(summary->warnings());
  if (session.arguments().Has("--json")) {
    PrintVerdictAsJson(*summary, rings, session.out());
  } else {
    PrintVerdict(*summary, rings, session.out());
    if (summary->has_counterexample()) session.out() << "\n";
  }
  if (summary->has_counterexample()) {
    RETURN_IF_ERROR(DrawRun(session, summary->counterexample()));
  } else if (session.arguments().Has("--picture")) {
    std::cerr << "ringsynth: no picture, since there is no counterexample\n";
  }
  return ExitOfVerdict(summary->conclusion());
}

absl::StatusOr<Exit> RunVerify(Session& session) {
  ASSIGN_OR_RETURN(const auto request, ReadVerifyRequest(session.arguments()));
  return Examine(session, request);
}

absl::StatusOr<Exit> RunUpload(Session& session) {
  const Arguments& arguments = session.arguments();
  ASSIGN_OR_RETURN(const auto file, ReadSmallFile(arguments));
  if (!file) return BadInput("give a FILE of rules or a table");
  v1::VerifyRequest request;
  RETURN_IF_ERROR(ReadRings(arguments, request));
  v1::UploadAlgorithmRequest upload;
  *upload.mutable_problem() = request.problem();
  *upload.mutable_file() = *file;
  ASSIGN_OR_RETURN(const Client client, session.Connect());
  const auto uploaded = client.UploadAlgorithm(upload);
  if (absl::IsUnimplemented(uploaded.status())) return ServerIsOlder();
  RETURN_IF_ERROR(uploaded.status());
  const std::string id = Printable(uploaded->strategy_id());
  if (!uploaded->stored()) {
    std::cerr << "ringsynth: warning: the server has no --cache-dir, so it "
                 "forgets the file when it stops\n";
  }
  request.mutable_algorithm()->mutable_synthesized()->set_strategy_id(id);
  return In("uploaded as " + id + ", but not verified",
            Examine(session, request));
}

}  // namespace

Command UploadCommand() {
  return {
      .name = "upload",
      .summary = "Have the server keep a FILE under an id, and verify it.",
      .synopsis = "FILE [-k K] -n N[..LAST] [--start GAPS]...",
      .examples = R"(  ringsynth upload paper.rules -n 4..100 --scheduler async
  ringsynth move --strategy-id file-... --scheduler async --view 1,2,4
)",
      .options = SizeOptions() + Options{GraphOption()} + AllModelOptions() +
                 StartOptions("The starts to verify it from; by default, "
                              "those that it claims."),
      .run = RunUpload,
      .most_operands = 1};
}

Command VerifyCommand() {
  return {
      .name = "verify",
      .summary =
          "Check that an algorithm does its task, or show a run that does not.",
      .synopsis =
          "[-k K] -n N[..LAST][,...] FILE|--synthesized [--start GAPS]...",
      .examples =
          R"(  ringsynth verify -n 4..100 --scheduler async paper.rules
  ringsynth verify -k 3 -n 8 mine.rules --picture counterexample.svg
  ringsynth verify --start 0,0,6:aab --scheduler async lights.rules
  ringsynth verify --graph grid:2..30x2..30 grid-pair.rules
  ringsynth verify -k 4 -n 9 table.csv --start gatherable-tower-free
  ringsynth verify -k 5 -n 12 --scheduler ssync --synthesized --json
)",
      .options = StrategyOptions() + AlgorithmOptions() + PictureOptions() +
                 Options{{"--max-states", "COUNT",
                          "Answer undecided rather than search more."}},
      .run = RunVerify,
      .most_operands = 1};
}

}  // namespace ringsynth::cli
