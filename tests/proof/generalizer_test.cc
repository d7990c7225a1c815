#include "server/learn/generalizer.h"

#include "server/engines/exact/class_walk.h"
#include "server/learn/atom.h"
#include "server/learn/rule_text.h"
#include "server/proof/finite.h"
#include "server/rules/claim.h"
#include "server/rules/printer.h"
#include "tests/proof/fixtures.h"

namespace ringsynth::learn {
namespace {

using proof::Rules;
using proof::TestLimits;
using proof::VerifyRing;
using ::testing::HasSubstr;

TEST(Generalizer, LearnsFromTheProversCounterexamples) {
  // The rings of three and four nodes do not show enough.
  std::vector<int> refuted_on;
  const Generalization learned =
      Generalize(3, Scheduler::kSsync, TestLimits(),
                 {.solved_classes = 1,
                  .report =
                      [&](const Round& round) {
                        if (round.refuted_on)
                          refuted_on.push_back(*round.refuted_on);
                      }})
          .value();
  EXPECT_EQ(learned.verdict, proof::Verdict::kHolds) << learned.cut_by;
  EXPECT_EQ(learned.last_checked_nodes, 3);
  EXPECT_THAT(refuted_on, ::testing::Contains(::testing::Gt(3)));
  EXPECT_EQ(VerifyRing(Rules(learned.text), Scheduler::kSsync, 40, 10'000, {})
                ->costs->optimal,
            true);
}

TEST(Generalizer, WhenStoppedClaimsOnlyTheRingsThatItChecked) {
  int rounds = 0;
  proof::Resources limits = TestLimits();
  limits.stop = [&] { return rounds > 1; };
  const Generalization learned =
      Generalize(5, Scheduler::kSsync, limits,
                 {.solved_classes = 2'000,
                  .first_lessons = 50,
                  .report = [&](const Round&) { ++rounds; }})
          .value();
  EXPECT_EQ(learned.verdict, proof::Verdict::kUndecided);
  EXPECT_TRUE(absl::IsCancelled(learned.cut_by));
  EXPECT_THAT(learned.text, HasSubstr("NOT proved"));

  const rules::RuleSet set = Rules(learned.text);
  const int last = learned.last_checked_nodes;
  for (int nodes = kMinNodes; nodes <= last; ++nodes) {
    EXPECT_TRUE(rules::ClaimsRing(set, {5, nodes}));
    EXPECT_EQ(
        VerifyRing(set, Scheduler::kSsync, nodes, 10'000, {})->costs->optimal,
        true);
  }
  EXPECT_FALSE(rules::ClaimsRing(set, {5, last + 1}));
}

TEST(TowerFree, AddsARingForEachCounterexample) {
  std::vector<int> refuted_on;
  const Generalization learned =
      Generalize(3, Scheduler::kAsync, TestLimits(),
                 {.tower_free = true,
                  .fitted_classes = 1,
                  .merging_work = 100'000,
                  .report =
                      [&](const Round& round) {
                        if (round.refuted_on)
                          refuted_on.push_back(*round.refuted_on);
                      }})
          .value();
  EXPECT_EQ(learned.verdict, proof::Verdict::kHolds) << learned.cut_by;
  EXPECT_THAT(refuted_on, ::testing::Contains(::testing::Gt(4)));
  EXPECT_EQ(VerifyRing(Rules(learned.text), Scheduler::kAsync, 101, 100'000, {})
                ->verdict,
            proof::Verdict::kHolds);
}

TEST(TowerFree, WhenStoppedClaimsOnlyTheRingsThatItChecked) {
  int refuted_on = 0;
  proof::Resources limits = TestLimits();
  limits.stop = [&] { return refuted_on > 10; };
  const Generalization learned =
      Generalize(4, Scheduler::kAsync, limits,
                 {.tower_free = true,
                  .fitted_classes = 1,
                  .report =
                      [&](const Round& round) {
                        refuted_on = round.refuted_on.value_or(0);
                      }})
          .value();
  EXPECT_EQ(learned.verdict, proof::Verdict::kUndecided);
  EXPECT_THAT(learned.text, HasSubstr("NOT proved"));
  EXPECT_EQ(learned.last_checked_nodes, refuted_on - 1);

  const rules::RuleSet set = Rules(learned.text);
  for (int nodes = 5; nodes <= refuted_on; ++nodes) {
    const bool claimed =
        nodes < refuted_on && nodes != 5 && nodes != 7 && nodes != 9;
    EXPECT_EQ(rules::ClaimsRing(set, {4, nodes}), claimed) << nodes;
    EXPECT_EQ(VerifyRing(set, Scheduler::kAsync, nodes, 10'000, {})->verdict,
              claimed ? proof::Verdict::kHolds : proof::Verdict::kFails)
        << nodes;
  }
}

TEST(TowerFree, StartLinesLeaveOutWhatSymmetryLoses) {
  for (int robots = 3; robots <= kMaxGeneralizeRobots; ++robots) {
    const rules::RuleSet set = Rules(
        absl::StrCat("robots ", robots, "\n", TowerFreeStartLines(robots)));
    for (const int nodes : {12, 14, 15}) {
      ForEachClass({robots, nodes}, [&](const ConfigClass& of) {
        EXPECT_EQ(
            rules::ClaimsStart(set, {robots, nodes}, {of.rep().Gaps()}),
            of.rep().tower_count() == robots && !LostBySymmetry(of.symmetry()));
        return true;
      });
    }
  }
}

TEST(RegionSearch, JudgesMutantsAsTheVerifierDoes) {
  constexpr Ring kRing{4, 11};
  const Limits limits;
  Teacher teacher(Scheduler::kAsync, limits);
  ASSERT_TRUE(teacher.SolveRing(kRing).ok());
  Budget budget(limits);
  RegionSearch search(kRing.robots, /*depth=*/2, budget);
  ASSERT_TRUE(search.AddRing(kRing, teacher).ok());
  const Fit found = search.Find().value().value();
  const Regions& regions = search.regions();

  std::mt19937_64 random(1);
  int bounded = 0;
  constexpr int kMutants = 40;
  for (int mutant = 0; mutant < kMutants; ++mutant) {
    Bits moving = found.moving;
    const auto added = static_cast<RegionId>(random() % regions.size());
    moving.Remove(random() % regions.size());
    moving.Remove(regions[added].reverse);
    moving.Add(added);
    std::vector<Cube> cubes;
    moving.ForEach([&](size_t id) {
      cubes.push_back(regions[static_cast<RegionId>(id)].cube);
    });
    const check::Report report =
        VerifyRing(Rules("robots 4\n" + TowerFreeStartLines(4) +
                         RuleLines(regions, cubes, found.at_rest)),
                   Scheduler::kAsync, kRing.nodes, 10'000, {})
            .value();
    const std::optional<Fit> fit = search.Check(moving);
    EXPECT_EQ(fit ? std::optional(fit->cost) : std::nullopt,
              report.costs ? report.costs->worst.moves : std::nullopt)
        << mutant;
    bounded += fit.has_value();
  }
  EXPECT_GT(bounded, 0);
  EXPECT_LT(bounded, kMutants);
}

TEST(Atoms, MeanTheSameOnceSpelled) {
  std::mt19937_64 random(1);
  const std::vector<Atom> atoms = Atoms(Vocabulary::kRich, 5, 4);
  for (int trial = 0; trial < 1000; ++trial) {
    std::vector<int> gaps(4);
    for (int& gap : gaps) gap = static_cast<int>(random() % 3) - 1;
    // Mostly true ones, and mostly the short equalities that patterns take up.
    Guard guard;
    while (guard.size() < 4) {
      const Atom& atom = atoms[random() % (1 + random() % atoms.size())];
      if (atom.Holds(gaps) || random() % 8 == 0) guard.push_back(atom);
    }
    const std::string text = rules::Print(Spell(guard, 4));
    EXPECT_EQ(
        Rules("robots 5\n" + text).rules[0].Matches({5, 9}, gaps),
        std::ranges::all_of(guard, [&](auto& a) { return a.Holds(gaps); }))
        << text;
  }
}

}  // namespace
}  // namespace ringsynth::learn
