#include "server/learn/tower_free.h"

#include <memory>
#include <set>

#include "absl/strings/str_join.h"
#include "common/base/units.h"
#include "server/engines/async/synthesis.h"
#include "server/engines/exact/class_walk.h"
#include "server/engines/exact/size.h"
#include "server/learn/merger.h"
#include "server/learn/rule_text.h"
#include "server/proof/finite.h"
#include "server/proof/region_search.h"
#include "server/rules/parser.h"

namespace ringsynth::learn {
namespace {

constexpr int kMostDepth = 4;
constexpr int kMostUnprovedDrafts = 4;
constexpr int kLastCheckedRing = 60;
constexpr int64_t kMostCheckedClasses = 100'000;
// For the question whether one ring has an algorithm at all.
constexpr int64_t kMostWorkOnARing = 100'000'000;
// A search that takes longer writes down what it has, in case it is stopped.
constexpr int64_t kWorkBeforeADraft = 100'000'000;

// Rules, as text and as what that text means.
struct Draft {
  std::string lines;
  rules::RuleSet set;
};

// A search at one depth, with the account that it charges.
struct Level {
  Level(int robots, int depth, const Limits& limits)
      : budget(limits), search(robots, depth, budget) {}

  Budget budget;
  RegionSearch search;
  Fit fit;
  std::vector<Cube> cubes;
};

class TowerFreeGeneralizer {
 public:
  TowerFreeGeneralizer(int robots, const proof::Resources& limits,
                       const GeneralizeOptions& options)
      : robots_(robots),
        limits_(limits),
        options_(options),
        teacher_(Scheduler::kAsync, limits),
        level_(std::make_unique<Level>(robots, depth_, limits)) {}

  absl::StatusOr<Generalization> Run() && {
    result_.cut_by = SearchUntilProved();
    if (!IsUndecided(result_.cut_by)) RETURN_IF_ERROR(result_.cut_by);
    if (result_.last_checked_nodes == 0) {
      return In("no rules were found", result_.cut_by);
    }
    std::optional<int> last;
    if (result_.cut_by.ok()) {
      result_.verdict = proof::Verdict::kHolds;
    } else {
      last = result_.last_checked_nodes;
      impossible_.erase(impossible_.upper_bound(*last), impossible_.end());
    }
    result_.text = Heading() + Directives(last) + best_lines_;
    ASSIGN_OR_RETURN(const rules::RuleSet set, Parse(result_.text));
    result_.claim = set.header;
    result_.rules = static_cast<int>(set.rules.size());
    return std::move(result_);
  }

 private:
  static absl::StatusOr<rules::RuleSet> Parse(const std::string& text) {
    ASSIGN_OR_RETURN(rules::Source source,
                     rules::Source::Decode("learned", text));
    return rules::ParseRules(std::move(source));
  }

  std::string Heading() const {
    std::string text = absl::StrCat(
        "# Found by ringsynth generalize. Gathers under ASYNC from every class "
        "without\n# a tower but the periodic and edge-edge ones:\n",
        result_.cut_by.ok()
            ? absl::StrCat("# proved for every ",
                           impossible_.empty() ? "n" : "n but those below",
                           ".\n")
            : absl::StrCat("# NOT proved for every n; verified up to n = ",
                           result_.last_checked_nodes, " only.\n"));
    if (!impossible_.empty()) {
      absl::StrAppend(&text, "# For n = ", absl::StrJoin(impossible_, ", "),
                      " no algorithm gathers from all of those classes.\n");
    }
    return text +
           "#\n# A robot steps into the first gap of a reading that matches "
           "any rule, so the\n# order of the rules means nothing. They need "
           "not take the fewest moves.\n";
  }

  std::string Directives(std::optional<int> last_nodes) const {
    std::vector<std::string> rings;
    if (last_nodes) rings.push_back(absl::StrCat("n <= ", *last_nodes));
    for (const int nodes : impossible_) {
      rings.push_back(absl::StrCat("n != ", nodes));
    }
    std::string text = absl::StrCat("robots ", robots_, "\nscheduler async\n");
    if (!rings.empty()) {
      absl::StrAppend(&text, "nodes ", absl::StrJoin(rings, " and "), "\n");
    }
    return text + TowerFreeStartLines(robots_);
  }

