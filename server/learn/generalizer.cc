#include "server/learn/generalizer.h"

#include "absl/strings/ascii.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/step.h"
#include "common/model/tuple.h"
#include "server/engines/exact/class_walk.h"
#include "server/engines/exact/size.h"
#include "server/learn/learner.h"
#include "server/learn/tower_free.h"
#include "server/proof/finite.h"
#include "server/rules/claim.h"
#include "server/rules/parser.h"
#include "server/rules/printer.h"

namespace ringsynth::learn {
namespace {

constexpr int kLastSolvedRing = 60;
constexpr size_t kNewLessonsInARound = 100;
// For eight robots: 3^8 decisions, and a bit for each reading and atom.
constexpr int64_t kMostBytesInALesson = 64 << 10;

// What is checked and proved is then the text that the user gets.
absl::StatusOr<rules::RuleSet> ReadBack(const rules::RuleSet& set) {
  ASSIGN_OR_RETURN(rules::Source source,
                   rules::Source::Decode("learned", rules::Print(set)));
  return rules::ParseRules(std::move(source));
}

// Rules that start nowhere would be "proved", and mislead.
Generalization TwoRobotsNeverMeet(Scheduler scheduler) {
  return {.text = absl::StrCat(
              "# No algorithm gathers 2 robots under ",
              absl::AsciiStrToUpper(Name(scheduler)),
              ", on any ring, from any start but the\n"
              "# gathered one. Both have one view, so they decide alike. The "
              "adversary lets them\n"
              "# act in turn, and both at once whenever one would step onto "
              "the other.\n"),
          .verdict = proof::Verdict::kFails};
}

class Generalizer {
 public:
  Generalizer(int robots, Scheduler scheduler, const proof::Resources& limits,
              const GeneralizeOptions& options)
      : robots_(robots),
        scheduler_(scheduler),
        limits_(limits),
        options_(options),
        teacher_(scheduler, limits) {}

  absl::StatusOr<Generalization> Run() && {
    result_.cut_by = LearnUntilProved();
    if (!IsUndecided(result_.cut_by)) RETURN_IF_ERROR(result_.cut_by);
    if (result_.last_checked_nodes == 0) {
      return In("no rules were found", result_.cut_by);
    }
    if (result_.cut_by.ok()) result_.verdict = proof::Verdict::kHolds;
    result_.rules = static_cast<int>(best_.rules.size());
    if (!result_.cut_by.ok()) {
      using enum rules::Expr::Kind;
      best_.header.nodes = rules::Expr::Of(
          kAtMost, {kNodes}, {kNumber, result_.last_checked_nodes});
    }
    result_.claim = best_.header;
    result_.text = Heading() + rules::Print(best_);
    return std::move(result_);
  }

 private:
  std::string Heading() const {
    const bool all_starts = !rules::StatesStarts(best_);
    std::string text = absl::StrCat(
        "# Learned by ringsynth generalize. Gathers in the least moves under ",
        absl::AsciiStrToUpper(Name(scheduler_)), ":\n",
        result_.cut_by.ok()
            ? absl::StrCat("# proved for every n",
                           all_starts ? "" : ", but only from some starts",
                           ".\n")
            : absl::StrCat("# NOT proved for every n; verified for n = 3 to ",
                           result_.last_checked_nodes, " only.\n"));
    if (all_starts) {
      return text +
             "# It starts from all classes but the periodic and edge-edge "
             "ones.\n";
    }
    return absl::StrCat(text,
                        "# It does not start from a class that is lost, or "
                        "costs more than its Weber\n"
                        "# bound. For n = 3 to ",
                        result_.last_checked_nodes, " that leaves out ",
                        Counted(result_.starts_left_out, "class", "classes"),
                        " that can be gathered.\n");
  }

  // Visits the classes that are not lost by symmetry, until a visit fails.
  absl::Status ForEachCandidate(
      int nodes, absl::FunctionRef<absl::Status(const ConfigClass&)> visit) {
    absl::Status status;
    ForEachClass({robots_, nodes}, [&](const ConfigClass& of) {
      if (limits_.stop()) {
        status = absl::CancelledError("the learner was stopped");
      } else if (!LostBySymmetry(of.symmetry())) {
        status = visit(of);
      }
      return status.ok();
    });
    return status;
  }

  absl::Status AddLesson(const ConfigClass& of) {
    if (std::ssize(lessons_) >= limits_.memory_bytes / kMostBytesInALesson) {
      return OverLimit("the learner needs more than the memory limit of ",
                       FormatBytes(limits_.memory_bytes));
    }
    ASSIGN_OR_RETURN(lessons_.emplace_back(), teacher_.Teach(of));
    return absl::OkStatus();
  }

  absl::Status Correct(const rules::RuleSet& set, const ConfigClass& of) {
    ASSIGN_OR_RETURN(const bool approved, teacher_.Approves(set, of));
    return approved ? absl::OkStatus() : AddLesson(of);
  }

  absl::Status SolveSmallRings() {
    for (int64_t classes = 0;
         classes < options_.solved_classes && last_solved_ < kLastSolvedRing;) {
      const Ring ring{robots_, ++last_solved_};
      RETURN_IF_ERROR(teacher_.SolveRing(ring));
      classes += CountClasses(ring).value();
      if (lessons_.size() >= options_.first_lessons) continue;
      RETURN_IF_ERROR(ForEachCandidate(
          ring.nodes, [&](const ConfigClass& of) { return AddLesson(of); }));
    }
    return absl::OkStatus();
  }

