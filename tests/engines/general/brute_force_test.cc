// Every claim of an answer, against all algorithms on tiny graphs.
#include <bit>
#include <cstdlib>
#include <random>

#include "common/model/graph_text.h"
#include "tests/engines/general/cases.h"
#include "tests/engines/general/oracle.h"
#include "tests/support/support.h"

namespace ringsynth::search::general {
namespace {

using Blames = BruteForce::Blames;

// Sets of starts are bit masks.
class Claims {
 public:
  Claims(const Instance& instance, Blames blames)
      : instance_(instance), brute_force_(instance, blames) {}

  // Returns whether one algorithm serves all the starts.
  bool Check() {
    const Findings all = Ask(Wanted::kAll);
    starts_ = all.starts;
    const bool possible = Serves((1U << starts_.size()) - 1);
    EXPECT_EQ(all.verdict == Solvability::kPossible, possible);
    if (!possible) ExpectMinimalConflict(MaskOf(all.blamed));
    const Findings most = Ask(Wanted::kMost);
    CheckMost(most);
    if (instance_.rings.size() == 1)
      EXPECT_EQ(Ask(Wanted::kSome).verdict, most.verdict);
    return possible;
  }

 private:
  static unsigned MaskOf(const std::vector<int>& indices) {
    unsigned mask = 0;
    for (const int index : indices) mask |= 1U << index;
    return mask;
  }

  Findings Ask(Wanted wanted) const {
    Instance instance = instance_;
    instance.wanted = wanted;
    const absl::StatusOr<Findings> findings = Synthesize(instance);
    EXPECT_EQ(findings.ok() ? findings->cut_by : findings.status(),
              absl::OkStatus());
    return findings.value();
  }

  bool Serves(unsigned mask) {
    if (known_.contains(mask)) return known_[mask];
    std::vector<StartFindings> some;
    for (size_t i = 0; i < starts_.size(); ++i) {
      if ((mask >> i & 1) != 0) some.push_back(starts_[i]);
    }
    return known_[mask] = brute_force_.Serves(some);
  }

  void ExpectMinimalConflict(unsigned mask) {
    EXPECT_FALSE(Serves(mask)) << mask;
    for (unsigned rest = mask; rest != 0; rest &= rest - 1)
      EXPECT_TRUE(Serves(mask & ~(rest & -rest))) << mask;
  }

  void CheckMost(const Findings& most) {
    int served = 0;
    unsigned impossible = 0;
    for (size_t i = 0; i < most.starts.size(); ++i) {
      const StartFindings& start = most.starts[i];
      served += start.outlook == Outlook::kServed;
      if (start.outlook == Outlook::kServed) continue;
      EXPECT_EQ(start.outlook, start.rivals.empty() ? Outlook::kImpossible
                                                    : Outlook::kInConflict);
      if (start.rivals.empty()) impossible |= 1U << i;
      for (const int rival : start.rivals)
        EXPECT_EQ(most.starts[rival].outlook, Outlook::kServed);
      ExpectMinimalConflict(MaskOf(start.rivals) | 1U << i);
    }
    EXPECT_TRUE(most.largest);
    for (unsigned mask = 0; mask < 1U << starts_.size(); ++mask) {
      if (std::popcount(mask) == served + 1 && (mask & impossible) == 0)
        EXPECT_FALSE(Serves(mask)) << mask;
    }
  }

