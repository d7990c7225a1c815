#include "common/sweep/cell.h"

#include "absl/time/clock.h"
#include "common/base/status.h"
#include "common/wire/wire.h"

namespace ringsynth::sweep {
namespace {

// Known here, so that a grid from the cache alone has these marks too.
bool HasNoStart(const Problem& problem) {
  using Shape = StartSet::Filter::Shape;
  StartSet::Kind kind = problem.starts.kind();
  if (!problem.starts.chosen() && problem.by_observation())
    kind = StartSet::Kind::kTowerFree;
  if (kind == StartSet::Kind::kAsManyAsPossible ||
      kind == StartSet::Kind::kListed) {
    return false;
  }
  const auto [shape, tower_free] = StartSet::Filter::Of(kind);
  const auto [robots, nodes] = problem.ring;
  // Up to two robots, or two empty nodes, always have an axis; a full ring is
  // periodic.
  const int fewest_empty = shape == Shape::kRigid ? 3 : shape != Shape::kAny;
  return (shape == Shape::kRigid && robots < 3) ||
         (tower_free && nodes - robots < fewest_empty);
}

bool IsAboutTheServer(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsUnauthenticated(status);
}

Judgement OutOfTime(absl::Duration budget, absl::Duration queued) {
  std::string reason = "out of time after " + absl::FormatDuration(budget);
  if (queued > budget / 4) reason += ", much of it in the server's queue";
  return Judgement::Undecided(reason);
}

}  // namespace

absl::StatusOr<Cell> Cell::Of(v1::SynthesizeRequest request) {
  ASSIGN_OR_RETURN(const Problem problem, FromWire(request.problem()));
  for (const v1::Configuration& start : request.starts())
    RETURN_IF_ERROR(In("--start", RunFrom(problem, start).status()));
  Cell cell{std::move(request)};
  if (HasNoStart(problem)) cell.judgement = {Answer::kNoStart};
  return cell;
}

absl::StatusOr<Judgement> JudgeCall(
    absl::Duration budget,
    absl::FunctionRef<absl::StatusOr<v1::Summary>(const ProgressSink&)>
        synthesize) {
  const absl::Time began = absl::Now();
  absl::Duration queued;
  const absl::StatusOr<v1::Summary> summary =
      synthesize([&](const v1::Progress& progress) {
        if (progress.phase() == "queued") queued = absl::Now() - began;
      });
  const absl::Duration took = absl::Now() - began;
  // A server or a proxy may drop a call at its deadline before we do.
  const bool late = absl::IsDeadlineExceeded(summary.status()) ||
                    (absl::IsUnavailable(summary.status()) && took >= budget);
  if (!late && IsAboutTheServer(summary.status())) return summary.status();
  Judgement judgement = summary.ok() ? Judgement::Of(*summary)
                        : late       ? OutOfTime(budget, queued)
                                     : Judgement::Of(summary.status());
  judgement.took = took;
  return judgement;
}

}  // namespace ringsynth::sweep
