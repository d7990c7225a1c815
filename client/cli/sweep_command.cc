#include "client/cli/sweep_command.h"

#include <algorithm>
#include <deque>
#include <iostream>

#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "client/cli/progress_bar.h"
#include "client/cli/sweep_runner.h"
#include "common/base/host.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/sweep/formats.h"

namespace ringsynth::cli {
namespace {

// What a server solves at once by default, so no cell waits in its queue.
constexpr int kJobsOnANamedServer = 4;
constexpr int kMostJobs = 256;
// Twice what a search may take by default.
constexpr int64_t kBytesOfAJob = int64_t{1} << 30;

using GridWriter = std::string (*)(const sweep::Grid&);

absl::StatusOr<GridWriter> ReadGridWriter(const Arguments& arguments) {
  const bool json = arguments.Has("--json");
  const std::string name =
      arguments.Get("--format").value_or(json ? "json" : "text");
  ASSIGN_OR_RETURN(const sweep::Format format,
                   In("--format", sweep::FormatNamed(name)));
  if (json && format.name != "json")
    return BadInput("--json does not go with --format ", format.name);
  return format.write;
}

absl::StatusOr<sweep::Part> ParsePart(absl::string_view text) {
  const std::vector<absl::string_view> halves = absl::StrSplit(text, '/');
  if (halves.size() != 2)
    return BadInput(Quoted(text), " is not I/N, as in 2/8");
  ASSIGN_OR_RETURN(const int64_t count, ParseInteger(halves[1], 1, 1'000'000));
  ASSIGN_OR_RETURN(const int64_t index, ParseInteger(halves[0], 1, count));
  return sweep::Part{static_cast<int>(index), static_cast<int>(count)};
}

absl::StatusOr<int64_t> ReadJobs(const Session& session) {
  if (const auto text = session.arguments().Get("--jobs"))
    return In("--jobs", ParseInteger(*text, 1, kMostJobs));
  if (session.NamedServer()) return kJobsOnANamedServer;
  if (session.arguments().Has("--cached-only")) return 1;
  return std::clamp<int64_t>(UsableMemory() / kBytesOfAJob, 1,
                             std::min(UsableCores(), kMostJobs));
}

// A private server for each job gives every cell the limits of a single synth,
// and no queue to spend its budget in.
absl::StatusOr<std::vector<Client>> ConnectJobs(
    Session& session, int64_t jobs, absl::Duration budget,
    std::deque<PrivateServer>& servers) {
  // The server answers when the budget is spent. This is for one that hangs.
  const absl::Duration timeout = budget + absl::Seconds(5);
  if (session.NamedServer()) {
    ASSIGN_OR_RETURN(const Client client, session.ConnectWithin(timeout));
    return std::vector<Client>(jobs, client);
  }
  // All start before the first client, as they must.
  std::vector<std::string> addresses(jobs);
  for (std::string& address : addresses) {
    ASSIGN_OR_RETURN(address, servers.emplace_back().Start());
  }
  std::vector<Client> clients;
  clients.reserve(jobs);
  for (const std::string& address : addresses) {
    clients.emplace_back(ClientOptions{.address = address,
                                       .query_timeout = timeout,
                                       .job_timeout = timeout,
                                       .retry_for = absl::ZeroDuration()});
  }
  return clients;
}

std::string Outcome(const sweep::Judgement& judgement) {
  std::string text(Name(judgement.answer));
  if (!judgement.reason.empty()) return text + ", " + judgement.reason;
  if (judgement.cached) return text + " (cached)";
  if (judgement.took == absl::ZeroDuration()) return text;
  return absl::StrFormat("%s in %.2f s", text,
                         absl::ToDoubleSeconds(judgement.took));
}

// A bar on a terminal, and a line for each cell in a log.
absl::Status FillWithProgress(sweep::Grid& grid, sweep::Part part,
                              bool cached_only,
                              absl::Span<const Client> clients) {
  ProgressBar bar;
  bar.Show("problems", 0, 0);
  return Fill(
      grid, part, cached_only, clients,
      [&](const sweep::Row& row, const sweep::Column& column,
          const sweep::Judgement& judgement, int64_t done, int64_t total) {
        if (bar.enabled()) return bar.Show("problems", done, total);
        std::cerr << absl::StrCat("[", done, "/", total, "] ",
                                  grid.Place(row, column), ": ",
                                  Outcome(judgement), "\n");
      });
}

}  // namespace

Options SweepOptions() {
  return {
      {.name = "--format",
       .placeholder = "NAME",
       .help =
           "The format of a sweep: text (default), csv, markdown, latex, html "
           "or json. To sweep, give lists or ranges to -k, -n or the model's "
           "options. Each problem then gets --timeout (default 1m).",
       .choices = sweep::FormatNames()},
      {"--jobs", "COUNT",
       "Solve this many problems at once. Default: one per core, or 4 with "
       "--server."},
      {"--part", "I/N",
       "Solve only problem I of a sweep, and every Nth after it."},
      {"--cached-only", "",
       "Solve nothing. A problem that is not cached is undecided."}};
}

bool IsSweep(const Arguments& arguments) {
  return HasRangeOrList(arguments) ||
         std::ranges::any_of(SweepOptions(), [&](const Option& option) {
           return arguments.Has(option.name);
         });
}

std::optional<std::string> GridFormatFor(absl::string_view extension) {
  const sweep::Format* format =
      std::ranges::find(sweep::kFormats, extension, &sweep::Format::extension);
  if (format == std::end(sweep::kFormats)) return std::nullopt;
  return std::string(format->name);
}

absl::StatusOr<Exit> RunSweep(Session& session) {
  const Arguments& arguments = session.arguments();
  if (arguments.Has("--strategy-id"))
    return BadInput("--strategy-id is for one problem, not for a sweep");
  ASSIGN_OR_RETURN(const GridWriter write, ReadGridWriter(arguments));
  ASSIGN_OR_RETURN(
      sweep::Part part,
      In("--part", ParsePart(arguments.Get("--part").value_or("1/1"))));
  part.given = arguments.Has("--part");
  ASSIGN_OR_RETURN(const int64_t jobs, ReadJobs(session));
  ASSIGN_OR_RETURN(sweep::Grid grid, ReadGrid(arguments));
  grid.budget = sweep::kDefaultBudget;
  if (const auto timeout = arguments.Get("--timeout")) {
    ASSIGN_OR_RETURN(grid.budget, In("--timeout", ParseDuration(*timeout)));
  }

  const int64_t most_cells =
      (std::ssize(grid.rows) * std::ssize(grid.columns) - 1) / part.count + 1;
  std::deque<PrivateServer> servers;
  ASSIGN_OR_RETURN(
      const std::vector<Client> clients,
      ConnectJobs(session, std::min(jobs, most_cells), grid.budget, servers));
  RETURN_IF_ERROR(
      FillWithProgress(grid, part, arguments.Has("--cached-only"), clients));
  session.out() << write(grid);
  return grid.Count(Solvability::kUndecided) > 0 ? Exit::kNoAnswer
                                                 : Exit::kDone;
}

}  // namespace ringsynth::cli
