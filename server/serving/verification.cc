#include "server/serving/verification.h"

#include "common/base/advice.h"
#include "common/base/in_order.h"
#include "common/model/readings.h"
#include "server/check/promela.h"
#include "server/rules/claim.h"

namespace ringsynth {
namespace {

// More would crowd the queues for solves and searches.
constexpr int kMostThreads = 8;

absl::Status NoRings(const rules::AlgorithmFile& file, const Problem& problem) {
  const Graph& graph = problem.model.graph;
  if (graph.is_ring()) {
    return Advised(
        BadInput("the file's nodes line leaves out every ring asked for"),
        {.before = "; to check them anyway, name the starts, as in ",
         .options = {"--start", "tower-free"}});
  }
  const rules::GraphClaim any_size{graph.kind()};
  return BadInput(
      "the file's graph and nodes lines leave out every graph asked for; to "
      "check them anyway, ",
      file.claim()->header.graphs == any_size
          ? "remove its nodes line"
          : absl::StrCat("change its graph line to \"graph ",
                         graph.is_lattice() ? std::string(Name(graph.kind()))
                                            : graph.Name(),
                         "\""));
}

// Names the cause, if a start line of the file does not fit the graph.
absl::Status NoStartsOn(const Problem& problem, const rules::RuleSet& claim) {
  const Graph& graph = problem.model.graph;
  absl::Status none = check::NoStarts();
  if (claim.header.formations.empty()) return none;
  const rules::Formation& line = claim.header.formations[0];
  const absl::Status fits =
      NamedPlacement{line.nodes}.On(problem.ring, graph).status();
  return Because(
      Reason::kNoStart,
      BadInput(none.message(), ": no start line of the file gives a start on ",
               graph.Describe(),
               line.graph.value_or(graph) != graph
                   ? "; the first is only for " + line.graph->Describe()
               : line.nodes.empty() || fits.ok()
                   ? ""
                   : absl::StrCat("; in the first, ", fits.message())));
}

// True, but of no question that anyone would ask.
absl::Status OnlyGathered(const VerifiedRings& all) {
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
bool WasHeldBack(const VerifiedRings& ring) {
  const check::Report& report = ring.report;
  return absl::IsResourceExhausted(report.cut_by) ||
         (ring.problem.model.in_paper() && report.costs &&
          !report.costs->optimal);
}

// Notes what an algorithm answers, by the least reading of each observation.
class Recorder final : public Algorithm {
 public:
  Recorder(const Algorithm& algorithm, const Model& model,
           std::map<Observation, Action>& actions)
      : algorithm_(algorithm), model_(model), actions_(actions) {}

  absl::StatusOr<Ruling> Decide(const Observation& seen) const override {
    ASSIGN_OR_RETURN(const Ruling ruling, algorithm_.Decide(seen));
    const auto [move, light] = ruling.action;
    const Readings readings(model_, seen);
    actions_[readings.least()] = {readings.ToLeast(move), light};
    return Ruling{ruling.action};
  }

 private:
  const Algorithm& algorithm_;
  const Model& model_;
  std::map<Observation, Action>& actions_;
};

}  // namespace

bool Verification::Skips(const Problem& problem) const {
  return question_.file &&
         !question_.file->ClaimsRing(problem.ring, problem.model.graph) &&
         (!starts_.named() || starts_.only_claimed);
}

absl::StatusOr<std::optional<VerifiedRings>> Verification::OnRing(
    const Problem& problem, const Limits& limits) const {
  VerifiedRings verified{problem, problem.ring.nodes, problem.Graphs()};
  verified.outside_nodes_line =
      question_.file &&
      !question_.file->ClaimsRing(problem.ring, problem.model.graph);
  AlgorithmOnRing ring(sources_, question_, problem, /*may_solve=*/true,
                       limits);
  verified.report.cut_by = ring.Prepare();
  if (IsUndecided(verified.report.cut_by)) return verified;
  RETURN_IF_ERROR(verified.report.cut_by);

  ChosenStarts chosen = ring.Starts(starts_);
  const auto starts = [&](check::StartVisitor visit) {
    return chosen.ForEach(/*costs=*/true, visit);
  };
  absl::StatusOr<check::Report> report =
      check::Verify(problem, ring.algorithm(), starts, limits);
  if (ReasonOf(report.status()) == Reason::kNoStart) return std::nullopt;
  ASSIGN_OR_RETURN(verified.report, std::move(report));
  verified.engine = ring.strategy().key().engine;
  verified.strategy_id = ring.strategy().id();
  verified.shortfall = ring.strategy().shortfall();
  verified.coverage = chosen.coverage();
  verified.only_gathered = chosen.only_gathered();
  if (!verified.report.cut_by.ok()) verified.coverage.left_out.clear();
  return verified;
}

absl::StatusOr<VerifiedRings> Verification::OnRings(
    absl::Span<const Problem> asked,
    absl::FunctionRef<bool(const VerifiedRings&)> each) const {
  const Problem& first = asked[0];
  std::vector<const Problem*> rings;
  for (const Problem& next : asked) {
    if (!Skips(next)) rings.push_back(&next);
  }
  if (rings.empty()) return NoRings(*question_.file, first);

  std::optional<VerifiedRings> all;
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
      return OnRing(*rings[from + i], share);
    };
    const auto take = [&](int /*i*/,
                          absl::StatusOr<std::optional<VerifiedRings>> ring) {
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
  if (!all && question_.file && question_.file->claim() && !starts_.named())
    return NoStartsOn(*rings[0], *question_.file->claim());
  if (!all) return check::NoStarts();
  if (all->only_gathered &&
      all->report.verdict == check::Report::Verdict::kHolds &&
      first.model.task == Task::kGather && first.ring.robots > 1 &&
      starts_.listed.empty()) {
    return OnlyGathered(*all);
  }
  all->empty_rings = empty;
  const Problem* const last =
      all->report.cut_by.ok() ? &asked.back() : rings[done - 1];
  all->skipped_rings = static_cast<int>(last + 1 - asked.data()) - done;
  return *std::move(all);
}

absl::StatusOr<std::vector<ObservationRule>> Verification::Tabulate(
    const Problem& problem) const {
  if (Skips(problem)) return NoRings(*question_.file, problem);
  AlgorithmOnRing ring(sources_, question_, problem, /*may_solve=*/true,
                       limits_);
  RETURN_IF_ERROR(ring.Prepare());
  std::map<Observation, Action> actions;
  const Recorder recorder(ring.algorithm(), problem.model, actions);
  const auto starts = [&](check::StartVisitor visit) {
    return ring.Starts(starts_).ForEach(/*costs=*/false, visit);
  };
  ASSIGN_OR_RETURN(const check::Report report,
                   check::Verify(problem, recorder, starts, limits_));
  RETURN_IF_ERROR(report.cut_by);
  std::vector<ObservationRule> rules;
  rules.reserve(actions.size());
  for (const auto& [seen, action] : actions) rules.push_back({seen, action});
  return rules;
}

absl::StatusOr<std::string> Verification::ToPromela(
    const Problem& problem,
    absl::FunctionRef<void(const ServedStrategy&)> made) const {
  if (Skips(problem)) return NoRings(*question_.file, problem);
  const Limits limits{.states = check::kMaxPromelaNumbers,
                      .stop = limits_.stop};
  AlgorithmOnRing ring(sources_, question_, problem, /*may_solve=*/true,
                       limits);
  RETURN_IF_ERROR(ring.Prepare());
  made(ring.strategy());
  const auto starts = [&](check::StartVisitor visit) {
    return ring.Starts(starts_).ForEach(/*costs=*/false, visit);
  };
  // Rules that count more than the robots do go as a table of what these see.
  const rules::RuleSet* const set =
      question_.file ? question_.file->rules() : nullptr;
  if (set != nullptr && set->header.model.sensor.multiplicity ==
                            problem.model.sensor.multiplicity) {
    return check::ToPromela(problem, *set, starts);
  }
  return check::ToPromela(problem, ring.algorithm(), starts, limits.stop);
}

}  // namespace ringsynth
