#include <iostream>

#include "absl/strings/str_join.h"
#include "client/cli/algorithm_options.h"
#include "client/cli/command.h"
#include "client/cli/json.h"
#include "client/cli/picture_options.h"
#include "client/cli/problem_options.h"
#include "client/cli/progress_bar.h"
#include "client/cli/verify_text.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/ring/ring.h"

namespace ringsynth::cli {
namespace {

// -n is "10", or a range such as "4..100" or "4-100".
absl::Status ReadRings(const Arguments& arguments, v1::VerifyRequest& request) {
  const auto [first, end] = SplitRange(arguments.Get("--nodes").value_or(""));
  ASSIGN_OR_RETURN(*request.mutable_problem(),
                   ReadProblem(arguments, *request.mutable_starts(), first));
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
  request.set_only_claimed(AsksForClaimed(arguments));
  RETURN_IF_ERROR(CheckPictureOptions(arguments));
  if (arguments.operands().empty() && !arguments.Has("--synthesized") &&
      !arguments.Has("--synthesized-for")) {
    return BadInput("give a FILE of rules or a table, or --synthesized");
  }
  if (const auto most = arguments.Get("--max-states")) {
    ASSIGN_OR_RETURN(const int64_t states,
                     In("--max-states", ParseInteger(*most, 1, INT64_MAX)));
    request.set_max_states(states);
  }
  ASSIGN_OR_RETURN(*request.mutable_algorithm(), ReadAlgorithm(arguments));
  return request;
}

// For when the deadline passed before even the server's "undecided" arrived.
v1::VerifyReport TimedOut(const v1::Problem& problem, int last_nodes,
                          absl::Span<const v1::VerifyReport> rings) {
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

absl::StatusOr<Exit> RunVerify(Session& session) {
  ASSIGN_OR_RETURN(v1::VerifyRequest request,
                   ReadVerifyRequest(session.arguments()));
  const v1::Problem problem = request.problem();
  const int last_nodes = request.last_nodes();
  ASSIGN_OR_RETURN(const Client client, session.Connect());

  std::vector<v1::VerifyReport> rings;
  absl::StatusOr<v1::VerifyReport> summary = [&] {
    ProgressBar bar;
    return client.Verify(std::move(request), [&](const v1::VerifyReport& ring) {
      rings.push_back(ring);
      bar.Show("rings", std::ssize(rings), last_nodes - problem.nodes() + 1);
      return absl::OkStatus();
    });
  }();
  if (absl::IsDeadlineExceeded(summary.status()))
    summary = TimedOut(problem, last_nodes, rings);
  RETURN_IF_ERROR(summary.status());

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
  const bool partial =
      summary->partial_strategy() && summary->verdict() == v1::VERDICT_HOLDS;
  return partial ? Exit::kNoAnswer : ExitFor(summary->verdict());
}

}  // namespace

Command VerifyCommand() {
  return {
      .name = "verify",
      .summary =
          "Check that an algorithm does its task, or show a run that does not.",
      .synopsis = "[-k K] -n N[..LAST] FILE|--synthesized [--start GAPS]...",
      .examples =
          R"(  ringsynth verify -n 4..100 --scheduler async paper.rules
  ringsynth verify -k 3 -n 8 mine.rules --picture counterexample.svg
  ringsynth verify --start 0,0,6:aab --scheduler async lights.rules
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
