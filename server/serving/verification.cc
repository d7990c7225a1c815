#include "server/serving/verification.h"

#include "common/base/in_order.h"
#include "server/check/promela.h"
#include "server/rules/claim.h"

namespace ringsynth {
namespace {

// More would crowd the queues for solves and searches.
constexpr int kMostThreads = 8;

absl::Status NoRings() {
  return BadInput(
      "the file's nodes line leaves out every ring asked for; to check them "
      "anyway, name the starts, as in --start tower-free");
}

// True, but of no question that anyone would ask.
absl::Status OnlyGathered(const Finding& all) {
  return BadInput(
      "the only start is the gathered class, so there is nothing to verify: ",
      all.coverage.from_file ? "the file's start lines leave out all others"
      : all.coverage.left_out.contains(LeftOut::kUndecided)
          ? "a limit left all others undecided"
      : all.coverage.left_out.contains(LeftOut::kLost)
          ? absl::StrCat("under ", all.problem.model.Describe(),
                         " no algorithm gathers from any other")
          : "no other is in the set");
}

// With more memory, or no other ring beside it, it might say more.
bool WasHeldBack(const Finding& ring) {
  const check::Report& report = ring.report;
  return absl::IsResourceExhausted(report.cut_by) ||
         (ring.problem.model.in_paper() && report.costs &&
          !report.costs->optimal);
}

}  // namespace

bool Verification::Skips(Ring ring) const {
  return subject_.file != nullptr && !subject_.file->ClaimsRing(ring) &&
         (!starts_.named() || starts_.only_claimed);
}

absl::StatusOr<std::optional<Finding>> Verification::OnRing(
    const Problem& problem, const Limits& limits) const {
  Finding finding{problem, problem.ring.nodes};
  finding.outside_nodes_line =
      subject_.file != nullptr && !subject_.file->ClaimsRing(problem.ring);
  AlgorithmOnRing ring(sources_, subject_, problem, limits);
  finding.report.cut_by = ring.Prepare();
  if (IsUndecided(finding.report.cut_by)) return finding;
  RETURN_IF_ERROR(finding.report.cut_by);

  ChosenStarts chosen = ring.Starts(starts_);
  const auto starts = [&](check::StartVisitor visit) {
    return chosen.ForEach(/*costs=*/true, visit);
  };
  absl::StatusOr<check::Report> report =
      check::Verify(problem, ring.algorithm(), starts, limits);
  if (report.status() == check::NoStarts()) return std::nullopt;
  ASSIGN_OR_RETURN(finding.report, std::move(report));
  finding.strategy_id = ring.strategy_id();
  finding.partial_strategy = ring.partial();
  finding.coverage = chosen.coverage();
  finding.only_gathered = chosen.only_gathered();
  if (!finding.report.cut_by.ok()) finding.coverage.left_out.clear();
  return finding;
}

absl::StatusOr<Finding> Verification::OnRings(
    const Problem& first, int last_nodes,
    absl::FunctionRef<bool(const Finding&)> each) const {
  std::vector<Problem> rings;
  for (Problem next = first; next.ring.nodes <= last_nodes; ++next.ring.nodes) {
    if (!Skips(next.ring)) rings.push_back(next);
  }
  if (rings.empty()) return NoRings();

  std::optional<Finding> all;
  absl::Status status;
  int done = 0;
  int empty = 0;
  // Rings share the memory, until one is held back. From there on each has all.
  const auto ended = [&] {
    return done == rings.size() || !status.ok() ||
           (all && !all->report.cut_by.ok());
  };
  for (int threads = std::min(
           {limits_.threads, kMostThreads, static_cast<int>(rings.size())});
       !ended(); threads = 1) {
    const auto work = [&, from = done](int i, const StopCheck& stop) {
      Limits share = limits_;
      share.memory_bytes /= threads;
      share.stop = [&] { return stop() || limits_.stop(); };
      return OnRing(rings[from + i], share);
    };
    const auto take = [&](int /*i*/,
                          absl::StatusOr<std::optional<Finding>> ring) {
      if (threads > 1 && ring.ok() && *ring && WasHeldBack(**ring))
        return false;
      ++done;
      status = ring.status();
      if (status.ok() && !*ring) ++empty;
      if (status.ok() && *ring) {
        if (!each(**ring)) status = absl::CancelledError("cancelled");
        if (all) {
          all->Add(**ring);
        } else {
          all = *std::move(ring);
        }
      }
      return !ended();
    };
    ForEachInOrder(static_cast<int>(rings.size()) - done, threads, work, take);
  }
  RETURN_IF_ERROR(status);
  if (!all) return check::NoStarts();
  if (all->only_gathered &&
      all->report.verdict == check::Report::Verdict::kHolds &&
      first.model.task == Task::kGather && first.ring.robots > 1 &&
      starts_.listed.empty()) {
    return OnlyGathered(*all);
  }
  all->empty_rings = empty;
  const int reached = all->report.cut_by.ok() ? last_nodes : all->last_nodes;
  all->skipped_rings = reached - first.ring.nodes + 1 - done;
  return *std::move(all);
}

absl::StatusOr<std::string> Verification::ToPromela(
    const Problem& problem) const {
  if (Skips(problem.ring)) return NoRings();
  const Limits limits{.states = check::kMaxPromelaNumbers,
                      .stop = limits_.stop};
  AlgorithmOnRing ring(sources_, subject_, problem, limits);
  RETURN_IF_ERROR(ring.Prepare());
  const auto starts = [&](check::StartVisitor visit) {
    return ring.Starts(starts_).ForEach(/*costs=*/false, visit);
  };
  // Rules that count more than the robots do go as a table of what these see.
  const rules::RuleSet* const set =
      subject_.file != nullptr ? subject_.file->rules() : nullptr;
  if (set != nullptr && set->header.model.sensor.multiplicity ==
                            problem.model.sensor.multiplicity) {
    return check::ToPromela(problem, *set, starts);
  }
  return check::ToPromela(problem, ring.algorithm(), starts, limits.stop);
}

}  // namespace ringsynth
