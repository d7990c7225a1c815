#include "server/proof/region_search.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/classes.h"
#include "common/model/tuple.h"
#include "server/proof/finite.h"
#include "server/proof/refinement.h"
#include "server/proof/region_theory.h"
#include "server/proof/ring_theory.h"
#include "server/rules/claim.h"

namespace ringsynth::proof {
namespace {

constexpr int64_t kClassesToSample = 10'000;
constexpr int kLastRingToSample = 60;
constexpr int kMostRounds = 100;
constexpr int kMostSplits = 2'000;
constexpr int kMostRegions = 200'000;
constexpr int kFirstUnvisited = 500;
constexpr int kRoundsToDouble = 12;
// Of the starts that may fail, in each round.
constexpr size_t kMostStartsToVerify = 8;
constexpr int64_t kStatesInSuspectRings = 500'000;

Configuration ConfigurationOf(const Vector& gaps) {
  const std::vector<int> narrow(gaps.begin(), gaps.end());
  const int robots = static_cast<int>(gaps.size());
  return LayOut({robots, std::accumulate(narrow.begin(), narrow.end(), robots)},
                narrow);
}

class RegionSearch {
 public:
  RegionSearch(const rules::RuleSet& set, const Model& model, Claim claim,
               const Resources& limits)
      : set_(set),
        model_(model),
        claim_(claim),
        limits_(limits),
        budget_({.memory_bytes = limits.memory_bytes,
                 .states = kMostRegions,
                 .stop = limits.stop}),
        partition_(set, model),
        runs_(partition_, model.scheduler, claim) {}

  // Ends with a certificate or a run, or else fails.
  absl::Status Search(RegionOutcome& outcome) {
    RETURN_IF_ERROR(SampleSmallRings());
    RETURN_IF_ERROR(runs_.FollowStarts(budget_));
    for (int round = 0, most_unvisited = kFirstUnvisited;; ++round) {
      ASSIGN_OR_RETURN(const SampleRuns::Visits visits, runs_.Locate(budget_));
      ASSIGN_OR_RETURN(RegionGraph graph,
                       RegionGraph::Reach(partition_, model_.scheduler, claim_,
                                          visits, most_unvisited, budget_));
      const bool closed = graph.bad.empty() && graph.unfinished.empty();
      std::vector<Component> unranked;
      if (closed && claim_ == Claim::kGathers) {
        ASSIGN_OR_RETURN(unranked, RankRegions(graph, budget_));
      }
      if (closed && unranked.empty()) {
        RETURN_IF_ERROR(Confirm(graph, outcome));
        if (outcome.certificate) return absl::OkStatus();
        if (round < kMostRounds) continue;
        return OverLimit("Z3 still finds new steps after ", round, " rounds");
      }
      const std::string obstacle = Describe(graph, unranked);
      ASSIGN_OR_RETURN(const bool progress,
                       Refine(graph, unranked, visits, round, outcome));
      if (outcome.counterexample) return absl::OkStatus();
      if (round >= kMostRounds || splits_ > kMostSplits ||
          (!progress && graph.unfinished.empty())) {
        ASSIGN_OR_RETURN(outcome.counterexample, SeekRunOnRings());
        return outcome.counterexample ? absl::OkStatus() : OverLimit(obstacle);
      }
      if (!graph.unfinished.empty() &&
          (!progress || round % kRoundsToDouble == kRoundsToDouble - 1)) {
        most_unvisited = std::min(2 * most_unvisited, kMostRegions);
      }
    }
  }

