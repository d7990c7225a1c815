#include "server/rules/algorithm_file.h"
#include "tests/rules/encodings.h"
#include "tests/support/support.h"

namespace ringsynth::rules {
namespace {

const std::string kCsv = R"csv(gaps,symmetry,gatherable,cost,moves
"(-1, 2, 4)",rigid,true,3,stay stay backward
"(-1, 3, 3)",node-node,false,,stay stay either
)csv";

const std::string kJsonl =
    R"({"gaps":[-1,2,4],"gatherable":true,"cost":3,"moves":["stay","stay","backward"]}
{"gaps":[-1,3,3],"gatherable":false,"cost":null,"moves":["stay","stay","either"]}
)";

absl::StatusOr<AlgorithmFile> TableIn(const std::string& bytes,
                                      absl::string_view name = "t",
                                      const Limits& limits = {}) {
  return AlgorithmFile::Read(name, bytes, {3, 8}, limits);
}

void ExpectTheSample(const std::string& bytes) {
  const absl::StatusOr<AlgorithmFile> file = TableIn(bytes);
  ASSERT_TRUE(file.ok()) << file.status();
  const Table* const table = file->table();
  EXPECT_EQ(table->Decide(Observation::OfView({3, 8}, {2, -1, 4}))->action.move,
            Move::kForward);
  EXPECT_EQ(table->Decide(Observation::OfView({3, 8}, {4, -1, 2}))->action.move,
            Move::kBackward);
  EXPECT_EQ(table->Decide(Observation::OfView({3, 8}, {3, -1, 3}))->action.move,
            Move::kEither);
  EXPECT_EQ(table->Decide(Observation::OfView({3, 8}, {2, 4})).value(),
            (Ruling{{Move::kStay}, 0}));
  EXPECT_EQ(table->Decide(Observation::OfView({3, 8}, {0, 1, 4})).value(),
            Ruling{});
  EXPECT_EQ(table->StatedCost(WithGaps({2, -1, 4})), 3);
  EXPECT_EQ(table->StatedCost(WithGaps({-1, 3, 3})), std::nullopt);
}

TEST(Table, ReadsTheSameHoweverItIsSaved) {
  for (const std::string& text : {kCsv, kJsonl}) {
    for (const std::string& bytes : WaysToSave(text)) ExpectTheSample(bytes);
    ExpectTheSample(absl::StrCat(text, "\ufeff", text));
  }
}

TEST(Table, SurvivesASpreadsheet) {
  ExpectTheSample(
      "sep=;\nMy table;;\n;;\n Moves ;Note;GAPS;Cost;\n;;;\n"
      "Stay Stay Backward;\"a \"\"b\"\";\nc\";(-1, 2, 4);3,0;;\n"
      "stay, stay, either;;'-1 3 3\n");
  ExpectTheSample(
      "gaps\tcost\tmoves\n[2, -1, 4]\t3.00E+00\t['forward', 'stay', 'stay']\n"
      "3,3,-1\tNaN\tstay backward stay\n");
}

TEST(Table, TakesJsonFromOtherPrograms) {
  ExpectTheSample(
      "// A note.\n"

      R"j({"moves": "stay stay backward", "cost": 3.0, "gaps": "(-1, 2, 4)"})j"
      "\n"
      R"({"x":{"gaps":[[1]]},"gaps":[3,-1,3.0],"moves":["either","stay","stay"]})");
}

TEST(Table, TwoMovesForOneViewNameBothRows) {
  EXPECT_THAT(TableIn(kCsv + "\n\"2,-1,4\",,,,backward stay stay\n"),
              IsBadInput("t:5:13: the view (2, -1, 4) has two moves: forward "
                         "on line 2 and backward on line 5"));
  EXPECT_THAT(TableIn("gaps,moves\n1 1 3,forward stay forward"),
              IsBadInput("on line 2 and forward on line 2"));
  EXPECT_THAT(TableIn("gaps,moves\n-1 2 4,forward stay stay"),
              IsBadInput("the view (2, 4) has two moves"));
}

