#include <cstdlib>
#include <iostream>
#include <map>

#include "absl/strings/str_join.h"
#include "server/check/replay.h"
#include "server/proof/finite.h"
#include "server/proof/prover.h"
#include "server/proof/region_search.h"
#include "server/rules/claim.h"
#include "server/rules/printer.h"
#include "server/rules/rule_algorithm.h"
#include "tests/proof/fixtures.h"

namespace ringsynth::proof {
namespace {

// With no comment, and no help for the prover.
rules::RuleSet Unranked(const std::string& text) {
  rules::RuleSet set = Rules(text);
  set.header.ranks.clear();
  return set;
}

TEST(Regions, TakeThePlaceOfRankLines) {
  for (const auto& [name, scheduler] : std::map<std::string, Scheduler>{
           {"four-robots-fsync", Scheduler::kFsync},
           {"four-robots-ssync", Scheduler::kSsync},
           {"two-robots", Scheduler::kFsync}}) {
    const Proof proof =
        Prove(Unranked(Example(name)), scheduler, TestLimits()).value();
    EXPECT_EQ(proof.verdict, Verdict::kHolds) << name << proof.regions;
    EXPECT_TRUE(proof.certificate.has_value()) << name;
  }
}

TEST(Regions, KeepWhatLiteralsSayThroughShiftsAndReadings) {
  std::mt19937_64 random(1);
  const auto small = [&](int robots) {
    Vector vector(robots);
    for (int64_t& item : vector) item = static_cast<int64_t>(random() % 9) - 4;
    return vector;
  };
  for (int round = 0; round < 5'000; ++round) {
    const int robots = 1 + round % 6;
    const Vector form = small(robots);
    const Vector gaps = small(robots);
    const Vector shift = small(robots);
    const int64_t value = small(1)[0];
    const int64_t modulus = 2 + round % 5;
    const Reading reading{static_cast<int>(random() % 12) % (2 * robots)};
    const Vector next = reading.Of(Plus(gaps, shift));
    ASSERT_EQ(reading.Undo(next), Plus(gaps, shift));
    const int64_t sum = Dot(form, next);
    ASSERT_EQ(Literal::AtMost(form, value).Before(shift, reading).Holds(gaps),
              sum <= value);
    ASSERT_EQ(Literal::Congruent(form, modulus, value)
                  .Negated()
                  .Before(shift, reading)
                  .Holds(gaps),
              (sum - value) % modulus != 0);
  }
}

struct Variant {
  std::string text;
  Scheduler scheduler;
  int late_ring = 0;  // If not 0, it differs from a sound file only there.
};

class Mutator {
 public:
  explicit Mutator(int seed) : random_(seed) {}

  Variant Of(const std::string& text, Scheduler scheduler) {
    rules::RuleSet set = Unranked(text);
    const int kind = Below(4);
    if (kind == 0) return {WithSwap(rules::Print(set)), scheduler};
    // Kind 1 overrides a view of a small ring, and 2 one of a large ring. Kind
    // 3 changes one rule on one large ring.
    int nodes = kind == 1 ? 5 + Below(14) : 101 + Below(20);
    while (!rules::ClaimsRing(set, {set.header.robots, nodes})) ++nodes;
    const rules::Rule& model = set.rules[Below(set.rules.size())];
    const std::string shape =
        kind == 3 ? absl::StrCat(rules::PrintShape(model),
                                 model.guard ? " and" : " if", " n = ", nodes)
                  : ViewLike(model, set.header.robots, nodes);
    const char* const moves[] = {"stay", "forward", "backward"};
    const std::string line = absl::StrCat(shape, " -> ", moves[Below(3)], "\n");
    std::string printed = rules::Print(set);
    printed.insert(printed.find(rules::Print(set.rules[0])), line);
    return {printed, scheduler, kind == 1 ? 0 : nodes};
  }

 private:
  int Below(size_t bound) { return static_cast<int>(random_() % bound); }

  std::string WithSwap(std::string text) {
    constexpr const char* kSwaps[][2] = {
        {" < ", " <= "},      {" <= ", " < "},         {" < ", " + 1 < "},
        {" <= ", " <= 2 + "}, {"forward", "backward"}, {"forward", "stay"},
        {" and ", " or "},    {" = 0", " = 1"},        {" < ", " % 23 < "}};
    for (;;) {
      const auto [from, to] = kSwaps[Below(std::size(kSwaps))];
      const size_t at = text.find(from, Below(text.size()));
      if (at != std::string::npos)
        return text.replace(at, std::strlen(from), to);
    }
  }

