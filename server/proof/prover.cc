#include "server/proof/prover.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/base/text.h"
#include "server/proof/finite.h"
#include "server/proof/region_search.h"
#include "server/proof/ring_theory.h"
#include "server/rules/claim.h"

namespace ringsynth::proof {
namespace {

using Result = Attempt::Result;

// Most wrong rules fail on a small ring, and this much takes milliseconds.
constexpr int64_t kStatesInSweep = 5'000;
constexpr int kLastRingInSweep = 100;
constexpr int64_t kStatesInWitnessRing = 200'000;
// With more, an obligation that breaks takes longer than a search for regions.
constexpr size_t kRulesInShortFile = 50;

// Sets the result, and the witness if there is one within `most_nodes`.
void Ask(Attempt& attempt, int robots, const Resources& limits,
         std::optional<int> most_nodes = std::nullopt) {
  std::string assertions = attempt.obligation.negation;
  if (most_nodes) {
    assertions += Assert(Call("<=", {"n", Number(*most_nodes)}));
  }
  Terms constants = GapsNow(robots);
  constants.emplace_back("n");
  const auto model = FindModel(assertions, constants, limits);
  attempt.cut_by = model.status();
  if (!model.ok()) return;
  attempt.result = *model ? Result::kBroken : Result::kProved;
  if (!*model) return;
  std::vector<int> values;
  for (const std::string& text : **model) {
    const auto value = ParseInteger(text, -1, kMaxNodes);
    if (!value.ok()) return;
    values.push_back(static_cast<int>(*value));
  }
  const Ring ring{robots, values.back()};
  values.pop_back();
  attempt.witness = LayOut(ring, values);
}

// Moves the witness to the smallest ring that has one, time permitting.
void Shrink(Attempt& attempt, int robots, const Resources& limits) {
  for (int least = kMinNodes;;) {
    const int most =
        attempt.witness ? attempt.witness->ring().nodes - 1 : kMaxNodes;
    if (most < least) return;
    // Small rings are the likely ones, so it grows toward the middle.
    const int middle = least + (most - least) / 2;
    const int bound = !attempt.witness      ? most
                      : least <= middle / 4 ? 4 * least
                                            : middle;
    Attempt smaller{attempt.obligation};
    Ask(smaller, robots, limits, bound);
    if (smaller.result == Result::kProved) {
      least = bound + 1;
    } else if (smaller.witness) {
      attempt.witness = std::move(smaller.witness);
    } else {
      return;
    }
  }
}

class Prover {
 public:
  Prover(const rules::RuleSet& set, const Model& model, Claim claim,
         const Resources& limits)
      : set_(set),
        model_(model),
        scheduler_(model.scheduler),
        claim_(claim),
        limits_(limits) {}

  absl::StatusOr<Proof> Run() && {
    const bool gaps_alone = std::ranges::all_of(
        set_.rules, [](const rules::Rule& rule) { return rule.nodes.empty(); });
    if (claim_ == Claim::kGathers && model_.in_paper() && gaps_alone) {
      RETURN_IF_ERROR(TryDirectly());
      met_ = proof_.obstacle() == nullptr;
    } else {
      if (claim_ == Claim::kGathers) RETURN_IF_ERROR(SweepSmallRings());
      if (!seen_start_) RETURN_IF_ERROR(CheckSomeStart());
    }
    if (!met_ && !proof_.counterexample) RETURN_IF_ERROR(TryRegions());
    // Their witnesses may yet lead to a run.
    for (Obligation& obligation : put_off_) {
      if (met_ || proof_.counterexample) break;
      RETURN_IF_ERROR(Try(std::move(obligation)));
    }
    return Conclude();
  }

 private:
  // With the starts as the invariant, and the file's rank.
  absl::Status TryDirectly() {
    Obligations all = Obligations::Of(set_, scheduler_);
    for (const Obligation& obligation : all.basic) {
      RETURN_IF_ERROR(obligation.CheckSize());
    }
    RETURN_IF_ERROR(all.rank.CheckSize());
    // First, so that a slow obligation cannot use up its time.
    RETURN_IF_ERROR(SweepSmallRings());
    if (!seen_start_) RETURN_IF_ERROR(CheckSomeStart());

    for (Obligation& obligation : all.basic) {
      RETURN_IF_ERROR(TryOrPutOff(std::move(obligation)));
      if (proof_.counterexample && proof_.obstacle() != nullptr)
        return absl::OkStatus();
    }
    if (proof_.obstacle() == nullptr) {
      RETURN_IF_ERROR(Try(std::move(all.optimal)));
      if (proof_.attempts.back().result == Result::kProved) {
        proof_.optimal = true;
        return absl::OkStatus();
      }
    }
    return TryOrPutOff(std::move(all.rank));
  }

  absl::Status TryOrPutOff(Obligation obligation) {
    if (set_.rules.size() <= kRulesInShortFile || proof_.obstacle() == nullptr)
      return Try(std::move(obligation));
    put_off_.push_back(std::move(obligation));
    return absl::OkStatus();
  }

  absl::Status TryRegions() {
    ASSIGN_OR_RETURN(RegionOutcome found,
                     SearchRegions(set_, model_, claim_, limits_));
    proof_.regions = found.cut_by;
    proof_.counterexample = std::move(found.counterexample);
    proof_.certificate = std::move(found.certificate);
    met_ = proof_.certificate.has_value();
    for (Obligation& obligation : found.obligations) {
      proof_.attempts.push_back({std::move(obligation), Result::kProved});
    }
    return absl::OkStatus();
  }

