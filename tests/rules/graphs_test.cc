// Rule files and tables for graphs that are no rings.
#include "common/model/graph_text.h"
#include "common/model/observation_text.h"
#include "common/model/readings.h"
#include "server/rules/algorithm_file.h"
#include "server/rules/claim.h"
#include "server/rules/printer.h"
#include "tests/rules/parsed.h"
#include "tests/support/support.h"

namespace ringsynth::rules {
namespace {

using testing::HasSubstr;

constexpr char kOnGrids[] = "graph grid\nvisibility 1\ncolours 2\n";
constexpr char kOnLines[] = "graph line\nvisibility 1\n";

Graph GraphNamed(const std::string& name) { return ParseGraphs({name})->at(0); }

// Every way that the robot may go and its light, or else the error.
std::string WaysIn(const std::string& text, const std::string& view,
                   const std::string& name = "grid:5x5") {
  const Graph graph = GraphNamed(name);
  const Ring ring{3, graph.nodes()};
  const auto file = AlgorithmFile::Read(
      "a", text, {ring.robots, ring.nodes, {.graph = graph}});
  if (!file.ok()) return std::string(file.status().message());
  const auto seen = ParseObservation(view, ring, file->model());
  if (!seen.ok()) return std::string(seen.status().message());
  const absl::StatusOr<Ruling> ruling = file->On(ring)->Decide(*seen);
  if (!ruling.ok()) return std::string(ruling.status().message());
  std::string words;
  const PortSet ways = WaysOf(file->model(), *seen, ruling->action.move);
  for (int port = 0; port < kMaxDegree; ++port) {
    if ((ways & OnlyPort(port)) != 0)
      words += FormatMove(MoveThrough(port), graph, seen->place) + " ";
  }
  return words + Letters({ruling->action.light});
}

TEST(Pictures, MatchInEveryTurnAndMirrorImage) {
  const std::string rule = "x / b [a] . / . -> east, b";
  EXPECT_EQ(WaysIn(kOnGrids + rule, "x / b [a] . / ."), "east b");
  EXPECT_EQ(WaysIn(kOnGrids + rule, "b / . [a] x / ."), "south b");
  EXPECT_EQ(WaysIn(kOnGrids + rule, "x / . [a] b / ."), "west b");
  EXPECT_EQ(WaysIn(kOnGrids + rule, "x / . [a] . / b"), "a");
  const std::string chiral = kOnGrids + ("chirality\n" + rule);
  EXPECT_EQ(WaysIn(chiral, "b / . [a] x / ."), "south b");
  EXPECT_EQ(WaysIn(chiral, "x / . [a] b / ."), "a");
}

TEST(Pictures, LeaveTheAdversaryTheFramesThatLookAlike) {
  const std::string rules = "x / . [a] . / . -> east\n. / . [a] . / . -> up";
  EXPECT_EQ(WaysIn(kOnGrids + rules, "x / . [a] . / ."), "east west a");
  EXPECT_EQ(WaysIn(kOnGrids + rules, ". / . [a] . / ."),
            "north east south west a");
  EXPECT_EQ(WaysIn(kOnGrids + ("chirality\n" + rules), "x / . [a] . / ."),
            "east a");
}

TEST(Pictures, MayBeDrawnInSeveralWays) {
  for (const char* rule :
       {"x / b [a] . / . -> south", "  x\nb [a] . -> down\n  .",
        "name:\n  x -> ↓\nb [a] .  # why\n\n  .",
        "name: x / b [a] .\n. -> south", "x / 1 [_] !x / .|a -> south"}) {
    EXPECT_EQ(WaysIn(absl::StrCat(kOnGrids, rule), "x / b [a] . / ."),
              "south a")
        << rule;
  }
}

TEST(Pictures, AWallIsNeitherEmptyNorARobot) {
  const auto matches = [](const std::string& node) {
    return WaysIn(kOnGrids + node + " / b [a] b / a -> stay, b",
                  "x / b [a] b / a", "torus:3x3") == "b";
  };
  for (const char* node : {"x", "_", "!.", "!a", ".|x"})
    EXPECT_TRUE(matches(node)) << node;
  for (const char* node : {".", "!x", "1+", "a", "0+"})
    EXPECT_FALSE(matches(node)) << node;
}

TEST(Pictures, ARuleThatNamesNoWayIsBlamed) {
  EXPECT_THAT(WaysIn(kOnGrids + std::string("_ / b [a] _ / _ -> east"),
                     ". / b [a] x / ."),
              HasSubstr("into a wall"));
  EXPECT_THAT(WaysIn(kOnGrids + std::string("_ / _ [a] . / _ -> east"),
                     ". / b [a] . / ."),
              HasSubstr("in several readings"));
  EXPECT_THAT(
      WaysIn(kOnLines + std::string("1 [1] . -> either"), "1 [1] .", "line:5"),
      HasSubstr("not disoriented"));
}

TEST(Pictures, OnALineAreOneRow) {
  const std::string rules =
      kOnLines + std::string("x [1] . -> right\n. [1] . -> either");
  EXPECT_EQ(WaysIn(rules, ". [1] x", "line:5"), "west a");
  EXPECT_EQ(WaysIn(rules, ". [1] .", "line:5"), "east west a");
}

TEST(Pictures, OpaqueRobotsHideWallsAndRobots) {
  const std::string head = "graph line\nvisibility 2\n";
  const std::string rule = ". 1 [1] . . -> right";
  EXPECT_EQ(WaysIn(head + rule, "x 1 [1] . .", "line:5"), "a");
  EXPECT_EQ(WaysIn(head + "opaque\n" + rule, "x 1 [1] . .", "line:5"),
            "east a");
  EXPECT_EQ(WaysIn(head + "opaque\n" + rule, "1 1 [1] . .", "line:5"),
            "east a");
}

TEST(GraphFiles, EachErrorNamesItsCause) {
  const std::string grids = kOnGrids;
  for (const auto& [text, cause] :
       std::vector<std::pair<std::string, const char*>>{
           {"graph cube", "is not one of ring, line, grid, torus"},
           {"graph", "1:1"},
           {"graph ring:9", "nodes n = 9"},
           {"graph grid:3", "give the rows and the columns"},
           {"graph line:3 grid:3x3", "cannot be for both"},
           {"graph grid\ngraph torus", "given twice"},
           {"robots 2\nnodes n > 4\ngraph grid", "belongs above"},
           {"graph grid\nvisibility 7\n. -> stay", "6 at most"},
           {"graph star:4\nrobots 2\n(a, b) -> stay", "write a table"},
           {"graph star:4\nrobots 2\nstart corner a a", "name the nodes"},
           {"robots 2\nstart @0,1", "needs a line like \"graph grid\""},
           {"robots 2\n(a, b) if a / 2 > b -> stay", "has no meaning"},
           {grids + "#\n. [a] . -> east\n.", "a wall is x"},
           {grids + ". / . [a] . -> east", "needs 3 rows"},
           {grids + ". . / . [a] . / . -> east",
            "row 1 of a picture has 1 node"},
           {grids + ". / [a] . . / . -> east", "in brackets in the middle"},
           {grids + ". / . [x] . / . -> east", "holds a robot"},
           {grids + ". / . [a] . / . -> forward", "north, east, south or west"},
           {grids + ". / . [c] . / . -> east", "2 colours"},
           {grids + "start 0,3", "only a ring has gaps"},
           {grids + "start anywhere . .", "draw the robots"},
           {grids + "robots 3\nstart corner a b", "this start has 2 robots"},
           {grids + "start @0,1 on grid:3..4x3", "name one graph"},
           {grids + "start @0,9 on grid:3x3", "has no node \"9\""},
           {grids + "start @0,l", "is no node"},
           {"graph grid:3x3..4\nrobots 2\nstart @0,12", "has no node \"12\""},
           {kOnLines + std::string("start corner a / a"), "only one row"},
           {kOnLines + std::string(". [1] 1 -> north"),
            "left, right or either"}}) {
    EXPECT_THAT(Parsed(text), IsBadInput(cause)) << text;
  }
}

TEST(GraphFiles, PrintAsTheyAreRead) {
  const std::string text =
      "graph grid:3x3 torus:3x4\ntask perpetual\nvisibility 1\nopaque\n"
      "exclusive\ncolours 2\nnodes rows <= columns\nstart @0,1.1:ab on "
      "grid:3x3\n"
      "start corner . a / b\nstart not anywhere ab\n"
      "x / _ [a] !x / .|b -> east, b\n";
  EXPECT_EQ(Print(Parsed(text).value()), text);
}

// Of two robots that may share a node, the placements that the lines cover.
int CoveredBy(const std::string& lines, const std::string& name) {
  const RuleSet set = Parsed(kOnGrids + lines).value();
  const Graph graph = GraphNamed(name);
  const Ring ring{2, graph.nodes()};
  int covered = 0;
  for (int a = 0; a < ring.nodes; ++a) {
    for (int b = 0; b < ring.nodes; ++b)
      covered +=
          ClaimsStart(set, ring, Placement::Of(ring, graph, {a, b}, {0, 1}));
  }
  return covered;
}

TEST(GraphFiles, AStartLineCoversItsImages) {
  EXPECT_EQ(CoveredBy("start anywhere a b", "grid:3x4"), 2 * 17);
  EXPECT_EQ(CoveredBy("start anywhere a b", "torus:3x4"), 2 * 24);
  EXPECT_EQ(CoveredBy("start anywhere . a / b", "grid:3x4"), 4 * 6);
  EXPECT_EQ(CoveredBy("start anywhere ab", "grid:3x4"), 12);
  EXPECT_EQ(CoveredBy("start corner a b", "grid:3x4"), 8);
  EXPECT_EQ(CoveredBy("chirality\nstart corner a b", "grid:3x4"), 4);
  EXPECT_EQ(CoveredBy("start corner a . . b", "grid:3x4"), 4);
  EXPECT_EQ(CoveredBy("start @0,1:ab", "grid:3x4"), 4);
  EXPECT_EQ(CoveredBy("start @0.0,1.0:ab", "grid:4x4"), 8);
  EXPECT_EQ(CoveredBy("start @0,1:ab on grid:4x4", "grid:3x4"), 0);
  EXPECT_EQ(CoveredBy("start anywhere a b\nstart not corner a b", "grid:3x4"),
            2 * 17 - 8);
}

TEST(GraphFiles, ClaimTheirKindWithinTheNodesLine) {
  const auto claims = [](const std::string& text, const std::string& name) {
    const Graph graph = GraphNamed(name);
    return ClaimsRing(Parsed(text).value(), {2, graph.nodes()}, graph);
  };
  const std::string text =
      kOnGrids + std::string("nodes rows < columns and n > 6");
  EXPECT_TRUE(claims(text, "grid:3x4"));
  for (const char* name : {"grid:4x3", "grid:2x3", "torus:3x4"})
    EXPECT_FALSE(claims(text, name)) << name;
  EXPECT_TRUE(claims("graph grid:3x3 torus:3x4\nvisibility 1", "torus:3x4"));
  EXPECT_FALSE(claims("graph grid:3x3 torus:3x4\nvisibility 1", "grid:3x4"));
}

TEST(GraphTables, ARowHoldsUpToTheSymmetries) {
  const std::string table = "view,move\n[1] 2 2,to 0\n[0] 1 1,to 2\n";
  EXPECT_EQ(WaysIn(table, "[3] 1 1", "star:4"), "to 0 a");
  EXPECT_EQ(WaysIn(table, "[0] 3 3", "star:4"), "to 1 to 2 a");
  EXPECT_EQ(WaysIn(table, "[3] 1 2", "star:4"), "a");
  EXPECT_THAT(WaysIn(table + "[2] 3 3,stay", "[3] 1 2", "star:4"),
              HasSubstr("to 0"));
  EXPECT_THAT(WaysIn(table + "[1] 2 3,to 2", "[3] 1 2", "star:4"),
              HasSubstr("no neighbour"));
  EXPECT_THAT(WaysIn("view,move\n[0] 1 2,north", "[0] 1 2"),
              HasSubstr("into a wall"));
}

}  // namespace
}  // namespace ringsynth::rules