 private:
  // Whether the next graph will differ. It may find a run instead.
  absl::StatusOr<bool> Refine(const RegionGraph& graph,
                              const std::vector<Component>& unranked,
                              const SampleRuns::Visits& visits, int round,
                              RegionOutcome& outcome) {
    std::vector<int> doubtful = graph.bad;
    for (const Component& component : unranked) {
      for (const int edge : component) doubtful.push_back(graph.edges[edge].to);
    }
    std::vector<Vector> suspects;
    for (const int region : graph.bad) {
      const auto visit =
          visits.find({graph.regions[region].cell, graph.regions[region].ways});
      if (visit == visits.end()) continue;
      suspects.push_back(runs_[runs_[visit->second[0]].start].gaps);
    }
    doubtful.insert(doubtful.end(), graph.unfinished.begin(),
                    graph.unfinished.end());
    Refinement refinement(partition_, graph);
    ASSIGN_OR_RETURN(const bool stopped,
                     refinement.StopLeaks(doubtful, runs_, visits, budget_));
    // Paths are a coarser guide, but need no samples of small rings.
    if (!stopped || round % kRoundsToDouble == kRoundsToDouble - 1) {
      for (const int region : graph.bad) {
        RETURN_IF_ERROR(budget_.Check());
        refinement.RuleOut(region);
      }
      for (const Component& component : unranked) {
        RETURN_IF_ERROR(budget_.Check());
        refinement.Untangle(component);
      }
    }
    splits_ += refinement.splits();
    suspects.insert(suspects.end(), refinement.suspect_starts().begin(),
                    refinement.suspect_starts().end());
    ASSIGN_OR_RETURN(outcome.counterexample, SeekRun(std::move(suspects)));
    return stopped || refinement.splits() > 0;
  }

  absl::Status SampleSmallRings() {
    int64_t classes = 0;
    for (Ring ring{set_.header.robots, kMinNodes};
         ring.nodes <= kLastRingToSample; ++ring.nodes) {
      if (!rules::ClaimsRing(set_, ring)) continue;
      const absl::Status listed =
          ListClasses(ring, {}, {.states = kClassesToSample - classes},
                      [&](const Configuration& configuration) {
                        const std::vector<int> gaps = configuration.Gaps();
                        partition_.AddSample(Vector(gaps.begin(), gaps.end()));
                        ++classes;
                        return budget_.Admit(0, partition_.bytes());
                      });
      if (!listed.ok() || classes >= kClassesToSample) break;
    }
    return budget_.Check();
  }

  std::string Describe(const RegionGraph& graph,
                       const std::vector<Component>& unranked) const {
    if (graph.bad.empty() && unranked.empty()) {
      return "the limits on refinement came first";
    }
    const int region =
        graph.bad.empty() ? graph.edges[unranked[0][0]].from : graph.bad[0];
    const Configuration sample =
        ConfigurationOf(partition_[graph.regions[region].cell].samples[0]);
    return absl::StrCat(
        graph.bad.empty() ? "no rank falls round "
                          : "no invariant keeps the robots from ",
        FormatTuple(sample.Gaps()), " on n = ", sample.ring().nodes);
  }

  absl::StatusOr<std::optional<Run>> SeekRun(std::vector<Vector> starts) {
    std::erase_if(starts,
                  [&](const Vector& start) { return tried_.contains(start); });
    std::ranges::sort(starts, {}, [](const Vector& start) {
      return std::pair(ConfigurationOf(start).ring().nodes, start);
    });
    starts.resize(std::min(starts.size(), kMostStartsToVerify));
    for (const Vector& start : starts) {
      if (!tried_.insert(start).second) continue;
      ASSIGN_OR_RETURN(std::optional<Run> run,
                       FindRun(set_, model_.scheduler, claim_,
                               ConfigurationOf(start), limits_));
      if (run) return run;
    }
    return std::nullopt;
  }

  // A cycle may need other starts than those that lead there soonest.
  absl::StatusOr<std::optional<Run>> SeekRunOnRings() {
    if (claim_ != Claim::kGathers) return std::nullopt;
    std::set<int> rings;
    for (const Vector& start : tried_) {
      rings.insert(ConfigurationOf(start).ring().nodes);
    }
    int64_t states_left = kStatesInSuspectRings;
    for (const int nodes : rings) {
      ASSIGN_OR_RETURN(
          check::Report report,
          VerifyRing(set_, model_.scheduler, nodes, states_left, limits_));
      if (report.verdict != check::Report::Verdict::kHolds)
        return std::move(report.counterexample);
      states_left -= report.states;
    }
    return std::nullopt;
  }

