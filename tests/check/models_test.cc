// The verifier and the simulations against the plain model, in every model.
#include <cstdlib>
#include <map>

#include "absl/strings/numbers.h"
#include "common/model/names.h"
#include "server/check/counterexample.h"
#include "server/explain/play.h"
#include "tests/check/plain_verifier.h"
#include "tests/check/specimen.h"
#include "tests/support/support.h"

namespace ringsynth::check {
namespace {

constexpr int kMostPlainStates = 5000;

// How often each thing was met.
class Tally {
 public:
  void Add(const auto&... words) { ++counts_[absl::StrCat(words...)]; }
  int Of(const auto&... words) { return counts_[absl::StrCat(words...)]; }

  void Print() const {
    for (const auto& [what, count] : counts_) {
      std::cout << what << ": " << count << "\n";
    }
  }

 private:
  std::map<std::string, int> counts_;
};

std::vector<std::string> OptionsOf(const Model& model) {
  return {std::string(Name(model.scheduler)),
          std::string(Name(model.sensor.multiplicity)),
          absl::StrCat("visibility ", model.sensor.visibility),
          model.sensor.chirality ? "chirality" : "no chirality",
          absl::StrCat("colours ", model.colours),
          model.crashes > 0 ? "crashes" : "no crashes",
          model.sensor.opaque ? "opaque" : "transparent",
          model.exclusive ? "exclusive" : "sharing",
          std::string(Name(model.graph.kind()))};
}

// One start of one algorithm, as the plain verifier sees it.
struct PlainAnswer {
  std::set<Run::Violation::Kind> violations;
  Worst worst = {std::nullopt, std::nullopt};
};

PlainAnswer AnswerOf(const PlainVerifier& plain, const Model& model,
                     int start) {
  PlainAnswer answer = {plain.Violations(start)};
  if (!answer.violations.empty() || IsPerpetual(model.task)) return answer;
  answer.worst.moves = plain.WorstMoves(start);
  if (model.scheduler == Scheduler::kFsync) {
    answer.worst.rounds = plain.WorstRounds(start);
  }
  return answer;
}

void ExpectCosts(const Model& model, const Worst& ours, const Worst& plain) {
  EXPECT_EQ(ours.moves, plain.moves);
  if (model.scheduler == Scheduler::kFsync) {
    EXPECT_EQ(ours.rounds, plain.rounds);
  }
}

// Play() fails unless the replay accepts its run.
void ExpectPlay(const Run& start, const Algorithm& algorithm,
                std::optional<uint64_t> seed, const PlainAnswer& plain,
                Tally& tally) {
  const auto played = explain::Play(start, algorithm, seed, 40, {});
  ASSERT_EQ(played.status(), absl::OkStatus());
  const Run& run = played->run;
  EXPECT_EQ(run.start, start.start);
  tally.Add(seed ? "random" : "worst", " ending ",
            static_cast<int>(run.ending));
  if (run.violation) {
    EXPECT_THAT(plain.violations, testing::Contains(run.violation->kind));
  }
  EXPECT_LE(played->spent, plain.worst.moves.value_or(kUnlimited));
  if (seed) return;
  EXPECT_EQ(played->holds, plain.violations.empty());
  EXPECT_EQ(played->cost, plain.worst.moves);
  if (run.ending == Run::Ending::kTruncated) return;
  EXPECT_EQ(run.violation.has_value(), !plain.violations.empty());
  EXPECT_EQ(played->spent, plain.worst.moves.value_or(played->spent));
}

void ExpectStart(StateGraph& graph, const Start& start,
                 const PlainAnswer& plain, Tally& tally) {
  const Model& model = graph.stepper().model();
  const Id id = graph.Explore(start.configuration, start.lights).value();
  ASSERT_EQ(graph.Fails(id), !plain.violations.empty());
  if (graph.Fails(id)) {
    const absl::StatusOr<Run> run = FindCounterexample(graph, {id});
    ASSERT_EQ(run.status(), absl::OkStatus());
    EXPECT_THAT(plain.violations, testing::Contains(run->violation->kind));
    tally.Add("violation ", static_cast<int>(run->violation->kind));
  } else {
    ExpectCosts(model, graph.WorstFrom(id), plain.worst);
    if (graph.FateOf(id) == Fate::kHoldsUnbounded) tally.Add("unbounded");
  }
  const Run run = Run::From(graph.stepper().ring(), model,
                            start.configuration.Positions(), start.lights);
  const Algorithm& algorithm = graph.stepper().algorithm();
  ExpectPlay(run, algorithm, std::nullopt, plain, tally);
  ExpectPlay(run, algorithm, tally.Of("algorithms"), plain, tally);
}

void ExpectAgreement(const Specimen& specimen, Tally& tally) {
  const Problem problem = specimen.problem();
  const Model& model = problem.model;
  const std::vector<Placement>& starts = specimen.starts();
  SCOPED_TRACE(model.Describe());
  SCOPED_TRACE(model.graph.Name());
  const std::optional<PlainGraph> states = PlainGraph::Of(
      problem.ring, model, specimen.algorithm(), starts, kMostPlainStates);
  if (!states) {
    tally.Add("too large");
    return;
  }
  const PlainVerifier plain(*states);
  StateGraph graph(problem.ring, model, specimen.algorithm(), {});
  int failing = 0;
  Worst worst;
  for (int i = 0; i < starts.size(); ++i) {
    SCOPED_TRACE(starts[i].Text());
    const PlainAnswer answer = AnswerOf(plain, model, i);
    ExpectStart(graph, StartAt(problem.ring, starts[i]), answer, tally);
    failing += !answer.violations.empty();
    worst = Max(worst, answer.worst);
  }

  const Report report =
      VerifyFrom(problem, specimen.algorithm(), starts).value();
  EXPECT_EQ(report.verdict,
            failing > 0 ? Report::Verdict::kFails : Report::Verdict::kHolds);
  EXPECT_EQ(report.starts, starts.size());
  EXPECT_EQ(report.failing_starts, failing);
  EXPECT_EQ(report.costs.has_value(), failing == 0 && !IsPerpetual(model.task));
  if (report.costs) ExpectCosts(model, report.costs->worst, worst);

  tally.Add("algorithms");
  const char* const verdict = failing > 0 ? " fails" : " holds";
  tally.Add(Name(model.task), verdict);
  if (model.crashes > 1) tally.Add("several crashes", verdict);
  // A lone robot tells little about a scheduler or a sensor.
  if (problem.ring.robots == 1) return;
  for (const std::string& option : OptionsOf(model)) {
    tally.Add(Name(model.task), verdict, " with ", option);
    tally.Add(option, verdict);
  }
}

void ExpectEveryOption(Task task, absl::string_view verdict, Tally& tally) {
  EXPECT_GE(tally.Of(Name(task), verdict), 150) << Name(task) << verdict;
  for (const absl::string_view option :
       {"fsync",        "ssync",        "async",        "sequential",
        "round-robin",  "strong",       "weak",         "local-strong",
        "local-weak",   "none",         "visibility 0", "visibility 1",
        "visibility 2", "visibility 4", "chirality",    "no chirality",
        "colours 1",    "colours 2",    "colours 3",    "crashes",
        "no crashes"}) {
    // A robot that has crashed visits no more nodes.
    const bool hopeless = task == Task::kExclusivePerpetual &&
                          verdict == " holds" && option == "crashes";
    EXPECT_EQ(tally.Of(Name(task), verdict, " with ", option) == 0, hopeless)
        << Name(task) << verdict << " with " << option;
  }
}

// RINGSYNTH_TEST_SEEDS=12000 makes a test a campaign, which prints what it met.
std::optional<int> CampaignSeeds() {
  const char* const text =
      std::getenv("RINGSYNTH_TEST_SEEDS");  // NOLINT(concurrency-mt-unsafe)
  if (text == nullptr) return std::nullopt;
  int seeds = 0;
  EXPECT_TRUE(absl::SimpleAtoi(text, &seeds));
  return seeds;
}

TEST(EveryModel, AgreesWithThePlainVerifier) {
  const int seeds = CampaignSeeds().value_or(1200);
  Tally tally;
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Specimen specimen(seed);
    const bool bred = specimen.Breed(80);
    ExpectAgreement(specimen, tally);
    if (!bred) continue;
    // Its neighbours hold or fail narrowly.
    for (int i = 0; i < 2; ++i) {
      specimen.AddStart();
      specimen.Breed(30);
      ExpectAgreement(specimen, tally);
      specimen.Mutate();
      ExpectAgreement(specimen, tally);
      specimen.ChangeAdversary();
      ExpectAgreement(specimen, tally);
    }
  }
  if (CampaignSeeds()) tally.Print();
  ASSERT_FALSE(HasFailure());