  // True only by a proof: SSYNC loses a start, or the exact search for this one
  // ring refutes them all together.
  absl::StatusOr<bool> IsImpossible(Ring ring) {
    absl::StatusOr<std::optional<int64_t>> cost = std::optional<int64_t>(0);
    bool has_start = false;
    ForEachClass(ring, [&](const ConfigClass& of) {
      if (of.rep().tower_count() == robots_ && !LostBySymmetry(of.symmetry())) {
        has_start = true;
        cost = teacher_.LeastCost(of);
      }
      return cost.ok() && cost->has_value();
    });
    RETURN_IF_ERROR(cost.status());
    if (!cost->has_value()) return true;
    if (!has_start || ring.nodes > last_exact_ring_) return false;

    Limits limits = limits_;
    limits.work = kMostWorkOnARing;
    const absl::StatusOr<search::async::Plan> plan = search::async::Synthesize(
        {.ring = ring,
         .model = {Scheduler::kAsync},
         .starts = StartSet(StartSet::Kind::kGatherableTowerFree)},
        limits, {.stop = limits_.stop});
    if (plan.ok()) return plan->impossible();
    if (!absl::IsResourceExhausted(plan.status())) return plan.status();
    return false;
  }

  // Fits the search to one more ring, with finer regions if need be, unless the
  // ring has no algorithm.
  absl::Status Include(int nodes) {
    const Ring ring{robots_, nodes};
    RETURN_IF_ERROR(teacher_.SolveRing(ring));
    ASSIGN_OR_RETURN(const bool impossible, IsImpossible(ring));
    if (impossible) {
      impossible_.insert(nodes);
      return absl::OkStatus();
    }
    rings_.insert(nodes);
    classes_ += CountClasses(ring).value();
    ASSIGN_OR_RETURN(bool fits, Fits(nodes));
    while (!fits) {
      if (depth_ == kMostDepth) {
        return OverLimit("no algorithm over the finest regions serves n = ",
                         nodes, " together with the rings before it");
      }
      level_ = std::make_unique<Level>(robots_, ++depth_, limits_);
      for (const int again : rings_) {
        ASSIGN_OR_RETURN(fits, Fits(again));
        if (!fits) break;
      }
    }
    return absl::OkStatus();
  }

  absl::StatusOr<bool> Fits(int nodes) {
    RETURN_IF_ERROR(level_->search.AddRing({robots_, nodes}, teacher_));
    ASSIGN_OR_RETURN(std::optional<Fit> fit, level_->search.Find());
    if (!fit) return false;
    level_->fit = *std::move(fit);
    return true;
  }

  absl::StatusOr<Draft> Write(int64_t merging_work) {
    auto& [budget, search, fit, cubes] = *level_;
    ASSIGN_OR_RETURN(Merged merged,
                     Merge(search, fit, cubes, merging_work, budget));
    cubes = std::move(merged.cubes);
    Draft draft{RuleLines(search.regions(), cubes, merged.at_rest)};
    ASSIGN_OR_RETURN(draft.set, Parse(Directives(std::nullopt) + draft.lines));
    return draft;
  }

  // The first ring on which the verifier rejects the rules. They are kept if
  // they get as far as the best ones yet.
  absl::StatusOr<std::optional<int>> Examine(const Draft& draft) {
    int64_t classes = 0;
    for (int nodes = robots_ + 1;
         nodes <= kLastCheckedRing && classes < kMostCheckedClasses; ++nodes) {
      if (impossible_.contains(nodes)) continue;
      const absl::StatusOr<check::Report> report = proof::VerifyRing(
          draft.set, Scheduler::kAsync, nodes, TupleIndex::kMaxSize, limits_);
      // In a new region, a rule may match both readings of a view.
      if (absl::IsInvalidArgument(report.status())) return nodes;
      RETURN_IF_ERROR(report.status());
      RETURN_IF_ERROR(report->cut_by);
      if (report->verdict != proof::Verdict::kHolds) return nodes;
      classes += CountClasses({robots_, nodes}).value();
      // The gathered class is always one of the starts.
      if (report->starts > 1 && nodes >= result_.last_checked_nodes) {
        result_.last_checked_nodes = nodes;
        best_lines_ = draft.lines;
      }
    }
    return std::nullopt;
  }