TEST(Table, ErrorsPointAtTheCell) {
  const std::pair<const char*, const char*> cases[] = {
      {"gaps,moves\n1 2 3,stay stay stay", "2:1: gaps: (1, 2, 3) sums to 6"},
      {"gaps,moves\n0 1 4,stay stay", "2:7: moves: the row has 2 moves"},
      {"gaps,moves\n0 1 4", "moves: the row has 0 moves"},
      {"gaps,moves\n0 1 4,stay up stay", "\"up\" is not one of"},
      {"gaps,moves\n0 1 4,either stay stay", "(0, 1, 4) is not disoriented"},
      {"gaps,moves,cost\n0 1 4,stay stay stay,1.000", "2:22: cost:"},
      {"gaps,moves\n(0,1,4),stay stay stay", "more cells than the header"},
      {"gaps,moves\n\"0 1 4,stay", "2:1: this quote is not closed"},
      {"gaps,moves,Moves\n", "1:12: a second column is named moves"},
      {"gaps,moves\n,\n", "has no rows"},
      {"{\"gaps\":[−1,2,4],}", "1:18: expected one JSON object"},
      {R"({"gaps":[0,1,4],"moves":[1]})", "1:17: moves: \"1\" is not"},
      {R"({"gaps":[0,1.5,4]})", "1:2: gaps: \"1.5\" is not"},
      {R"({"gaps":[[0],1,4]})", "flat list"},
      {R"({"gaps":[0],"GAPS":[1]})", "given twice"},
      {R"({"moves":[]})", "gaps: the row has none"},
      {"[\n1\n]", "2:1: expected one JSON object for each row"},
      {R"([{"gaps":[0,1,4],"moves":["stay","stay","stay"]})",
       "1:1: this array is not closed"}};
  for (const auto& [text, message] : cases) {
    EXPECT_THAT(TableIn(text), IsBadInput(message));
  }
  EXPECT_THAT(TableIn("a,b\n", "T.CSV"), IsBadInput("expected a header row"));
  EXPECT_THAT(TableIn("robots 4"), IsBadInput("is for 4 robots"));
}

TEST(Table, Limits) {
  EXPECT_THAT(TableIn("{\"x\":" + std::string(9999, '[')),
              IsBadInput("limit of 32"));
  const std::string blanks(kMaxRowBytes, ' ');
  EXPECT_THAT(TableIn("{" + blanks + "}"), IsBadInput("limit of 64 KiB"));
  EXPECT_THAT(TableIn(kCsv + blanks + "x"), IsBadInput("limit of 64 KiB"));
  EXPECT_THAT(TableIn(kCsv, "t", {.memory_bytes = 10}),
              FailsWith(absl::StatusCode::kResourceExhausted, "limit of 10 B"));
  EXPECT_THAT(TableIn(kCsv, "t", {.stop = [] { return true; }}),
              FailsWith(absl::StatusCode::kCancelled, "stopped"));
}

TEST(TupleIndex, NumbersTuplesThatSpanWords) {
  std::mt19937_64 random(1);
  TupleIndex index(7, 1U << 30);
  std::vector<TupleIndex::Tuple> tuples(2000, TupleIndex::Tuple(7, 1U << 30));
  for (size_t i = 0; i < tuples.size(); ++i) {
    tuples[i][i % 7] = random() % (1U << 30);
    ASSERT_EQ(index.Find(tuples[i]), std::nullopt);
    ASSERT_EQ(index.Insert(tuples[i]), i);
  }
  for (size_t i = 0; i < tuples.size(); ++i) {
    ASSERT_EQ(index.Insert(tuples[i]), i);
    ASSERT_EQ(index.At(i), tuples[i]);
  }
}

}  // namespace
}  // namespace ringsynth::rules