  const Instance& instance_;
  BruteForce brute_force_;
  std::vector<StartFindings> starts_;
  std::map<unsigned, bool> known_;
};

// Each task under each scheduler, with each of the `variants`. A seeded one in
// `thinning` of them runs, or all with RINGSYNTH_TEST_EVERY_MODEL=1.
void CompareWithBruteForce(const std::vector<std::string>& variants,
                           Blames blames, int thinning) {
  if (std::getenv("RINGSYNTH_TEST_EVERY_MODEL") != nullptr) thinning = 1;
  std::mt19937_64 random(variants.size());
  std::array<int, 2> verdicts{};
  for (const char* task :
       {"gather", "explore", "perpetual", "exclusive-perpetual"}) {
    for (const char* scheduler :
         {"fsync", "ssync", "async", "sequential", "round-robin"}) {
      for (const std::string& variant : variants) {
        if (random() % thinning != 0) continue;
        const std::string text =
            absl::StrCat(variant, " --task ", task, " --scheduler ", scheduler);
        SCOPED_TRACE(text);
        const Instance instance = ParseQuestion(text);
        ++verdicts[Claims(instance, blames).Check()];
      }
    }
  }
  EXPECT_THAT(verdicts, testing::Each(testing::Gt(0)));
  std::cout << verdicts[1] << " possible, " << verdicts[0] << " impossible\n";
}

std::vector<std::string> WithEverySensor(
    const std::vector<std::string>& rings) {
  std::vector<std::string> variants;
  for (const std::string& ring : rings) {
    for (const char* multiplicity :
         {"strong", "weak", "local-strong", "local-weak", "none"}) {
      for (const char* sight : {"", " --visibility 1", " --visibility 2"}) {
        for (const char* chirality : {"", " --chirality"}) {
          variants.push_back(absl::StrCat(ring, " --multiplicity ",
                                          multiplicity, sight, chirality));
        }
      }
    }
  }
  return variants;
}

TEST(AllAlgorithms, OfTwoRobots) {
  CompareWithBruteForce(
      WithEverySensor({"-k 2 -n 3 --start all", "-k 2 -n 4 --start all",
                       "-k 2 -n 5", "-k 2 -n 4 --crashes 1"}),
      Blames::kAllAskedFor, 8);
}

TEST(AllAlgorithms, OfThreeRobots) {
  CompareWithBruteForce(
      WithEverySensor({"-k 3 -n 3 --start all", "-k 3 -n 4",
                       "-k 3 -n 4 --crashes 1", "-k 3 -n 3 --crashes 2"}),
      Blames::kThoseOfTheCounterexample, 16);
}

TEST(AllAlgorithms, OfOneRobotWithALight) {
  CompareWithBruteForce({"-k 1 -n 3 --colours 2", "-k 1 -n 3 --colours 3",
                         "-k 1 -n 3 --colours 2 --chirality",
                         "-k 1 -n 4 --colours 3 --chirality"},
                        Blames::kAllAskedFor, 2);
}

// Two robots with lights have too many algorithms for every task.
void CompareWithLights(const char* options) {
  for (const char* scheduler :
       {"fsync", "ssync", "async", "sequential", "round-robin"}) {
    SCOPED_TRACE(scheduler);
    const Instance instance = ParseQuestion(absl::StrCat(
        "-k 2 -n 3 --colours 2 ", options, " --scheduler ", scheduler));
    Claims(instance, Blames::kThoseOfTheCounterexample).Check();
  }
}

TEST(AllAlgorithms, ThatGatherWithLights) {
  CompareWithLights("--start 0,1:ab");
}

TEST(AllAlgorithms, ThatExploreWithLights) {
  CompareWithLights("--start 0,1:ab --task explore");
}

TEST(AllAlgorithms, ThatKeepApartWithLights) {
  CompareWithLights("--task exclusive-perpetual");
}

TEST(AllAlgorithms, ForSeveralRings) {
  CompareWithBruteForce(
      {"-k 2 -n 3..5 --visibility 1", "-k 2 -n 4..6 --visibility 2 --chirality",
       "-k 3 -n 4..5 --visibility 1 --multiplicity weak"},
      Blames::kThoseOfTheCounterexample, 1);
}

// All tower-free starts on the graphs, in seeded models.
void CompareOnGraphs(const std::string& names, int robots, int colours,
                     std::array<int, 2>& verdicts) {
  std::mt19937_64 random(names.size() * robots);
  const std::vector<Graph> graphs = ParseGraphs({names}).value();
  for (int i = 0; i < 20; ++i) {
    Model model{static_cast<Scheduler>(i % 5),
                static_cast<Task>(i % 4),
                {static_cast<Multiplicity>(random() % 5)},
                colours};
    // Three robots that explore with towers or crashes have too many
    // algorithms.
    model.crashes = robots > 1 && random() % 6 == 0 &&
                    (robots == 2 || model.task == Task::kGather);
    model.exclusive =
        (model.task == Task::kExplore || model.task == Task::kPerpetual) &&
        (random() % 2 == 0 || robots == 3);
    if (graphs[0].is_lattice()) {
      model.sensor.visibility =
          static_cast<int>(graphs.size() > 1 ? 1 : random() % 3);
      model.sensor.chirality = random() % 2 == 0;
      model.sensor.opaque = model.sensor.visibility > 1 && random() % 2 == 0;
    }
    SCOPED_TRACE(absl::StrCat(robots, " on ", names, ", ", model.Describe()));
    Instance instance{.robots = robots};
    for (const Graph& graph : graphs) {
      model.graph = graph;
      instance.rings.push_back({graph.nodes(),
                                ListStarts({robots, graph.nodes()}, model,
                                           StartSet::Kind::kTowerFree)
                                    .value(),
                                graph});
    }
    model.graph = graphs[0];
    instance.model = model;
    ++verdicts[Claims(instance, Blames::kThoseOfTheCounterexample).Check()];
  }
}

TEST(AllAlgorithms, OnGraphs) {
  std::array<int, 2> verdicts{};
  for (const char* names :
       {"line:2", "line:4", "line:3..4", "grid:2x2", "torus:3x3", "complete:4",
        "star:4", "edges:0-1,1-2,2-0,2-3"}) {
    CompareOnGraphs(names, 1, 2, verdicts);
    CompareOnGraphs(names, 2, 1, verdicts);
  }
  for (const char* names : {"line:4", "grid:2x2", "complete:4", "star:4"})
    CompareOnGraphs(names, 3, 1, verdicts);
  CompareOnGraphs("grid:2x2..3", 1, 2, verdicts);
  EXPECT_THAT(verdicts, testing::Each(testing::Gt(50)));
}

TEST(AllAlgorithms, OfOpaqueOrExclusiveRobotsOnRings) {
  for (const char* task : {"gather", "explore", "perpetual"}) {
    for (const char* rest : {"-k 2 -n 4 --chirality", "-k 3 -n 4",
                             "-k 3 -n 5 --scheduler ssync"}) {
      for (const bool opaque : {false, true}) {
        Instance instance =
            ParseQuestion(absl::StrCat(rest, " --visibility 2 --task ", task));
        instance.model.sensor.opaque = opaque;
        instance.model.exclusive = !opaque;
        SCOPED_TRACE(absl::StrCat(rest, ", ", instance.model.Describe()));
        Claims(instance, Blames::kThoseOfTheCounterexample).Check();
      }
    }
  }
}

}  // namespace
}  // namespace ringsynth::search::general
