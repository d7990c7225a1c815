#include "server/engines/general/synthesis.h"

#include <algorithm>

#include "server/check/verifier.h"
#include "server/engines/general/evidence.h"
#include "server/engines/general/selection.h"

namespace ringsynth::search::general {
namespace {

Limits WithStop(Limits limits, const SolveOptions& options) {
  limits.stop = [first = limits.stop, second = options.stop] {
    return first() || second();
  };
  return limits;
}

// The indices into Findings::starts that one start of the search stands for.
std::vector<int> PlacesOf(const Instance& instance, size_t start) {
  const size_t count =
      instance.wanted == Wanted::kSome ? instance.rings.size() : 1;
  std::vector<int> places(count);
  for (size_t i = 0; i < count; ++i)
    places[i] = static_cast<int>(start + i * instance.rings[0].starts.size());
  return places;
}

void NoteConflict(const Instance& instance, const StartIds& conflict,
                  Findings& findings) {
  const size_t members = instance.wanted == Wanted::kAll ? conflict.size() : 1;
  for (size_t i = 0; i < members; ++i) {
    const StartIds rivals = Without(conflict, {conflict[i]});
    for (const int place : PlacesOf(instance, conflict[i])) {
      StartFindings& start = findings.starts[place];
      start.outlook =
          rivals.empty() ? Outlook::kImpossible : Outlook::kInConflict;
      start.rivals.assign(rivals.begin(), rivals.end());
      std::ranges::sort(start.rivals);
    }
  }
}

void NoteAlgorithm(const Instance& instance, const Selection& selection,
                   Search& search, Findings& findings) {
  const Space& space = search.space();
  for (const Atom option : selection.algorithm) {
    findings.rules.push_back(
        {space.view(space[option].id).seen, space.ActionOf(option)});
  }
  std::ranges::sort(findings.rules, std::less(), &ObservationRule::seen);
  const std::vector<std::optional<int64_t>> costs =
      search.Costs(selection.served, selection.algorithm, instance.objective);
  auto cost = costs.begin();
  for (const auto start : selection.served) {
    for (const int place : PlacesOf(instance, start)) {
      findings.starts[place].outlook = Outlook::kServed;
      findings.starts[place].cost = *cost++;
    }
  }
}

// All but the verdict. The search's memory is free when this returns.
absl::StatusOr<Findings> Find(const Instance& instance, const Limits& limits,
                              const SolveOptions& options) {
  Budget budget(limits);
  Search search(instance, budget);
  Selection selection;
  Findings findings;
  findings.cut_by = Select(instance.wanted, search, budget, options, selection);
  if (!absl::IsResourceExhausted(findings.cut_by))
    RETURN_IF_ERROR(findings.cut_by);
  for (const RingStarts& ring : instance.rings) {
    for (const Placement& start : ring.starts)
      findings.starts.push_back({ring.nodes, start});
  }
  NoteAlgorithm(instance, selection, search, findings);
  for (const StartIds& conflict : selection.conflicts)
    NoteConflict(instance, conflict, findings);
  findings.blamed.assign(selection.blamed.begin(), selection.blamed.end());
  findings.largest = selection.largest;
  return findings;
}

check::Start ToVerify(Ring ring, const Placement& start) {
  // A name has no tower across its ends, so its lights are in order of node.
  Placement name = start.Name(/*chirality=*/true);
  return {.configuration = ConfigurationOf(ring, name),
          .lights = std::move(name.lights)};
}

// The verifier must agree that the rules hold, and on their worst cost.
absl::Status VerifyRing(const Instance& instance, const RingStarts& ring,
                        const Findings& findings, const Limits& limits) {
  Problem problem{
      {instance.robots, ring.nodes}, instance.model, instance.objective};
  problem.model.graph = ring.graph;
  std::vector<check::Start> served;
  int64_t worst = 0;
  for (const StartFindings& start : findings.starts) {
    if (!start.IsServedOn(ring.nodes, ring.graph)) continue;
    served.push_back(ToVerify(problem.ring, start.start));
    worst = std::max(worst, start.cost.value_or(kUnlimited));
  }
  if (served.empty()) return absl::OkStatus();
  const auto starts = [&](check::StartVisitor visit) {
    for (const check::Start& start : served) RETURN_IF_ERROR(visit(start));
    return absl::OkStatus();
  };
  ASSIGN_OR_RETURN(
      const check::Report report,
      check::Verify(problem, RuleTable(instance.model, findings.rules), starts,
                    limits));
  RETURN_IF_ERROR(report.cut_by);
  if (report.verdict != check::Report::Verdict::kHolds)
    return absl::InternalError("the verifier rejects the algorithm found");
  if (report.costs &&
      report.costs->worst.In(instance.objective).value_or(kUnlimited) != worst)
    return absl::InternalError("the verifier finds another worst cost");
  return absl::OkStatus();
}

// What the verifier has not passed is not served, and is nobody's rival.
void Withdraw(Findings& findings) {
  findings.rules.clear();
  findings.largest = false;
  for (StartFindings& start : findings.starts) {
    if (start.outlook != Outlook::kImpossible)
      start = {start.nodes, start.start};
  }
}

Solvability VerdictOf(const Findings& findings) {
  const auto count = [&](Outlook outlook) {
    return std::ranges::count(findings.starts, outlook,
                              &StartFindings::outlook);
  };
  if (count(Outlook::kServed) > 0) return Solvability::kPossible;
  return !findings.blamed.empty() ||
                 count(Outlook::kImpossible) == std::ssize(findings.starts)
             ? Solvability::kImpossible
             : Solvability::kUndecided;
}

}  // namespace

absl::StatusOr<Findings> Synthesize(const Instance& instance,
                                    const Limits& limits,
                                    const SolveOptions& options) {
  RETURN_IF_ERROR(Admit(instance, limits));
  Limits stoppable = WithStop(limits, options);
  ASSIGN_OR_RETURN(Findings findings, Find(instance, stoppable, options));
  // A search that has used up its work may still have something to verify.
  stoppable.work = kUnlimited;
  for (size_t i = 0; i < instance.rings.size(); ++i) {
    options.report(
        {"verify", static_cast<int64_t>(i), std::ssize(instance.rings)});
    absl::Status verified =
        VerifyRing(instance, instance.rings[i], findings, stoppable);
    if (verified.ok()) continue;
    if (!absl::IsResourceExhausted(verified)) return verified;
    findings.cut_by = verified;
    Withdraw(findings);
  }
  findings.verdict = VerdictOf(findings);
  return findings;
}

absl::StatusOr<std::string> Refute(const Instance& instance,
                                   const Limits& limits,
                                   const SolveOptions& options) {
  RETURN_IF_ERROR(Admit(instance, limits));
  Budget budget(WithStop(limits, options));
  Search search(instance, budget);
  ASSIGN_OR_RETURN(const bool impossible,
                   IsImpossible(instance.wanted, search, budget, options));
  if (!impossible) {
    return absl::FailedPreconditionError(
        "there is an algorithm, so there is nothing to refute; if it leaves "
        "out a start, give that one as --start");
  }
  return WriteEvidence(search.space(), search.proof(), search.refutations(),
                       budget);
}

}  // namespace ringsynth::search::general
