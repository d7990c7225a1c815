#include "server/rules/matcher.h"

#include "server/rules/parser.h"
#include "server/rules/view_table.h"
#include "tests/support/support.h"

namespace ringsynth::rules {
namespace {

// Most of them match few views, so that late ones get their chance.
std::string RandomRules(int count, std::mt19937_64& random) {
  const std::vector<std::string> terms = {"a",     "b",     "c",     "3",
                                          "-1",    "a + 2", "b - 1", "c % 3",
                                          "n - a", "2 * b", "k",     "1 + c"};
  const std::vector<std::string> signs = {" < ",  " <= ", " > ",
                                          " >= ", " = ",  " != "};
  std::string text = "robots 3\n";
  for (int rule = 0; rule < count; ++rule) {
    text += "(a, b, c) if a = " + std::to_string(random() % 30);
    for (int part = 0; part < 3; ++part) {
      text += " and " + terms[random() % terms.size()];
      text += signs[random() % signs.size()];
      text += terms[random() % terms.size()];
    }
    text += " -> stay\n";
  }
  return text;
}

TEST(Matcher, FindsTheRuleThatTryingEachFinds) {
  std::mt19937_64 random(1);
  const Ring ring = {3, 30};
  int late = 0;
  for (const int count : {1, 63, 64, 65, 400}) {
    const RuleSet set =
        ParseRules(Source::Decode("", RandomRules(count, random)).value())
            .value();
    const Matcher matcher(set);
    for (int i = 0; i < 1000; ++i) {
      const std::vector<int> view =
          ViewAmong(RandomConfiguration(ring, random).Gaps(), i % 3);
      const int end = i % 2 == 0 ? count : static_cast<int>(random() % count);
      int first = 0;
      while (first < end && !set.rules[first].Matches(ring, view)) ++first;
      ASSERT_EQ(matcher.First(ring, Observation::OfView(ring, view), end)
                    .value_or(end),
                first);
      late += first >= 64 && first < end;
    }
  }
  EXPECT_GE(late, 50);
}

}  // namespace
}  // namespace ringsynth::rules
