#include "server/learn/generalizer.h"

#include "server/learn/atom.h"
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
