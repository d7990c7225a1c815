#include "absl/strings/match.h"
#include "tests/general/cases.h"
#include "tests/general/oracle.h"
#include "tests/support/support.h"

namespace ringsynth::synth::general {
namespace {

using Verdict = Answer::Verdict;

constexpr char kFourExplorers[] =
    "-k 4 -n 9 --task explore --multiplicity weak --scheduler async";

// Each served start holds by itself at its cost, and each rule is reached.
void ExpectSound(const Question& question, const Answer& answer) {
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
  const Counting table(RuleTable(question.model.sensor, answer.rules));
  for (const StartAnswer& start : answer.starts) {
    if (start.outlook != Outlook::kGathers) continue;
    const check::Report report = VerifyFrom(question, table, start);
    EXPECT_EQ(report.verdict, check::Report::Verdict::kHolds);
    EXPECT_EQ(start.cost, report.costs
                              ? report.costs->worst.In(question.objective)
                              : std::nullopt);
  }
  EXPECT_EQ(table.fired.size(), answer.rules.size());
}

TEST(Synthesize, GivesTheExpectedVerdicts) {
  for (const auto& [text, possible] : ExpectedRows()) {
    // These take a second or more with their evidence. The benchmark has them.
    if (absl::StartsWith(text, "-k 3 -n 9 --start 0,0,6:aab --task explore") ||
        (absl::StartsWith(text, "-k 5 -n 10") && !possible))
      continue;
    SCOPED_TRACE(text);
    const Question question = ParseQuestion(text);
    const Answer answer = Synthesize(question).value();
    ASSERT_EQ(answer.verdict,
              possible ? Verdict::kPossible : Verdict::kImpossible);
    ExpectSound(question, answer);
    if (!possible)
      EXPECT_EQ(CheckEvidence(Refute(question).value()), absl::OkStatus());
  }
}

TEST(Synthesize, CountsRounds) {
  for (const char* text : {"-k 4 -n 7 --task explore", "-k 3 -n 8 --crashes 1",
                           "-k 2 -n 7 --colours 2 --visibility 3"}) {
    Question question = ParseQuestion(text);
    question.objective = Objective::kRounds;
    const Answer answer = Synthesize(question).value();
    EXPECT_EQ(answer.verdict, Verdict::kPossible) << text;
    ExpectSound(question, answer);
  }
}

TEST(Synthesize, NamesTheRivalsOfAStartInConflict) {
  const Question question = ParseQuestion(kFourExplorers);
  const Answer answer = Synthesize(question).value();
  ExpectSound(question, answer);
  EXPECT_TRUE(answer.largest);
  const auto left_out = std::ranges::find(answer.starts, Outlook::kInConflict,
                                          &StartAnswer::outlook);
  ASSERT_NE(left_out, answer.starts.end());
  Question conflict{question.model, 4, {{9, {left_out->start}}}};
  EXPECT_EQ(Synthesize(conflict)->verdict, Verdict::kPossible);
  for (const int rival : left_out->rivals)
    conflict.rings[0].starts.push_back(answer.starts[rival].start);
  EXPECT_EQ(CheckEvidence(Refute(conflict).value()), absl::OkStatus());
}

TEST(Synthesize, FindsOneFormationForARangeOfRings) {
  const Question question = ParseQuestion(
      "-k 2 -n 5..12 --start some --task perpetual --visibility 1 --colours 2");
  const Answer answer = Synthesize(question).value();
  ExpectSound(question, answer);
  std::vector<int> sizes;
  for (const StartAnswer& start : answer.starts) {
    if (start.outlook != Outlook::kGathers) continue;
    sizes.push_back(start.nodes);
    EXPECT_EQ(start.start, (Placement{{0, start.nodes - 2}, {1, 0}}));
  }
  EXPECT_THAT(sizes, testing::ElementsAre(5, 6, 7, 8, 9, 10, 11, 12));
  // One leads and one follows.
  EXPECT_EQ(std::ranges::count_if(answer.rules, &Rule::acts), 2);
}

TEST(Synthesize, SaysOnlyWhatItKnowsWhenCut) {
  for (const char* starts : {"", " --start tower-free", " --start some"}) {
    const Question question =
        ParseQuestion(absl::StrCat(kFourExplorers, starts));
    const Answer whole = Synthesize(question).value();
    Limits limits{.work = 1000};
    EXPECT_EQ(Synthesize(question, limits)->verdict, Verdict::kUndecided);
    for (;; limits.work *= 3) {
      const Answer answer = Synthesize(question, limits).value();
      if (answer.cut_by.ok()) {
        EXPECT_TRUE(answer == whole);
        break;
      }
      EXPECT_TRUE(absl::IsResourceExhausted(answer.cut_by));
      EXPECT_THAT(answer.verdict,
                  testing::AnyOf(Verdict::kUndecided, whole.verdict));
      // Each of these starts can be served alone.
      for (const StartAnswer& start : answer.starts)
        EXPECT_NE(start.outlook, Outlook::kImpossible);
      ExpectSound(question, answer);
    }
  }
}

TEST(Synthesize, KeepsToItsMemoryAndStates) {
  const Question question = ParseQuestion(kFourExplorers);
  EXPECT_THAT(Synthesize(question, {.memory_bytes = 100'000})->cut_by.message(),
              testing::HasSubstr("memory limit"));
  EXPECT_THAT(Synthesize(question, {.states = 100})->cut_by.message(),
              testing::HasSubstr("100 states"));
  EXPECT_THAT(Refute(question, {.work = 100}),
              FailsWith(absl::StatusCode::kResourceExhausted, "of work"));
}

TEST(Synthesize, StopsAtTheFirstCheckThatSaysSo) {
  const Question question = ParseQuestion(kFourExplorers);
  std::set<std::string> phases;
  int checks = 0;
  const SolveOptions watching{
      .stop = [&] { return ++checks < 0; },
      .report = [&](const Progress& now) { phases.insert(now.phase); }};
  EXPECT_TRUE(Synthesize(question, DefaultLimits(), watching) ==
              Synthesize(question));
  EXPECT_THAT(phases, testing::IsSupersetOf({"algorithm", "blame", "verify"}));
  for (const int last : {1, checks / 100, checks / 2, checks}) {
    int asked = 0;
    const SolveOptions stopping{.stop = [&] { return ++asked >= last; }};
    EXPECT_THAT(Synthesize(question, DefaultLimits(), stopping),
                FailsWith(absl::StatusCode::kCancelled, "stopped"));
    EXPECT_LE(asked, last + 1);
  }
}

}  // namespace
}  // namespace ringsynth::synth::general
