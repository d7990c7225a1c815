#include "absl/strings/str_join.h"
#include "server/rules/printer.h"
#include "server/rules/rule_algorithm.h"
#include "tests/rules/encodings.h"
#include "tests/rules/parsed.h"
#include "tests/support/support.h"

namespace ringsynth::rules {
namespace {

absl::StatusOr<RuleSet> ForThree(const std::string& rules) {
  return Parsed("robots 3\n" + rules);
}

absl::StatusOr<Move> MoveBy(const std::string& rules,
                            const std::vector<int>& view) {
  const RuleSet set = ForThree(rules).value();
  const Ring ring{3, WithGaps(view).ring().nodes};
  const RuleAlgorithm algorithm(set, ring);
  ASSIGN_OR_RETURN(const Ruling ruling,
                   algorithm.Decide(Observation::OfView(ring, view)));
  return ruling.action.move;
}

std::string Repeated(const std::string& text, int times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

TEST(Rules, TheFirstMatchInEitherReadingDecides) {
  const std::string rules = "(4, 2, 1) -> stay\n(a, b, c) if a < c -> forward";
  EXPECT_EQ(MoveBy(rules, {1, 2, 4}).value(), Move::kStay);
  EXPECT_EQ(MoveBy(rules, {1, 3, 4}).value(), Move::kForward);
  EXPECT_EQ(MoveBy(rules, {4, 3, 1}).value(), Move::kBackward);
  EXPECT_EQ(MoveBy(rules, {4, 3, 4}).value(), Move::kStay);
}

TEST(Rules, Patterns) {
  EXPECT_EQ(MoveBy("(a, a, _) -> forward", {2, 2, 5}).value(), Move::kForward);
  EXPECT_EQ(MoveBy("(a, a, _) -> forward", {2, 3, 5}).value(), Move::kStay);
  EXPECT_EQ(MoveBy("(0, x, n - 2) -> backward", {0, -1, 6}).value(),
            Move::kBackward);
  EXPECT_EQ(MoveBy("(b + 1, b, _) -> forward", {3, 2, 7}).value(),
            Move::kForward);
  // A short pattern is for a robot in a tower, and for no other.
  EXPECT_EQ(MoveBy("(1, _) -> forward", {1, 5}).value(), Move::kForward);
  EXPECT_EQ(MoveBy("(1, _) -> forward", {1, 5, 2}).value(), Move::kStay);
}

TEST(Rules, Guards) {
  const auto passes = [](const std::string& guard) {
    return MoveBy("(1, b, c) if " + guard + " -> forward", {1, -1, 7})
               .value() == Move::kForward;
  };
  for (const char* guard :
       {"n = 10 and k == 3", "b % 3 = 2", "2 + 3 * c = 23", "c - 2 - 1 = 4",
        "b < 0 < c <= 7", "1 = 1 or 1 = 2 and 1 = 3", "not b = 1 and c != 1",
        "(b + 2) * k = 3", "-b * 2 >= 2", "n % k = 1", "c - -b = 6"}) {
    EXPECT_TRUE(passes(guard)) << guard;
    EXPECT_FALSE(passes(absl::StrCat("not (", guard, ")"))) << guard;
  }
  EXPECT_FALSE(passes("b < c < 7"));
}

TEST(Rules, AnyMoveOfADisorientedRobotIsEither) {
  EXPECT_EQ(MoveBy("(a, _, a) -> backward", {2, 0, 2}).value(), Move::kEither);
  EXPECT_EQ(MoveBy("(a, _, a) -> stay", {2, 0, 2}).value(), Move::kStay);
}

TEST(Rules, AnOrientedRobotNeedsOneDirection) {
  EXPECT_THAT(
      MoveBy("go: (1, _, _) -> either", {4, 2, 1}),
      IsBadInput("2:1: the rule \"go\" says either in the view (1, 2, 4)"));
  EXPECT_THAT(MoveBy("(_, 2, _) -> forward", {1, 2, 4}),
              IsBadInput("the rule on line 2 matches the view (1, 2, 4) of n = "
                         "10 in both readings"));
  EXPECT_EQ(MoveBy("(_, 2, _) -> stay", {1, 2, 4}).value(), Move::kStay);
}

TEST(Rules, PrintAsTheyAreWritten) {
  const std::string text =
      "robots 3\n"
      "<b>\"é\" (x): (a, -1, c) if a <= c -> forward\n"
      "(z, x, z) if 0 <= x < z and z > 2 -> either\n"
      "((b), b, _) if not (b = 1 or b = 2) and (b = 3 or n != 4) -> stay\n"
      "(a, 2 * (a + 1)) if a - (k - 1) = -(a + 1) % 2 -> backward\n";
  EXPECT_EQ(Print(Parsed(text).value()), text);
}

TEST(Rules, ReadTheSameHoweverTheyAreSaved) {
  const std::string text =
      "robots 3\n(a, -1, c) if a <= c -> forward\n(z, x, z) -> either\n";
  for (const std::string& bytes : WaysToSave("# café\n" + text)) {
    const absl::StatusOr<RuleSet> set = Parsed(bytes);
    ASSERT_TRUE(set.ok()) << set.status();
    EXPECT_EQ(Print(*set), text);
  }
  EXPECT_EQ(ForThree("caf\xe9: (1) -> stay").value().Label(0), "café");
}

TEST(Rules, TheCaretCountsCharacters) {
  EXPECT_EQ(ForThree("\r\né:\t(a, −1, c) if a ≤ d → stay").status().message(),
            "a.rules:3:22: no gap of the pattern is named \"d\"\n"
            "  é: (a, −1, c) if a ≤ d → stay\n"
            "                       ^");
}

TEST(Rules, ErrorsNameTheCause) {
  const std::pair<const char*, const char*> cases[] = {
      {"(a, b, c, d) -> stay", "2:11: a view of 3 robots has at most 3 gaps"},
      {"(a, b) if a * b = 1 -> stay", "2:13: one side of * must be a constant"},
      {"(a) if a % n = 1 -> stay", "must be a positive constant"},
      {"(a) if a % (k - 3) = 1 -> stay", "must be a positive constant"},
      {"(a) if a -> stay", "2:8: expected a condition"},
      {"(a) if (a < 1) + 1 = 2 -> stay", "2:8: expected a number"},
      {"(a) -> left", "expected stay, forward, backward or either"},
      {"(a) -> stay stay", "expected the end of the line"},
      {"(a) if a / 2 = 1 -> stay", "\"/\" has no meaning"},
      {"(a) if _ = 1 -> stay", "expected a number, a name"},
      {"(a", "found the end of the line"},
      {"(a b c) -> stay", "2:4: expected \",\" or \")\""},
      {"(99999999999) -> stay", "from 0 to 1000000000"},
      {"(n * 1000000000 * 2) -> stay", "limit of 10^18"},
      {"\x1b[2J: (a) -> stay", "printable characters\n  \\x1b[2J"},
      {"nodes n mod 2 = 1", "did you mean %?"},
      {"robts 4", "did you mean robots?"},
      {"robots 4", "given twice"}};
  for (const auto& [rule, message] : cases) {
    EXPECT_THAT(ForThree(rule), IsBadInput(message));
  }
  EXPECT_THAT(Parsed("(a) -> stay"),
              IsBadInput("\"robots 3\" above the first"));
  EXPECT_THAT(Parsed("# nothing\n"), IsBadInput("is empty"));
  EXPECT_THAT(Parsed("robots 65"), IsBadInput("from 1 to 64"));
  EXPECT_THAT(Parsed("\xff\xfer"), IsBadInput("not UTF-16LE"));
  EXPECT_THAT(Parsed("PK\x03\x04"), IsBadInput("save it as CSV"));
}

TEST(Rules, ANameThatMayNotMeanAGapGetsAWarning) {
  const auto warnings = [](const std::string& rule) {
    return absl::StrJoin(ForThree(rule).value().warnings, "\n");
  };
  using testing::HasSubstr;
  EXPECT_THAT(warnings("(i, j, k) if i <= k -> forward"),
              HasSubstr("2:8: k is the number of robots"));
  EXPECT_THAT(warnings("(m, n, _) -> stay"), HasSubstr("no gap matches"));
  EXPECT_THAT(warnings("(d, D, _) -> stay"), HasSubstr("D and d are one name"));
  EXPECT_THAT(warnings("start (i, j, k)"), HasSubstr("the number of robots"));
  EXPECT_EQ(warnings("(a, a, n - k) if a < k -> stay"), "");
  EXPECT_EQ(MoveBy("(1, _, k) -> forward", {1, 2, 3}).value(), Move::kForward);
}

TEST(Rules, LimitsAreExact) {
  const auto nested = [](int depth) {
    return ForThree("(a) if " + Repeated("(", depth) + "a = 1" +
                    Repeated(")", depth) + " -> stay");
  };
  EXPECT_TRUE(nested(kMaxNesting).ok());
  EXPECT_THAT(nested(kMaxNesting + 1), IsBadInput("limit of 32"));
  EXPECT_THAT(nested(100000), IsBadInput("limit of 1000 names"));
  EXPECT_TRUE(ForThree(Repeated("(a) -> stay\n", kMaxRules)).ok());
  EXPECT_THAT(ForThree(Repeated("(a) -> stay\n", kMaxRules + 1)),
              IsBadInput("1002:1: the file has more than the limit"));
  EXPECT_THAT(ForThree(std::string(kMaxRuleFileBytes, '#')),
              IsBadInput("limit of 1 MiB"));
}

}  // namespace
}  // namespace ringsynth::rules