  EXPECT_GE(tally.Of("algorithms"), 3000);
  EXPECT_LT(tally.Of("too large"), tally.Of("algorithms") / 10);
  EXPECT_GE(tally.Of("unbounded"), 5);
  EXPECT_GE(tally.Of("several crashes holds"), 5);
  for (int task = 0; task < 4; ++task) {
    ExpectEveryOption(static_cast<Task>(task), " holds", tally);
    ExpectEveryOption(static_cast<Task>(task), " fails", tally);
  }
  for (int kind = 0; kind < 6; ++kind) {
    EXPECT_GE(tally.Of("violation ", kind), 5) << kind;
    EXPECT_GE(tally.Of("worst ending ", kind), 10) << kind;
    if (kind == static_cast<int>(ringsynth::Run::Ending::kLoop)) continue;
    EXPECT_GE(tally.Of("random ending ", kind), 10) << kind;
  }
}

TEST(EveryGraph, AgreesWithThePlainVerifier) {
  const int seeds = CampaignSeeds().value_or(600);
  Tally tally;
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Specimen specimen(seed, Specimen::Range::kGraphs);
    for (int starts = 1; starts <= 2; ++starts) {
      const bool bred = specimen.Breed(15);
      ExpectAgreement(specimen, tally);
      const Solvability found = specimen.Synthesize();
      tally.Add("search: ", Name(found));
      EXPECT_FALSE(bred && found == Solvability::kImpossible);
      if (found != Solvability::kPossible) break;
      ExpectAgreement(specimen, tally);
      specimen.Mutate();
      ExpectAgreement(specimen, tally);
      if (starts == 1) {
        specimen.AddStart();
      } else {
        specimen.ChangeAdversary();
        ExpectAgreement(specimen, tally);
      }
    }
  }
  if (CampaignSeeds()) tally.Print();
  ASSERT_FALSE(HasFailure());

  EXPECT_GE(tally.Of("algorithms"), 1500);
  EXPECT_LT(tally.Of("too large"), tally.Of("algorithms") / 10);
  for (const char* part :
       {"gather",       "explore",      "perpetual", "exclusive-perpetual",
        "ring",         "line",         "grid",      "torus",
        "graph",        "fsync",        "ssync",     "async",
        "sequential",   "round-robin",  "strong",    "weak",
        "local-strong", "local-weak",   "none",      "visibility 0",
        "visibility 1", "visibility 2", "chirality", "opaque",
        "exclusive",    "colours 2",    "crashes"}) {
    EXPECT_GE(tally.Of(part, " holds"), 10) << part;
    EXPECT_GE(tally.Of(part, " fails"), 10) << part;
  }
  for (int kind = 0; kind < 6; ++kind)
    EXPECT_GE(tally.Of("violation ", kind), 5) << kind;
}

}  // namespace
}  // namespace ringsynth::check