  // Adds lessons from the solved rings, which is cheaper than asking Z3. Gives
  // the first ring on which the rules are wrong.
  absl::StatusOr<std::optional<int>> Examine(const rules::RuleSet& set) {
    const size_t known = lessons_.size();
    const auto enough = [&] {
      return lessons_.size() >= known + kNewLessonsInARound;
    };
    std::optional<int> first;
    for (int nodes = kMinNodes; nodes <= last_solved_ && !enough(); ++nodes) {
      RETURN_IF_ERROR(ForEachCandidate(nodes, [&](const ConfigClass& of) {
        return enough() ? absl::OkStatus() : Correct(set, of);
      }));
      if (!first && lessons_.size() > known) first = nodes;
    }
    return first;
  }

  // Keeps the rules if the verifier takes them as far as the best ones yet.
  // Says whether it confirms them up to `last_nodes`.
  absl::StatusOr<bool> Record(const rules::RuleSet& set, int last_nodes) {
    int64_t left_out = 0;
    for (int nodes = kMinNodes; nodes <= last_nodes; ++nodes) {
      ASSIGN_OR_RETURN(const check::Report report,
                       proof::VerifyRing(set, scheduler_, nodes,
                                         TupleIndex::kMaxSize, limits_));
      RETURN_IF_ERROR(report.cut_by);
      if (!report.costs || report.costs->optimal != true) return false;
      RETURN_IF_ERROR(ForEachCandidate(nodes, [&](const ConfigClass& of) {
        if (rules::ClaimsStart(set, of)) return absl::OkStatus();
        ASSIGN_OR_RETURN(const auto cost, teacher_.LeastCost(of));
        left_out += cost.has_value();
        return absl::OkStatus();
      }));
      if (nodes < result_.last_checked_nodes) continue;
      best_ = set;
      result_.last_checked_nodes = nodes;
      result_.starts_left_out = left_out;
    }
    return true;
  }

  // The rules are wrong in the witness, or about where it leads.
  absl::Status LearnFrom(const rules::RuleSet& set,
                         const Configuration& witness) {
    const size_t known = lessons_.size();
    absl::Status status = Correct(set, ConfigClass::Of(witness));
    ForEachOutcome(witness, Decision(witness.tower_count(), Move::kEither),
                   Scheduler::kSsync, [&](const Outcome& outcome) {
                     if (!status.ok() || lessons_.size() > known) return false;
                     const ConfigClass of = ConfigClass::Of(outcome.next);
                     if (!LostBySymmetry(of.symmetry())) {
                       status = Correct(set, of);
                     }
                     return true;
                   });
    if (!status.ok() || lessons_.size() > known) return status;
    return OverLimit("the proof stops at ", BriefTuple(witness.Gaps()),
                     " on n = ", witness.ring().nodes,
                     ", where the solved game has nothing more to teach");
  }

  absl::Status LearnUntilProved() {
    RETURN_IF_ERROR(SolveSmallRings());
    for (int number = 1;; ++number) {
      ASSIGN_OR_RETURN(const rules::RuleSet learned,
                       Learn(robots_, lessons_, limits_.stop));
      ASSIGN_OR_RETURN(const rules::RuleSet set, ReadBack(learned));
      Round round{number, static_cast<int>(lessons_.size()),
                  static_cast<int>(set.rules.size())};
      ASSIGN_OR_RETURN(round.refuted_on, Examine(set));
      options_.report(round);
      const int right_up_to = round.refuted_on.value_or(last_solved_ + 1) - 1;
      if (round.refuted_on && right_up_to <= result_.last_checked_nodes) {
        continue;
      }
      ASSIGN_OR_RETURN(const bool confirmed, Record(set, right_up_to));
      if (round.refuted_on) continue;

      ASSIGN_OR_RETURN(const auto witness,
                       proof::FindFlaw(set, scheduler_, limits_));
      if (!witness) {
        if (confirmed) return absl::OkStatus();
        return absl::InternalError(
            "the verifier rejects rules that are proved; please report this");
      }
      round.refuted_on = witness->ring().nodes;
      options_.report(round);
      RETURN_IF_ERROR(LearnFrom(set, *witness));
    }
  }

  const int robots_;
  const Scheduler scheduler_;
  const proof::Resources& limits_;
  const GeneralizeOptions& options_;
  Teacher teacher_;
  int last_solved_ = kMinNodes - 1;
  std::vector<Lesson> lessons_;
  rules::RuleSet best_;
  Generalization result_;
};

}  // namespace

absl::StatusOr<Generalization> Generalize(int robots, Scheduler scheduler,
                                          const proof::Resources& limits,
                                          const GeneralizeOptions& options) {
  RETURN_IF_ERROR(RequirePapersModel({scheduler}, "generalize"));
  if (robots > kMaxGeneralizeRobots) {
    return OverLimit("robots (k) is ", robots,
                     "; the limit for learning rules is ",
                     kMaxGeneralizeRobots);
  }
  if (options.tower_free && scheduler != Scheduler::kAsync) {
    return BadInput(
        "rules for all tower-free starts are sought under async only, not ",
        Name(scheduler), "; those gather under fsync and ssync too");
  }
  if (robots == 2 && scheduler != Scheduler::kFsync) {
    return TwoRobotsNeverMeet(scheduler);
  }
  if (options.tower_free && robots > 2) {
    return GeneralizeTowerFree(robots, limits, options);
  }
  return Generalizer(robots, scheduler, limits, options).Run();
}

}  // namespace ringsynth::learn
