#include "server/synth/general/synthesis.h"

#include <algorithm>

#include "server/check/verifier.h"
#include "server/synth/general/evidence.h"
#include "server/synth/general/selection.h"

namespace ringsynth::synth::general {
namespace {

Limits WithStop(Limits limits, const SolveOptions& options) {
  limits.stop = [first = limits.stop, second = options.stop] {
    return first() || second();
  };
  return limits;
}

// The indices into Answer::starts that one start of the search stands for.
std::vector<int> PlacesOf(const Question& question, size_t start) {
  const size_t count =
      question.wanted == Wanted::kSome ? question.rings.size() : 1;
  std::vector<int> places(count);
  for (size_t i = 0; i < count; ++i)
    places[i] = static_cast<int>(start + i * question.rings[0].starts.size());
  return places;
}

void NoteConflict(const Question& question, const Starts& conflict,
                  Answer& answer) {
  const size_t members = question.wanted == Wanted::kAll ? conflict.size() : 1;
  for (size_t i = 0; i < members; ++i) {
    const Starts rivals = Without(conflict, {conflict[i]});
    for (const int place : PlacesOf(question, conflict[i])) {
      StartAnswer& start = answer.starts[place];
      start.outlook =
          rivals.empty() ? Outlook::kImpossible : Outlook::kInConflict;
      start.rivals.assign(rivals.begin(), rivals.end());
      std::ranges::sort(start.rivals);
    }
  }
}

void NoteAlgorithm(const Question& question, const Selection& selection,
                   Search& search, Answer& answer) {
  const Space& space = search.space();
  for (const Atom option : selection.algorithm) {
    answer.rules.push_back(
        {space.view(space[option].id).seen, space.ActionOf(option)});
  }
  std::ranges::sort(answer.rules, std::less(), &Rule::seen);
  const std::vector<std::optional<int64_t>> costs =
      search.Costs(selection.served, selection.algorithm, question.objective);
  auto cost = costs.begin();
  for (const auto start : selection.served) {
    for (const int place : PlacesOf(question, start)) {
      answer.starts[place].outlook = Outlook::kGathers;
      answer.starts[place].cost = *cost++;
    }
  }
}

// All but the verdict. The search's memory is free when this returns.
absl::StatusOr<Answer> Find(const Question& question, const Limits& limits,
                            const SolveOptions& options) {
  Budget budget(limits);
  Search search(question, budget);
  Selection selection;
  Answer answer;
  answer.cut_by = Select(question.wanted, search, budget, options, selection);
  if (!absl::IsResourceExhausted(answer.cut_by)) RETURN_IF_ERROR(answer.cut_by);
  for (const auto& [nodes, starts] : question.rings) {
    for (const Placement& start : starts)
      answer.starts.push_back({nodes, start});
  }
  NoteAlgorithm(question, selection, search, answer);
  for (const Starts& conflict : selection.conflicts)
    NoteConflict(question, conflict, answer);
  answer.blamed.assign(selection.blamed.begin(), selection.blamed.end());
  answer.largest = selection.largest;
  return answer;
}

check::Start ToVerify(Ring ring, const Placement& start) {
  // A name has no tower across its ends, so its lights are in order of node.
  Placement name = start.Name(/*chirality=*/true);
  return {.configuration = LayOut(ring, name.gaps),
          .lights = std::move(name.lights)};
}

// The verifier must agree that the rules hold, and on their worst cost.
absl::Status VerifyRing(const Question& question, int nodes,
                        const Answer& answer, const Limits& limits) {
  const Problem problem{
      {question.robots, nodes}, question.model, question.objective};
  std::vector<check::Start> served;
  int64_t worst = 0;
  for (const StartAnswer& start : answer.starts) {
    if (start.nodes != nodes || start.outlook != Outlook::kGathers) continue;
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
      check::Verify(problem, RuleTable(question.model.sensor, answer.rules),
                    starts, limits));
  RETURN_IF_ERROR(report.cut_by);
  if (report.verdict != check::Report::Verdict::kHolds)
    return absl::InternalError("the verifier rejects the algorithm found");
  if (report.costs &&
      report.costs->worst.In(question.objective).value_or(kUnlimited) != worst)
    return absl::InternalError("the verifier finds another worst cost");
  return absl::OkStatus();
}

// What the verifier has not passed is not served, and is nobody's rival.
void Withdraw(Answer& answer) {
  answer.rules.clear();
  answer.largest = false;
  for (StartAnswer& start : answer.starts) {
    if (start.outlook != Outlook::kImpossible)
      start = {start.nodes, start.start};
  }
}

Answer::Verdict VerdictOf(const Answer& answer) {
  const auto count = [&](Outlook outlook) {
    return std::ranges::count(answer.starts, outlook, &StartAnswer::outlook);
  };
  if (count(Outlook::kGathers) > 0) return Answer::Verdict::kPossible;
  return !answer.blamed.empty() ||
                 count(Outlook::kImpossible) == std::ssize(answer.starts)
             ? Answer::Verdict::kImpossible
             : Answer::Verdict::kUndecided;
}

}  // namespace

absl::StatusOr<Answer> Synthesize(const Question& question,
                                  const Limits& limits,
                                  const SolveOptions& options) {
  RETURN_IF_ERROR(Admit(question, limits));
  Limits stoppable = WithStop(limits, options);
  ASSIGN_OR_RETURN(Answer answer, Find(question, stoppable, options));
  // A search that has used up its work may still have something to verify.
  stoppable.work = kUnlimited;
  for (size_t i = 0; i < question.rings.size(); ++i) {
    options.report(
        {"verify", static_cast<int64_t>(i), std::ssize(question.rings)});
    absl::Status verified =
        VerifyRing(question, question.rings[i].nodes, answer, stoppable);
    if (verified.ok()) continue;
    if (!absl::IsResourceExhausted(verified)) return verified;
    answer.cut_by = verified;
    Withdraw(answer);
  }
  answer.verdict = VerdictOf(answer);
  return answer;
}

absl::StatusOr<std::string> Refute(const Question& question,
                                   const Limits& limits,
                                   const SolveOptions& options) {
  RETURN_IF_ERROR(Admit(question, limits));
  Budget budget(WithStop(limits, options));
  Search search(question, budget);
  ASSIGN_OR_RETURN(const bool impossible,
                   IsImpossible(question.wanted, search, budget, options));
  if (!impossible) {
    return absl::FailedPreconditionError(
        "there is an algorithm, so there is nothing to refute");
  }
  return WriteEvidence(search.space(), search.proof(), search.refutations(),
                       budget);
}

}  // namespace ringsynth::synth::general
