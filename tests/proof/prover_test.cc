#include "server/proof/prover.h"

#include <map>

#include "absl/strings/str_replace.h"
#include "common/model/classes.h"
#include "server/check/replay.h"
#include "server/proof/finite.h"
#include "server/rules/printer.h"
#include "server/rules/rule_algorithm.h"
#include "tests/proof/fixtures.h"

namespace ringsynth::proof {
namespace {

using ::testing::ElementsAre;

// The paper's algorithm under more lines, which so take precedence.
std::string PaperWith(const std::string& lines) {
  return absl::StrReplaceAll(Example("paper"),
                             {{"robots 3\n", "robots 3\n" + lines + "\n"}});
}

absl::StatusOr<Proof> TryProof(const std::string& text,
                               Scheduler scheduler = Scheduler::kFsync) {
  return Prove(Rules(text), scheduler, TestLimits());
}

Attempt AttemptAt(const Proof& proof, absl::string_view name) {
  for (const Attempt& attempt : proof.attempts) {
    if (attempt.obligation.name == name) return attempt;
  }
  return {};
}

// The ring of a counterexample that replays, or 0.
int FailingRing(const std::string& text, absl::string_view obligation) {
  const Proof proof = TryProof(text).value();
  if (proof.verdict != Verdict::kFails) return 0;
  const ringsynth::Run& run = *proof.counterexample;
  EXPECT_EQ(check::Replay(run, rules::RuleAlgorithm(Rules(text), run.ring)),
            absl::OkStatus());
  EXPECT_EQ(proof.obstacle()->obligation.name, obligation);
  return run.ring.nodes;
}

TEST(Prover, FindsTheFirstRingOfEachKindOfFault) {
  EXPECT_EQ(FailingRing(PaperWith("(a) if n > 300 -> either"), "stays"), 301);
  EXPECT_EQ(FailingRing(PaperWith("(50, -1, 70) -> stay"), "not-stuck"), 122);
  EXPECT_EQ(FailingRing(PaperWith("(41, 40, 39) -> forward\n"
                                  "(40, 41, 39) -> stay\n(41, 39, 40) -> stay"),
                        "closed"),
            123);
  EXPECT_EQ(FailingRing(PaperWith("(50, -1, 70) -> backward"), "rank"), 122);
}

TEST(Prover, FindsFaultsUpToTheLargestRing) {
  EXPECT_EQ(FailingRing("robots 3\n(a, b, c) if a <= c and b <= a and "
                        "n < 1000000000 -> forward",
                        "not-stuck"),
            kMaxNodes);
  // Four times this ring is beyond an int.
  EXPECT_EQ(FailingRing(PaperWith("(a) if n > 536870912 -> either"), "stays"),
            536'870'913);
  EXPECT_EQ(FailingRing(PaperWith("(5, -1, 999999993) -> backward"), "rank"),
            kMaxNodes);
}

TEST(Prover, NamesTheRuleThatGivesNoDirectionOnALargeRing) {
  EXPECT_THAT(TryProof(PaperWith("vague: (200, -1, 300) -> either")),
              IsBadInput("\"vague\" says either in the view (200, -1, 300)"));
}

TEST(Prover, LeavesUndecidedWhatNoRingWithinTheLimitsRefutes) {
  const Proof proof =
      TryProof(PaperWith("(a) if n > 2 * 1000000000 -> either")).value();
  EXPECT_EQ(proof.verdict, Verdict::kUndecided);
  EXPECT_EQ(proof.obstacle()->result, Attempt::Result::kBroken);
  EXPECT_FALSE(proof.obstacle()->witness.has_value());
}

// The lone robot of (-1, 1, 2) takes the longer way, to the mirror image.
constexpr char kEndlessDetour[] = "(2, -1, 1) -> forward";
// In (2, 2, 3), which no step leads to, the middle robot leaves the Weber node.
constexpr char kDetour[] = "(2, 3, 2) -> either\n(2, 2, 3) -> stay";

TEST(Prover, TellsAWeakRankFromAFailure) {
  EXPECT_EQ(FailingRing(PaperWith(kEndlessDetour), "rank"), 5);

  const Proof weak = TryProof(PaperWith(kDetour)).value();
  EXPECT_EQ(weak.verdict, Verdict::kHolds);
  EXPECT_TRUE(weak.certificate.has_value());
  EXPECT_THAT(ClassNameOf(*AttemptAt(weak, "rank").witness),
              ElementsAre(2, 2, 3));

  const Proof ranked =
      TryProof(PaperWith(kDetour) + "rank (2, 2, 3) -> 0, 1").value();
  EXPECT_EQ(ranked.verdict, Verdict::kHolds);
  EXPECT_FALSE(ranked.certificate.has_value());
  ASSERT_EQ(ranked.optimal, false);
  EXPECT_EQ(ranked.excess->cost, 7);
  EXPECT_EQ(ranked.excess->expected, 6);
}

TEST(Prover, KeepsToTheStatedRingsAndStarts) {
  const std::string literal = Example("paper-literal");
  EXPECT_EQ(TryProof(literal + "nodes n % 2 = 1")->optimal, true);
  EXPECT_EQ(FailingRing(literal + "nodes n > 500", "not-stuck"), 502);
  EXPECT_EQ(TryProof(literal + "start (-1, a, b) if a != b")->optimal, true);

  const Proof open =
      TryProof(PaperWith("start not (-1, a, b) if a < b")).value();
  EXPECT_EQ(open.verdict, Verdict::kHolds);
  EXPECT_EQ(AttemptAt(open, "closed").result, Attempt::Result::kBroken);
}

TEST(Prover, RefusesAnEmptyClaim) {
  EXPECT_THAT(TryProof(PaperWith("nodes n < 3")),
              IsBadInput("nothing to prove"));
  EXPECT_THAT(TryProof(PaperWith("start (a, a, a)")),
              IsBadInput("nothing to prove"));
}

TEST(Prover, DoesNotTakeAnSsyncProofForAsync) {
  // The twins move too, so the middle robot's detour can go stale.
  const Proof wrong =
      TryProof(PaperWith("(2, 3, 2) -> either"), Scheduler::kAsync).value();
  ASSERT_EQ(wrong.verdict, Verdict::kFails);
  EXPECT_EQ(wrong.obstacle()->obligation.name, "pending");
}

TEST(Directives, AreRefusedWithTheirCause) {
  for (const auto& [text, cause] : std::map<std::string, const char*>{
           {"nodes n > 3\nrobots 3", "\"robots K\" first"},
           {"robots 3\nnodes 10", "such as n >= 4"},
           {"robots 3\nnodes a > 3", "is named \"a\""},
           {"robots 3\nnodes n > 3\nnodes n < 9", "given twice"},
           {"robots 3\nstart (a, b)", "a class has 3 gaps"},
           {"robots 3\nstart not", "expected a pattern"},
           {"robots 3\nstart (a, b, c) -> stay", "the end of the line"},
           {"robots 3\nrank (a, b, c)", "and the rank"},
           {"robots 3\nrank (a, b, c) -> (a < b)", "expected a number"},
           {"robots 1\nrank (a) -> 1,2,3,4,5,6,7,8,9", "at most 8 parts"}}) {
    EXPECT_THAT(TryRules(text), IsBadInput(cause)) << text;
  }
}

// One small change to the paper's algorithm, or one more rule above it.
std::string Mutant(std::mt19937_64& random) {
  const auto below = [&](size_t bound) { return random() % bound; };
  if (below(2) == 0) {
    const int a = static_cast<int>(below(9));
    const int b = static_cast<int>(below(9)) - 1;
    const int c = static_cast<int>(below(9));
    return PaperWith(absl::StrCat("(", a, ", ", b, ", ", c, ") -> ",
                                  below(3) == 0 ? "stay" : "forward"));
  }
  constexpr const char* kSwaps[][2] = {{" < ", " <= "},
                                       {" <= ", " < "},
                                       {" < ", " + 1 < "},
                                       {"forward", "backward"},
                                       {"a, b", "b, a"},
                                       {"forward", "stay"},
                                       {" ->", " and n % 23 != 0 ->"}};
  std::string text = rules::Print(Rules(Example("paper")));
  const auto [from, to] = kSwaps[below(std::size(kSwaps))];
  size_t at = text.find(from, below(text.size()));
  if (at == std::string::npos) at = text.find(from);
  return text.replace(at, std::strlen(from), to);
}

TEST(Prover, NeverProvesAMutantThatTheVerifierRejects) {
  std::map<Verdict, int> verdicts;
  for (int seed = 0; seed < 30; ++seed) {
    std::mt19937_64 random(seed);
    const std::string text = Mutant(random);
    SCOPED_TRACE(text);
    const rules::RuleSet set = Rules(text);
    const auto scheduler = static_cast<Scheduler>(seed % 3);
    bool gathers = true;
    bool optimal = true;
    for (int nodes = kMinNodes; nodes <= 30 && gathers; ++nodes) {
      const auto report = VerifyRing(set, scheduler, nodes, 100'000, {});
      gathers = report.ok() && report->verdict == Verdict::kHolds;
      optimal = optimal && gathers && *report->costs->optimal;
    }
    const absl::StatusOr<Proof> proof = Prove(set, scheduler, TestLimits());
    if (!gathers && absl::IsInvalidArgument(proof.status())) continue;
    ASSERT_EQ(proof.status(), absl::OkStatus());
    ++verdicts[proof->verdict];
    if (!gathers) {
      EXPECT_EQ(proof->verdict, Verdict::kFails);
      // Z3 objects too, not only the prover's own search of small rings.
      EXPECT_EQ(proof->obstacle()->result, Attempt::Result::kBroken);
    }
    EXPECT_TRUE(optimal || proof->optimal != true);
  }
  EXPECT_GE(verdicts[Verdict::kHolds], 5);
  EXPECT_GE(verdicts[Verdict::kFails], 5);
  RecordProperty("holds", verdicts[Verdict::kHolds]);
  RecordProperty("fails", verdicts[Verdict::kFails]);
  RecordProperty("undecided", verdicts[Verdict::kUndecided]);
}

}  // namespace
}  // namespace ringsynth::proof