  // Only the cells in use, numbered anew.
  Certificate CertificateOf(const RegionGraph& graph) const {
    Certificate certificate{set_.header.robots, model_, claim_};
    std::map<int, int> numbers;
    for (const Region& region : graph.regions) numbers[region.cell];
    for (auto& [cell, number] : numbers) {
      number = static_cast<int>(certificate.cells.size());
      certificate.cells.push_back(partition_[cell].cell);
    }
    certificate.regions = graph.regions;
    for (size_t i = 0; i < graph.regions.size(); ++i) {
      Region& region = certificate.regions[i];
      region.cell = numbers[region.cell];
      if (graph.entries[i] < 0) certificate.starts.push_back(region.cell);
    }
    for (const RegionGraph::Edge& edge : graph.edges) {
      RINGSYNTH_CHECK(claim_ != Claim::kGathers || RankFalls(graph, edge));
      std::vector<Target>& targets =
          certificate.steps[{certificate.regions[edge.from].cell, edge.shift}];
      const Target target{certificate.regions[edge.to].cell, edge.reading};
      if (std::ranges::count(targets, target) == 0) targets.push_back(target);
    }
    return certificate;
  }

  // Gaps that meet some of the cases, one for each.
  absl::StatusOr<std::vector<Vector>> Missed(const CaseList& list) {
    ASSIGN_OR_RETURN(const auto models,
                     FindModels(list.given, list.cases,
                                GapsNow(set_.header.robots), limits_));
    std::vector<Vector> missed;
    for (const auto& model : models) {
      if (!model) continue;
      Vector& gaps = missed.emplace_back();
      for (const std::string& text : *model) {
        gaps.push_back(ParseInteger(text, -1, kMaxNodes).value_or(kMaxNodes));
      }
    }
    return missed;
  }

  // Sets the certificate, or adds the samples that it has missed.
  absl::Status Confirm(const RegionGraph& graph, RegionOutcome& outcome) {
    Certificate certificate = CertificateOf(graph);
    std::vector<Obligation> obligations;
    bool complete = true;
    for (const CaseList& list : RegionTheory(set_, certificate)) {
      // No sample can be behind a wrong move, so those wait until the end.
      const bool moves = list.name.starts_with("region-moves");
      if (moves && !complete) continue;
      RETURN_IF_ERROR(obligations.emplace_back(list.Whole()).CheckSize());
      ASSIGN_OR_RETURN(const auto model,
                       FindModel(obligations.back().negation, {}, limits_));
      if (!model) continue;
      if (moves) {
        return absl::InternalError(
            "Z3 finds other moves in a region than the rules give; please "
            "report this");
      }
      complete = false;
      ASSIGN_OR_RETURN(const std::vector<Vector> missed, Missed(list));
      for (const Vector& gaps : missed) {
        if (!partition_.Admits(gaps)) {
          return OverLimit("some lie beyond n = ", FormatCount(kMaxNodes));
        }
        partition_.AddSamplesAround(gaps);
      }
    }
    if (complete) {
      outcome.certificate = std::move(certificate);
      outcome.obligations = std::move(obligations);
    }
    return absl::OkStatus();
  }

  const rules::RuleSet& set_;
  const Model model_;
  const Claim claim_;
  const Resources& limits_;
  Budget budget_;
  Partition partition_;
  SampleRuns runs_;
  std::set<Vector> tried_;
  int splits_ = 0;
};

}  // namespace

absl::StatusOr<RegionOutcome> SearchRegions(const rules::RuleSet& set,
                                            const Model& model, Claim claim,
                                            const Resources& limits) {
  RegionOutcome outcome;
  outcome.cut_by = RegionSearch(set, model, claim, limits).Search(outcome);
  if (!IsUndecided(outcome.cut_by)) RETURN_IF_ERROR(outcome.cut_by);
  return outcome;
}

}  // namespace ringsynth::proof
