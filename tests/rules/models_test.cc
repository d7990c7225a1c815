// Rule files and tables outside the paper's model.
#include <random>

#include "absl/strings/str_join.h"
#include "common/model/names.h"
#include "common/model/observation_text.h"
#include "server/rules/algorithm_file.h"
#include "server/rules/claim.h"
#include "server/rules/printer.h"
#include "tests/rules/parsed.h"
#include "tests/support/support.h"

namespace ringsynth::rules {
namespace {

constexpr int kNodes = 9;

// As in "forward b", or else the error.
std::string ActionOf(const std::string& text, const std::string& view,
                     const ModelOptions& run_by = {}, int robots = 4) {
  const auto file = AlgorithmFile::Read("a", text, {robots, kNodes, run_by});
  if (!file.ok()) return std::string(file.status().message());
  const Ring ring{robots, kNodes};
  const absl::StatusOr<Ruling> ruling = file->On(ring)->Decide(
      ParseObservation(view, ring, file->model()).value());
  if (!ruling.ok()) return std::string(ruling.status().message());
  return absl::StrCat(Name(ruling->action.move), " ",
                      Letters({ruling->action.light}));
}

TEST(Rows, MatchInEitherReading) {
  const std::string text =
      "visibility 1\ncolours 2\n. [a] b -> left, b\nb [b] b -> right";
  EXPECT_EQ(ActionOf(text, ". [a] b"), "backward b");
  EXPECT_EQ(ActionOf(text, "b [a] ."), "forward b");
  EXPECT_EQ(ActionOf(text, "b [b] b"), "either b");
  EXPECT_EQ(ActionOf(text, ". [b] a"), "stay b");
}

TEST(Rows, WithChiralityMatchInOneReading) {
  const std::string text =
      "visibility 1\nchirality\n. [1] 1 -> left\n. [1] . -> right";
  EXPECT_EQ(ActionOf(text, ". [1] 1"), "backward a");
  EXPECT_EQ(ActionOf(text, "1 [1] ."), "stay a");
  EXPECT_EQ(ActionOf(text, ". [1] ."), "forward a");
}

TEST(Rows, ANodeSaysWhoIsThere) {
  const auto matched = [](const std::string& node) {
    std::vector<std::string> crowds;
    for (const std::string crowd : {".", "a", "b", "aa", "ab", "abb"}) {
      if (ActionOf(
              "visibility 1\nchirality\ncolours 2\n. [a] " + node + " -> b",
              ". [a] " + crowd) == "stay b")
        crowds.push_back(crowd);
    }
    return absl::StrJoin(crowds, " ");
  };
  EXPECT_EQ(matched("_"), ". a b aa ab abb");
  EXPECT_EQ(matched("∅"), ".");
  EXPECT_EQ(matched("2"), "aa ab");
  EXPECT_EQ(matched("2+"), "aa ab abb");
  EXPECT_EQ(matched("ba"), "ab");
  EXPECT_EQ(matched("b+"), "b ab abb");
  EXPECT_EQ(matched("!b+"), ". a aa");
  EXPECT_EQ(matched(".|aa"), ". aa");
}

TEST(Rows, TheOwnLightComesFirst) {
  const std::string text = "visibility 1\ncolours 2\n. [ba] a -> right";
  EXPECT_EQ(ActionOf(text, ". [ba] a"), "forward b");
  EXPECT_EQ(ActionOf(text, ". [ab] a"), "stay a");
}

TEST(WholeRing, GapsRunBetweenOccupiedNodes) {
  const std::string text =
      "robots 4\nmultiplicity weak\n([1], a, [2], b) if a < b -> forward";
  EXPECT_EQ(ActionOf(text, "([1], 2, [2], 5)"), "forward a");
  EXPECT_EQ(ActionOf(text, "([1], 5, [2], 2)"), "backward a");
  EXPECT_EQ(ActionOf(text, "([2], 2, [2], 5)"), "stay a");
  EXPECT_EQ(ActionOf("robots 4\nmultiplicity none\n(a, b) if a < b -> forward",
                     "([1], 2, [1], 5)"),
            "forward a");
}

TEST(Sensors, ARuleCannotAskForMore) {
  const std::pair<const char*, const char*> cases[] = {
      {"robots 4\nmultiplicity weak\n([1], a, [3], b) -> stay",
       "3:11: with multiplicity weak a robot cannot see 3 robots on another "
       "node"},
      {"robots 4\nmultiplicity local-weak\n([2], a, [2], b) -> stay",
       "cannot see 2 robots on another node"},
      {"robots 4\nmultiplicity weak\n(a, -1, b) -> stay",
       "write a tower as a node"},
      {"visibility 1\nmultiplicity none\n. [2] . -> stay", "on its own node"},
      {"visibility 1\nmultiplicity none\ncolours 2\n. [a] bb -> stay",
       "it counts up to 1"},
      {"visibility 1\n. . [1] . . -> stay", "cannot see so far"},
      {"visibility 1\n. [1] . . -> stay", "cannot see so far"},
      {"visibility 2\n. [1] . -> stay", "2 nodes on each side"},
      {"visibility 1\n. [1] 1 if n > 4 -> stay", "cannot see n or any gap"},
      {"visibility 1\n(a, b) -> stay", "cannot see the gaps"},
      {"visibility 1\ncolours 2\n. [c] . -> stay", "3:4:"},
      {"visibility 1\n. [1] . -> b", "2:12:"},
      {"robots 2\n. [1] 1 -> stay", "needs a line such as \"visibility 1\""},
      {"visibility 1\nchirality\n. [1] . -> either", "no robot is disoriented"},
      {"visibility 1\n. [.] . -> stay", "holds a robot"},
      {"visibility 1\n. [1] . -> stay\ncolours 2", "belongs above the rules"},
      {"robots 2\ntask explor", "did you mean explore?"},
      {"visibility 1\nnodes n > k", "k is not fixed"}};
  for (const auto& [text, message] : cases)
    EXPECT_THAT(Parsed(text), IsBadInput(message));
}

TEST(Sensors, AWeakerOneRunsAFileThatDoesNotNeedTheCounts) {
  const ModelOptions weak{.multiplicity = Multiplicity::kWeak};
  EXPECT_EQ(ActionOf("robots 4\n([1], a, [2+], b) if a < b -> forward",
                     "([1], 2, [2], 5)", weak),
            "forward a");
  EXPECT_THAT(ActionOf("robots 5\n([2], a, [3], b) if a < b -> forward",
                       "([2], 2, [2], 5)", weak, 5),
              testing::HasSubstr("asks for what multiplicity weak cannot see"));
  EXPECT_THAT(ActionOf("robots 4", ". [1] .", {.visibility = 1}),
              testing::HasSubstr("written for sight of the whole ring"));
}

TEST(Models, PrintAsTheyAreWritten) {
  for (const std::string text :
       {"task exclusive-perpetual\nscheduler round-robin\nmultiplicity "
        "local-weak\nvisibility 2\nchirality\ncolours 3\ncrashes 1\n"
        "nodes n >= 5\nstart (0, _) lights ab\nstart (0, 0, _) lights aaa\ngo: "
        "_ !. [ba+] 1+ a|bc -> forward, c\n",
        "robots 3\nmultiplicity weak\nstart rigid-tower-free\n([1], a, [2], b) "
        "if a < b -> backward\n"}) {
    EXPECT_EQ(Print(Parsed(text).value()), text);
  }
}

TEST(Models, StartLinesListTheirStarts) {
  const RuleSet set = Parsed(
                          "visibility 1\ncolours 2\nstart (0, a, b) if a < 2 "
                          "lights aab\nstart (0, _)")
                          .value();
  const auto on = [&](Ring ring) {
    return absl::StrJoin(StatedStarts(set, ring, set.header.model, {}).value(),
                         " ", [](std::string* text, const Placement& start) {
                           *text += start.Text();
                         });
  };
  EXPECT_EQ(on({2, kMaxNodes}), "(0, 999999998)");
  EXPECT_THAT(on({3, 9}),
              testing::AllOf(testing::HasSubstr("(0, 0, 6):aab"),
                             testing::HasSubstr("(0, 1, 5):aab"),
                             testing::Not(testing::HasSubstr("(0, 2, 4)"))));
  EXPECT_EQ(on({4, 9}), "");
}

TEST(Tables, ByViewStateTheirModel) {
  const std::string csv =
      "view,move,light,model\n. [a] b,backward,b,visibility 1; colours 2\n";
  EXPECT_EQ(ActionOf(csv, "b [a] ."), "forward b");
  EXPECT_EQ(ActionOf(csv, "b [b] ."), "stay b");
  EXPECT_EQ(ActionOf(R"([{"view": ". [1] 2", "move": "forward"}])", "2 [1] .",
                     {.visibility = 1}),
            "backward a");
  EXPECT_THAT(ActionOf(csv + "b [a] .,forward,a,\n", "b [a] ."),
              testing::HasSubstr("has two moves"));
  EXPECT_THAT(ActionOf(csv + ". . [a] b .,stay,a,\n", "b [a] ."),
              testing::HasSubstr("visibility 1 needs 3"));
}

TEST(Tables, AnyRowMayStateTheModel) {
  const std::string csv =
      "view,move,model\n. [a] b,backward,\n. [b] a,stay,visibility 1; colours "
      "2\n";
  EXPECT_EQ(ActionOf(csv, "b [a] ."), "forward a");
  EXPECT_EQ(ActionOf(csv + ". [b] b,stay,colors 2;visibility 1\n", "b [a] ."),
            "forward a");
  EXPECT_THAT(
      ActionOf(csv + ". [b] b,stay,visibility 1; colours 3\n", "b [a] ."),
      testing::HasSubstr("4:14: model: an earlier row has"));
}

TEST(Observations, AreReadAsTheyArePrinted) {
  std::mt19937 random(1);
  const auto below = [&](int count) {
    return static_cast<int>(random() % count);
  };
  for (int trial = 0; trial < 5000; ++trial) {
    const Ring ring{1 + below(6), 3 + below(7)};
    const Model model{.sensor = {static_cast<Multiplicity>(below(5)), below(5)},
                      .colours = 1 + below(3)};
    std::vector<int> positions;
    std::vector<Colour> lights;
    for (int robot = 0; robot < ring.robots; ++robot) {
      positions.push_back(below(ring.nodes));
      lights.push_back(below(model.colours));
    }
    const Observation seen = Observation::Of(ring, model, positions, lights, 0);
    const std::string text = FormatObservation(seen, model);
    const absl::StatusOr<Observation> read =
        ParseObservation(text, ring, model);
    ASSERT_TRUE(read.ok()) << read.status();
    ASSERT_EQ(*read, seen) << text;
  }
}

}  // namespace
}  // namespace ringsynth::rules
