#include "absl/strings/match.h"
#include "tests/engines/general/cases.h"
#include "tests/engines/general/oracle.h"
#include "tests/support/support.h"

namespace ringsynth::search::general {
namespace {

constexpr char kFourExplorers[] =
    "-k 4 -n 9 --task explore --multiplicity weak --scheduler async";

// Each served start holds by itself at its cost, and each rule is reached.
void ExpectSound(const Instance& instance, const Findings& findings) {
  class Counting final : public Algorithm {
   public:
    explicit Counting(RuleTable table) : table_(std::move(table)) {}
    absl::StatusOr<Ruling> Decide(const Observation& seen) const override {
      const Ruling ruling = table_.Decide(seen).value();
      EXPECT_NE(ruling.rule, Ruling::kNoRule);
      fired.insert(ruling.rule);
      return ruling;
    }
    mutable std::set<int> fired;

   private:
    RuleTable table_;
  };
  const Counting table(RuleTable(instance.model, findings.rules));
  for (const StartFindings& start : findings.starts) {
    if (start.outlook != Outlook::kServed) continue;
    const check::Report report = VerifyFrom(instance, table, start);
    EXPECT_EQ(report.verdict, check::Report::Verdict::kHolds);
    EXPECT_EQ(start.cost, report.costs
                              ? report.costs->worst.In(instance.objective)
                              : std::nullopt);
  }
  EXPECT_EQ(table.fired.size(), findings.rules.size());
}

TEST(Synthesize, GivesTheExpectedVerdicts) {
  for (const auto& [text, possible] : ExpectedRows()) {
    // These take a second or more with their evidence. The benchmark has them.
    if (absl::StartsWith(text, "-k 3 -n 9 --start 0,0,6:aab --task explore") ||
        (absl::StartsWith(text, "-k 5 -n 10") && !possible))
      continue;
    SCOPED_TRACE(text);
    const Instance instance = ParseQuestion(text);
    const Findings findings = Synthesize(instance).value();
    ASSERT_EQ(findings.verdict,
              possible ? Solvability::kPossible : Solvability::kImpossible);
    ExpectSound(instance, findings);
    if (!possible)
      EXPECT_EQ(CheckEvidence(Refute(instance).value()), absl::OkStatus());
  }
}

TEST(Synthesize, CountsRounds) {
  for (const char* text : {"-k 4 -n 7 --task explore", "-k 3 -n 8 --crashes 1",
                           "-k 2 -n 7 --colours 2 --visibility 3"}) {
    Instance instance = ParseQuestion(text);
    instance.objective = Objective::kRounds;
    const Findings findings = Synthesize(instance).value();
    EXPECT_EQ(findings.verdict, Solvability::kPossible) << text;
    ExpectSound(instance, findings);
  }
}

TEST(Synthesize, NamesTheRivalsOfAStartInConflict) {
  const Instance instance = ParseQuestion(kFourExplorers);
  const Findings findings = Synthesize(instance).value();
  ExpectSound(instance, findings);
  EXPECT_TRUE(findings.largest);
  const auto left_out = std::ranges::find(findings.starts, Outlook::kInConflict,
                                          &StartFindings::outlook);
  ASSERT_NE(left_out, findings.starts.end());
  Instance conflict{instance.model, 4, {{9, {left_out->start}}}};
  EXPECT_EQ(Synthesize(conflict)->verdict, Solvability::kPossible);
  for (const int rival : left_out->rivals)
    conflict.rings[0].starts.push_back(findings.starts[rival].start);
  EXPECT_EQ(CheckEvidence(Refute(conflict).value()), absl::OkStatus());
}

TEST(Synthesize, FindsOneFormationForARangeOfRings) {
  const Instance instance = ParseQuestion(
      "-k 2 -n 5..12 --start some --task perpetual --visibility 1 --colours 2");
  const Findings findings = Synthesize(instance).value();
  ExpectSound(instance, findings);
  std::vector<int> sizes;
  for (const StartFindings& start : findings.starts) {
    if (start.outlook != Outlook::kServed) continue;
    sizes.push_back(start.nodes);
    EXPECT_EQ(start.start, (Placement{{0, start.nodes - 2}, {1, 0}}));
  }
  EXPECT_THAT(sizes, testing::ElementsAre(5, 6, 7, 8, 9, 10, 11, 12));
  // One leads and one follows.
  EXPECT_EQ(std::ranges::count_if(findings.rules, &ObservationRule::acts), 2);
}

TEST(Synthesize, SaysOnlyWhatItKnowsWhenCut) {
  for (const char* starts : {"", " --start tower-free", " --start some"}) {
    const Instance instance =
        ParseQuestion(absl::StrCat(kFourExplorers, starts));
    const Findings whole = Synthesize(instance).value();
    Limits limits{.work = 1000};
    EXPECT_EQ(Synthesize(instance, limits)->verdict, Solvability::kUndecided);
    for (;; limits.work *= 3) {
      const Findings findings = Synthesize(instance, limits).value();
      if (findings.cut_by.ok()) {
        EXPECT_TRUE(findings == whole);
        break;
      }
      EXPECT_TRUE(absl::IsResourceExhausted(findings.cut_by));
      EXPECT_THAT(findings.verdict,
                  testing::AnyOf(Solvability::kUndecided, whole.verdict));
      // Each of these starts can be served alone.
      for (const StartFindings& start : findings.starts)
        EXPECT_NE(start.outlook, Outlook::kImpossible);
      ExpectSound(instance, findings);
    }
  }
}

TEST(Synthesize, KeepsToItsMemoryAndStates) {
  const Instance instance = ParseQuestion(kFourExplorers);
  EXPECT_THAT(Synthesize(instance, {.memory_bytes = 100'000})->cut_by.message(),
              testing::HasSubstr("memory limit"));
  EXPECT_THAT(Synthesize(instance, {.states = 100})->cut_by.message(),
              testing::HasSubstr("100 states"));
  EXPECT_THAT(Refute(instance, {.work = 100}),
              FailsWith(absl::StatusCode::kResourceExhausted, "of work"));
}

TEST(Synthesize, StopsAtTheFirstCheckThatSaysSo) {
  const Instance instance = ParseQuestion(kFourExplorers);
  std::set<std::string> phases;
  int checks = 0;
  const SolveOptions watching{
      .stop = [&] { return ++checks < 0; },
      .report = [&](const Progress& now) { phases.insert(now.phase); }};
  EXPECT_TRUE(Synthesize(instance, DefaultLimits(), watching) ==
              Synthesize(instance));
  EXPECT_THAT(phases, testing::IsSupersetOf({"algorithm", "blame", "verify"}));
  for (const int last : {1, checks / 100, checks / 2, checks}) {
    int asked = 0;
    const SolveOptions stopping{.stop = [&] { return ++asked >= last; }};
    EXPECT_THAT(Synthesize(instance, DefaultLimits(), stopping),
                FailsWith(absl::StatusCode::kCancelled, "stopped"));
    EXPECT_LE(asked, last + 1);
  }
}

}  // namespace
}  // namespace ringsynth::search::general