  absl::Status CheckSomeStart() {
    const auto model =
        FindModel(SomeStart(set_.header, model_.in_paper()), {}, limits_);
    proof_.some_start = model.status();
    if (absl::IsInternal(model.status())) return model.status();
    if (!model.ok() || model->has_value()) return absl::OkStatus();
    return BadInput(
        "the nodes and start lines leave no start but the gathered one, so "
        "there is nothing to prove");
  }

  absl::Status SweepSmallRings() {
    int64_t states_left = kStatesInSweep;
    for (int nodes = kMinNodes; nodes <= kLastRingInSweep; ++nodes) {
      if (!rules::ClaimsRing(set_, {set_.header.robots, nodes})) continue;
      absl::StatusOr<check::Report> checked =
          VerifyRing(set_, scheduler_, nodes, states_left, limits_);
      if (ReasonOf(checked.status()) == Reason::kNoStart) continue;
      ASSIGN_OR_RETURN(check::Report report, std::move(checked));
      seen_start_ |= report.starts > 1;
      proof_.counterexample = std::move(report.counterexample);
      if (report.verdict != Verdict::kHolds) break;
      states_left -= report.states;
    }
    return absl::OkStatus();
  }

  // A broken obligation refutes nothing. Only a run does.
  absl::Status SeekRun(Attempt& broken) {
    const Configuration& witness = *broken.witness;
    ASSIGN_OR_RETURN(check::Report report,
                     VerifyStart(set_, scheduler_, witness, limits_));
    broken.cut_by = report.cut_by;
    if (!proof_.excess && report.costs)
      proof_.excess = report.costs->largest_excess;
    if (report.verdict != Verdict::kFails) {
      ASSIGN_OR_RETURN(report,
                       VerifyRing(set_, scheduler_, witness.ring().nodes,
                                  kStatesInWitnessRing, limits_));
    }
    proof_.counterexample = std::move(report.counterexample);
    return absl::OkStatus();
  }

  absl::Status Try(Obligation obligation) {
    Attempt& attempt = proof_.attempts.emplace_back(std::move(obligation));
    Ask(attempt, set_.header.robots, limits_);
    if (absl::IsInternal(attempt.cut_by)) return attempt.cut_by;
    if (attempt.result != Result::kBroken || proof_.counterexample) {
      return absl::OkStatus();
    }
    Shrink(attempt, set_.header.robots, limits_);
    return attempt.witness ? SeekRun(attempt) : absl::OkStatus();
  }

  absl::StatusOr<Proof> Conclude() {
    if (met_ && proof_.counterexample) {
      return absl::InternalError(absl::StrCat(
          "the obligations are proved, yet the rules fail for n = ",
          proof_.counterexample->ring.nodes, "; please report this"));
    }
    const bool proved = met_ && proof_.some_start.ok();
    proof_.verdict = proved                  ? Verdict::kHolds
                     : proof_.counterexample ? Verdict::kFails
                                             : Verdict::kUndecided;
    if (!proved) {
      proof_.optimal.reset();
      proof_.excess.reset();
    }
    if (proof_.excess) proof_.optimal = false;
    return std::move(proof_);
  }

  const rules::RuleSet& set_;
  const Model model_;
  const Scheduler scheduler_;
  const Claim claim_;
  const Resources& limits_;
  Proof proof_;
  std::vector<Obligation> put_off_;  // Until regions have been tried.
  bool seen_start_ = false;
  bool met_ = false;  // Some set of obligations that gives the claim.
};

absl::Status CheckCovered(const Model& model, Claim claim) {
  Model plain = model;
  plain.sensor.multiplicity = Multiplicity::kStrong;
  if (claim == Claim::kCollisionFree) plain.task = Task::kGather;
  if (plain.in_paper()) return absl::OkStatus();
  return BadInput("prove does not cover this model (", model.Describe(),
                  "); it is for gathering, or with --collision-free any task, "
                  "under fsync, ssync or async, by robots that see the whole "
                  "ring, with no chirality, lights or crashes");
}

}  // namespace

const Attempt* Proof::obstacle() const {
  if (certificate) return nullptr;
  const auto found = std::ranges::find_if(attempts, [](const Attempt& attempt) {
    return attempt.result != Result::kProved &&
           attempt.obligation.name != "optimal";
  });
  return found == attempts.end() ? nullptr : &*found;
}

absl::StatusOr<Proof> Prove(const rules::RuleSet& set, Scheduler scheduler,
                            const Resources& limits, Claim claim) {
  const Model model = ModelOptions{scheduler}.Over(set.header.model);
  RETURN_IF_ERROR(CheckCovered(model, claim));
  if (set.header.robots > kMaxProofRobots) {
    return OverLimit("robots (k) is ", set.header.robots,
                     "; the limit for a proof is ", kMaxProofRobots);
  }
  return Prover(set, model, claim, limits).Run();
}

absl::StatusOr<std::optional<Configuration>> FindFlaw(const rules::RuleSet& set,
                                                      Scheduler scheduler,
                                                      const Resources& limits) {
  Obligations all = Obligations::Of(set, scheduler);
  all.basic.push_back(std::move(all.optimal));
  for (Obligation& obligation : all.basic) {
    Attempt attempt{std::move(obligation)};
    Ask(attempt, set.header.robots, limits);
    RETURN_IF_ERROR(attempt.cut_by);
    if (attempt.result == Result::kProved) continue;
    Shrink(attempt, set.header.robots, limits);
    if (attempt.witness) return attempt.witness;
    return OverLimit("the obligation ", attempt.obligation.name,
                     " breaks only beyond n = ", kMaxNodes);
  }
  return std::nullopt;
}

}  // namespace ringsynth::proof
