#include "server/rpc/strategy_handlers.h"

#include "common/base/units.h"
#include "server/rpc/observation_messages.h"

namespace ringsynth::handlers {
namespace {

constexpr int kMostReportedStarts = 10'000;

absl::StatusOr<std::vector<Run>> ReportedStarts(
    const Resolved& asked, const v1::SynthesizeRequest& request) {
  const bool own =
      request.report_on_listed() && !asked.resolution().key.by_observation();
  const auto& listed =
      own ? request.problem().starts().list() : request.starts();
  if (listed.size() > kMostReportedStarts) {
    return OverLimit("starts has ", FormatCount(listed.size()),
                     "; the limit is ", FormatCount(kMostReportedStarts));
  }
  std::vector<Run> starts;
  for (const v1::Configuration& message : listed) {
    ASSIGN_OR_RETURN(
        Run start,
        ReadStart(asked.problem(), absl::StrCat("starts[", starts.size(), "]"),
                  message));
    starts.push_back(std::move(start));
  }
  return starts;
}

absl::Status Report(const ServedStrategy& strategy, const Run& start,
                    v1::StrategyRow& row) {
  if (strategy.classes() == nullptr) return FillStartRow(strategy, start, row);
  ASSIGN_OR_RETURN(
      const Configuration configuration,
      Configuration::FromPositions(start.ring, start.start.positions));
  const ConfigClass of = ConfigClass::Of(configuration);
  ASSIGN_OR_RETURN(const Choice choice, strategy.classes()->InClass(of));
  FillRow(strategy.key().problem, of, choice, row);
  return absl::OkStatus();
}

}  // namespace

absl::Status Resolve(Backend& backend, const Call& call,
                     const v1::ResolveRequest& request,
                     v1::ResolveResponse& response) {
  ASSIGN_OR_RETURN(const auto asked, Resolved::Read(backend, call, request));
  const Resolution& resolution = asked.resolution();
  RETURN_IF_ERROR(resolution.obstacle);
  // Find() tells the cache of a cut that is only on disk.
  const SolutionPtr found = resolution.key.searched()
                                ? backend.cache().Find(resolution.key)
                                : nullptr;
  const SolutionKey& key =
      ServedStrategy::KeyFor(backend.sources(), resolution);
  *response.mutable_problem() = ToWire(key, backend.cache().WasCut(key));
  response.set_engine(ToWire(key.engine));
  const Question& question = asked.question();
  response.set_strategy_id(IdWithoutSolve(key).value_or(question.file
                                                            ? question.pin
                                                        : found ? found->id()
                                                                : ""));
  if (found) RETURN_IF_ERROR(CheckPin(question.pin, response.strategy_id()));
  if (backend.cache().IsSolving(key)) response.set_notice(SolvingNotice(key));
  return absl::OkStatus();
}

absl::Status Synthesize(Backend& backend, const Call& call,
                        const v1::SynthesizeRequest& request,
                        Writer<v1::SynthesizeResponse> write) {
  ASSIGN_OR_RETURN(const auto asked, Resolved::Read(backend, call, request));
  ASSIGN_OR_RETURN(const auto starts, ReportedStarts(asked, request));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());

  v1::SynthesizeResponse response;
  bool waited = false;
  const auto report = [&](const Progress& progress) {
    waited = true;
    response.mutable_progress()->set_phase(progress.phase);
    response.mutable_progress()->set_done(progress.done);
    response.mutable_progress()->set_total(progress.total);
    write(response);
  };
  ASSIGN_OR_RETURN(const ServedStrategy strategy, asked.Solved(report));
  ASSIGN_OR_RETURN(const auto summarized,
                   Summarized::Of(backend, call, asked, strategy));
  v1::Summary& summary = *response.mutable_summary();
  summary = ToWire(asked.problem(), strategy, summarized);
  summary.set_cached(!waited && strategy.key().solved());
  for (const Run& start : starts)
    RETURN_IF_ERROR(Report(strategy, start, *summary.add_starts()));
  write(response);
  return absl::OkStatus();
}

}  // namespace ringsynth::handlers