  // Empty if they are proved.
  absl::StatusOr<std::optional<int>> Refute(const Draft& draft) const {
    const absl::StatusOr<proof::RegionOutcome> found = proof::SearchRegions(
        draft.set, draft.set.header.model, proof::Claim::kGathers, limits_);
    if (absl::IsInvalidArgument(found.status())) {
      return OverLimit("on a larger ring, ", found.status().message());
    }
    RETURN_IF_ERROR(found.status());
    if (found->certificate) return std::nullopt;
    if (found->counterexample) return found->counterexample->ring.nodes;
    return found->cut_by;
  }

  Round RoundOf(const Draft& draft) {
    return {++rounds_, static_cast<int>(classes_),
            static_cast<int>(draft.set.rules.size())};
  }

  absl::Status FitSmallRings() {
    int64_t drafted_at = 0;
    for (int nodes = robots_ + 1;
         classes_ < options_.fitted_classes && nodes <= kLastCheckedRing;
         ++nodes) {
      RETURN_IF_ERROR(Include(nodes));
      if (level_->budget.work() < drafted_at * 3 / 2 + kWorkBeforeADraft)
        continue;
      ASSIGN_OR_RETURN(const Draft draft, Write(0));
      Round round = RoundOf(draft);
      ASSIGN_OR_RETURN(round.refuted_on, Examine(draft));
      if (round.refuted_on) options_.report(round);
      drafted_at = level_->budget.work();
    }
    return absl::OkStatus();
  }

  absl::Status SearchUntilProved() {
    RETURN_IF_ERROR(FitSmallRings());
    int unproved = 0;
    // Only rules that look right are worth making short.
    for (bool polish = false;;) {
      ASSIGN_OR_RETURN(const Draft draft,
                       Write(polish ? options_.merging_work : 0));
      Round round = RoundOf(draft);
      ASSIGN_OR_RETURN(round.refuted_on, Examine(draft));
      if (!round.refuted_on && !std::exchange(polish, true)) continue;
      options_.report(round);
      if (!round.refuted_on) {
        const absl::StatusOr<std::optional<int>> refuted = Refute(draft);
        // Other rules for the same rings may be easier to prove.
        if (absl::IsResourceExhausted(refuted.status()) &&
            ++unproved < kMostUnprovedDrafts) {
          level_->cubes.clear();
          continue;
        }
        ASSIGN_OR_RETURN(round.refuted_on, refuted);
        if (!round.refuted_on) return absl::OkStatus();
        options_.report(round);
      }
      if (rings_.contains(*round.refuted_on)) {
        return absl::InternalError(absl::StrCat(
            "the verifier rejects the rules found for n = ", *round.refuted_on,
            "; please report this"));
      }
      RETURN_IF_ERROR(Include(*round.refuted_on));
    }
  }

  const int robots_;
  // Only crowded rings have been seen to lack an algorithm, and the exact
  // search is slow on others. One that does lack it ends the search undecided.
  const int last_exact_ring_ = 3 * robots_;
  const proof::Resources& limits_;
  const GeneralizeOptions& options_;
  Teacher teacher_;
  int depth_ = 1;
  std::unique_ptr<Level> level_;
  std::set<int> rings_;  // Of the search.
  std::set<int> impossible_;
  int64_t classes_ = 0;
  int rounds_ = 0;
  std::string best_lines_;
  Generalization result_;
};

}  // namespace

absl::StatusOr<Generalization> GeneralizeTowerFree(
    int robots, const proof::Resources& limits,
    const GeneralizeOptions& options) {
  return TowerFreeGeneralizer(robots, limits, options).Run();
}

}  // namespace ringsynth::learn
