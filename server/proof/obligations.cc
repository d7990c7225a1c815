#include "server/proof/obligations.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/step.h"
#include "server/proof/rank_theory.h"
#include "server/proof/ring_theory.h"
#include "server/proof/rule_theory.h"

namespace ringsynth::proof {
namespace {

// `predicate`, which is about robot 0 and a step forward, for any robot.
Term Ahead(absl::string_view predicate, const Terms& gaps, int robot) {
  return Call(predicate, Rotated(gaps, robot));
}

Term Behind(absl::string_view predicate, const Terms& gaps, int robot) {
  return Call(predicate, Reversed(Rotated(gaps, robot)));
}

Term WantsToMove(const Terms& gaps, int robot) {
  return Or({Ahead("forward", gaps, robot), Behind("forward", gaps, robot)});
}

Term SomeoneMoves(const Terms& gaps) {
  Terms movers;
  for (int i = 0; i < gaps.size(); ++i) movers.push_back(WantsToMove(gaps, i));
  return Or(movers);
}

Term SomeoneHasNoDirection(const Terms& gaps) {
  Terms robots;
  for (int i = 0; i < gaps.size(); ++i) {
    robots.push_back(And({Ahead("forward", gaps, i), Behind("forward", gaps, i),
                          Not(Ahead("disoriented", gaps, i))}));
  }
  return Or(robots);
}

std::string SynchronousStep(int robots, bool all_act) {
  const Terms gaps = GapsNow(robots);
  const Terms steps = Steps(robots);
  std::string text = Comment(all_act ? "Every robot follows the rules."
                                     : "Those that act follow the rules.");
  for (int i = 0; i < robots; ++i) {
    text += Assert(Implies(Equal(steps[i], "1"), Ahead("forward", gaps, i)));
    text += Assert(
        Implies(Equal(steps[i], Number(-1)), Behind("forward", gaps, i)));
    if (all_act) {
      text += Assert(Implies(WantsToMove(gaps, i), Not(Equal(steps[i], "0"))));
    }
  }
  return text;
}

// A look keeps the invariant by its definition, so only moves need a proof.
std::string AsynchronousStep(int robots) {
  const Terms x = Numbered("x", robots);
  const Terms now = GapsNow(robots);
  const Terms next = GapsNext(robots);
  std::string text = Comment(
      "The invariant: every pending move is safe. It is what the rules say "
      "now,\n"
      "or leads toward the only Weber node.");
  text += Define("safe", x, "Bool",
                 Or({Call("forward", x), Call("approaches", x)}));
  text += Comment(
      "One robot makes a safe move. Number the robots so that it is robot 0,\n"
      "goes forward, and is the foremost of its tower.");
  text += Assert(Call("safe", now)) + Assert("(>= g0 0)");
  text += Define("moved", {}, "Int", "1");
  Terms after = now;
  after.front() = Call("-", {after.front(), "1"});
  after.back() = Call("+", {after.back(), "1"});
  Terms still_safe;
  for (int i = 0; i < robots; ++i) {
    text += Define(next[i], {}, "Int", after[i]);
    if (i == 0) continue;
    for (const auto way : {Ahead, Behind}) {
      still_safe.push_back(Implies(way("safe", now, i), way("safe", next, i)));
    }
  }
  return text + Define("pending_stay_safe", {}, "Bool", And(still_safe));
}

}  // namespace

std::string Obligation::ExportedScript() const {
  return absl::StrReplaceAll(Script(),
                             {{"(set-logic QF_LIA)", "(set-logic ALL)"}});
}

absl::Status Obligation::CheckSize() const {
  if (negation.size() <= kMaxScriptBytes) return absl::OkStatus();
  return OverLimit("an obligation takes ", FormatBytes(std::ssize(negation)),
                   "; the limit is ", FormatBytes(kMaxScriptBytes));
}

std::string ScheduledStep(int robots, Scheduler scheduler) {
  if (scheduler == Scheduler::kAsync) return AsynchronousStep(robots);
  return StepTheory(robots) + SynchronousStep(robots, AllAct(scheduler));
}

std::string SomeStart(const rules::RuleSet::Header& header, bool in_paper) {
  const Terms gaps = GapsNow(header.robots);
  return absl::StrCat(
      "(set-logic QF_LIA)\n", AnyConfiguration(header.robots),
      ClaimedRings(header), SymmetryTheory(header.robots),
      StartTheory(header, in_paper), Assert(Call("start", gaps)),
      header.robots > 1 ? Assert(Not(Call("gathered", gaps))) : "");
}

Obligations Obligations::Of(const rules::RuleSet& set, Scheduler scheduler) {
  const int robots = set.header.robots;
  const Terms now = GapsNow(robots);
  const Terms next = GapsNext(robots);
  const Term gathered = Call("gathered", now);
  const std::string any_start = absl::StrCat(
      "(set-logic QF_LIA)\n", RingTheory(robots), RuleTheory(set),
      Comment("The configuration is a start."), Assert(Call("start", now)));
  // This spares the solver the same search for each rotation.
  const std::string at_start = absl::StrCat(
      any_start,
      Comment("Number the robots so that the last gap is a best cut."),
      Assert(Call("best_cut", now)));
  // An ASYNC step numbers the robots its own way.
  const bool async = scheduler == Scheduler::kAsync;
  const std::string after_step =
      (async ? any_start : at_start) + ScheduledStep(robots, scheduler);
  const std::string measured = after_step + WeberBound("weber_next", next);

  const auto obligation = [&](absl::string_view name, absl::string_view claim,
                              const std::string& given, const Term& goal) {
    return Obligation{
        std::string(name), claim,
        absl::StrCat("; Obligation ", name, ", for k = ", robots, " under ",
                     Name(scheduler), ". The answer unsat proves that\n; ",
                     claim, ".\n", given, Comment("Suppose otherwise."),
                     Assert(Not(goal)))};
  };
  Obligations all{
      .basic = {obligation("well-formed",
                           "every rule that decides names one direction",
                           at_start, Not(SomeoneHasNoDirection(now))),
                obligation("stays", "gathered robots stay", at_start,
                           Implies(gathered, Not(SomeoneMoves(now)))),
                obligation("not-stuck", "in every other start, a robot moves",
                           at_start, Or({gathered, SomeoneMoves(now)})),
                obligation("closed", "every step from a start leads to a start",
                           after_step, Call("start", next))},
      .optimal =
          obligation("optimal", "every move lowers the Weber bound by one",
                     measured, "(= (+ weber_next moved) weber)"),
      .rank = obligation("rank", "every step lowers the rank",
                         measured + RankTheory(set.header), "rank_falls")};
  if (async) {
    all.basic.push_back(obligation(
        "pending", "every stale move still leads toward the only Weber node",
        after_step, "pending_stay_safe"));
  }
  return all;
}

}  // namespace ringsynth::proof