  // One view of that ring, with the nodes of `model` if it has any.
  std::string ViewLike(rules::Rule model, int robots, int nodes) {
    if (model.nodes.empty()) model.pattern.resize(robots);
    int left = nodes - static_cast<int>(model.pattern.size());
    for (rules::PatternItem& item : model.pattern) {
      const int gap = &item == &model.pattern.back() ? left
                      : Below(2) == 0 ? Below(std::min(left + 1, 3))
                                      : Below(left + 1);
      item = {.equals = rules::Expr{rules::Expr::Kind::kNumber, gap}};
      left -= gap;
    }
    model.guard.reset();
    return rules::PrintShape(model);
  }

  std::mt19937_64 random_;
};

Variant MutantFor(int seed) {
  using enum Scheduler;
  Mutator mutator(seed);
  if (seed % 50 == 49) {
    return mutator.Of(ReadWhole(SourcePath("tests/data/four-robots-176.rules")),
                      kAsync);
  }
  const auto any = static_cast<Scheduler>(seed % 3);
  switch (seed % 5) {
    case 0:
      return mutator.Of(Example("four-robots-fsync"), kFsync);
    case 1:
      return mutator.Of(Example("four-robots-ssync"), kSsync);
    case 2:
      return mutator.Of(Example("three-robots-local-weak"), any);
    case 3:
      return mutator.Of(Example("paper") + "start tower-free", any);
    default:
      return mutator.Of(Example("paper"), kAsync);
  }
}

// Whether verify fails the file on that ring, or finds a rule unclear there.
bool Rejects(const rules::RuleSet& set, Scheduler scheduler, int nodes) {
  if (!rules::ClaimsRing(set, {set.header.robots, nodes})) return false;
  const auto report = VerifyRing(set, scheduler, nodes, kUnlimited, {});
  if (report.status() == check::NoStarts()) return false;
  EXPECT_TRUE(!report.ok() || report->verdict != Verdict::kUndecided);
  return !report.ok() || report->verdict == Verdict::kFails;
}

// RINGSYNTH_TEST_MUTANTS=500 makes a campaign of it.
TEST(Regions, NeverProveAMutantThatTheVerifierRejects) {
  const char* const count = std::getenv("RINGSYNTH_TEST_MUTANTS");
  std::map<std::string, int> tally;
  const auto report = [&](int mutants) {
    std::cout << mutants << " mutants: "
              << absl::StrJoin(tally, ", ", absl::PairFormatter(" ")) << "\n";
  };
  const int mutants = count ? std::stoi(count) : 10;
  for (int seed = 0; seed < mutants; ++seed) {
    if (seed > 0 && seed % 25 == 0) report(seed);
    const auto [text, scheduler, late_ring] = MutantFor(seed);
    SCOPED_TRACE(absl::StrCat("seed ", seed, "\n", text.substr(0, 2'000)));
    const rules::RuleSet set = Rules(text);
    bool wrong = late_ring > 0 && Rejects(set, scheduler, late_ring);
    tally["wrong only on one large ring"] += wrong;
    for (int nodes = kMinNodes; nodes <= 26 && !wrong && late_ring == 0;
         ++nodes)
      wrong = Rejects(set, scheduler, nodes);
    tally["wrong"] += wrong;

    const absl::StatusOr<Proof> proof = Prove(set, scheduler, TestLimits());
    if (!proof.ok()) {
      ASSERT_THAT(proof, IsBadInput("names no direction"));
      ++tally["refused"];
      continue;
    }
    EXPECT_FALSE(wrong && proof->verdict == Verdict::kHolds);
    if (proof->verdict == Verdict::kUndecided) {
      ++tally[wrong ? "undecided and wrong" : "undecided"];
      std::cout << "seed " << seed << ": " << proof->regions.message() << "\n";
      continue;
    }
    if (proof->verdict == Verdict::kHolds) {
      ++tally[proof->certificate ? "holds by regions" : "holds directly"];
      continue;
    }
    ++tally["fails"];
    const ringsynth::Run& run = *proof->counterexample;
    EXPECT_EQ(check::Replay(run, rules::RuleAlgorithm(set, run.ring)),
              absl::OkStatus());
    // Prove finds most faults before it comes to regions, so ask those too.
    const auto regions =
        SearchRegions(set, run.model, Claim::kGathers, TestLimits());
    EXPECT_FALSE(regions.ok() && regions->certificate);
    tally["refuted by regions alone"] +=
        regions.ok() && regions->counterexample;
  }
  report(mutants);
  EXPECT_GE(tally["holds by regions"], 1);
  EXPECT_GE(tally["refuted by regions alone"], 2);
  EXPECT_GE(tally["wrong only on one large ring"], 1);
}

}  // namespace
}  // namespace ringsynth::proof
