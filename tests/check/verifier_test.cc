#include "server/check/verifier.h"

#include <map>
#include <set>

#include "absl/strings/str_split.h"
#include "common/model/classes.h"
#include "common/model/names.h"
#include "server/check/counterexample.h"
#include "server/check/replay.h"
#include "server/rules/parser.h"
#include "server/rules/rule_algorithm.h"
#include "server/rules/view_table.h"
#include "tests/check/plain_verifier.h"
#include "tests/support/support.h"

namespace ringsynth::check {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Verdict = Report::Verdict;

constexpr Scheduler kSchedulers[] = {Scheduler::kFsync, Scheduler::kSsync,
                                     Scheduler::kAsync};

rules::RuleSet RulesIn(const std::string& text) {
  return rules::ParseRules(rules::Source::Decode("", text).value()).value();
}

// An example file, with `first` above its rules.
rules::RuleSet Example(const std::string& name, const std::string& first = "") {
  std::string text = ReadWhole(SourcePath("client/examples/rules/" + name));
  return RulesIn(text.insert(text.find("\n\n"), "\n" + first));
}

std::vector<Configuration> Classes(Ring ring, bool tower_free = false) {
  std::vector<Configuration> classes;
  const auto add = [&](const Configuration& configuration) {
    classes.push_back(configuration);
    return absl::OkStatus();
  };
  EXPECT_TRUE(ListClasses(ring, {tower_free}, {}, add).ok());
  return classes;
}

std::vector<Start> NotPeriodic(Ring ring) {
  std::vector<Start> starts;
  for (const Configuration& start : Classes(ring)) {
    if (ConfigClass::Of(start).symmetry() != Symmetry::kPeriodic) {
      starts.push_back({start});
    }
  }
  return starts;
}

absl::StatusOr<Report> VerifyRules(const rules::RuleSet& set,
                                   const Problem& problem,
                                   const std::vector<Start>& starts,
                                   const Limits& limits = {}) {
  const auto each = [&](StartVisitor visit) {
    for (const Start& start : starts) RETURN_IF_ERROR(visit(start));
    return absl::OkStatus();
  };
  return Verify(problem, rules::RuleAlgorithm(set, problem.ring), each, limits);
}

TEST(Classes, AreListedOnceEachInOrderOfName) {
  std::mt19937_64 random(1);
  for (const Ring ring : {Ring{1, 5}, {2, 8}, {4, 8}, {5, 3}, {6, 6}}) {
    std::set<std::vector<int>> names;
    for (int i = 0; i < 20000; ++i) {
      const Configuration drawn = RandomConfiguration(ring, random);
      ASSERT_EQ(ClassNameOf(drawn), ConfigClass::Of(drawn).rep().Gaps());
      names.insert(ClassNameOf(drawn));
    }
    std::vector<std::vector<int>> listed;
    for (const Configuration& one : Classes(ring)) listed.push_back(one.Gaps());
    EXPECT_TRUE(std::ranges::includes(listed, names));
    EXPECT_EQ(std::ranges::adjacent_find(listed, std::greater_equal()),
              listed.end());
    EXPECT_EQ(Classes(ring, /*tower_free=*/true).size(),
              std::ranges::count_if(listed, [](auto& g) { return g[0] >= 0; }));
  }
  EXPECT_EQ(Classes({4, 9}).size(), 35);
}

TEST(Verify, GivesTheExpectedAnswersWithOneViewChanged) {
  std::vector<std::string> lines =
      absl::StrSplit(ReadWhole(SourcePath("tests/data/verification.tsv")), '\n',
                     absl::SkipEmpty());
  ASSERT_EQ(lines.size(), 7);
  for (const std::string& line : absl::MakeSpan(lines).subspan(1)) {
    const std::vector<std::string> cells = absl::StrSplit(line, '\t');
    const rules::RuleSet set =
        Example("paper.rules", "(" + cells[0] + ") -> " + cells[1]);
    for (int i = 0; i < 3; ++i) {
      const Report report =
          VerifyRules(set, {{3, 8}, kSchedulers[i]}, NotPeriodic({3, 8}))
              .value();
      EXPECT_EQ(report.verdict == Verdict::kFails ? "fails"
                : report.costs->worst.moves
                    ? absl::StrCat(*report.costs->worst.moves)
                    : "unbounded",
                cells[2 + i])
          << line;
    }
  }
}

// Random algorithms nearly always fail. This breeds ones that gather, and if
// possible only thanks to fairness, where a verifier is easiest to get wrong.
class Breeder {
 public:
  Breeder(Ring ring, Scheduler scheduler, int seed)
      : scheduler_(scheduler),
        starts_(Classes(ring)),
        table_(ring),
        random_(seed) {
    for (const Configuration& start : starts_) HeadForAMedian(start);
    for (int i = 0, best = Score(); i < 300; ++i) {
      const auto [view, old] = Mutate();
      if (const int score = Score(); score >= best) {
        best = score;
      } else {
        table_.Set(view, old);
      }
    }
  }

  const rules::ViewTable& table() const { return table_; }

  // Returns the view that it changed, and its former ruling.
  std::pair<Observation, Ruling> Mutate() {
    const std::vector<int> gaps = starts_[random_() % starts_.size()].Gaps();
    const Observation view = Observation::OfView(
        table_.ring(),
        rules::ViewAmong(gaps, static_cast<int>(random_() % gaps.size())));
    const Ruling old = table_.Decide(view).value();
    Set(view, static_cast<Move>(random_() % 3));
    return {view, old};
  }

 private:
  void Set(const Observation& view, Move move) {
    const bool either = move != Move::kStay && view.symmetric();
    table_.Set(view, {{either ? Move::kEither : move}});
  }

  void HeadForAMedian(const Configuration& start) {
    const Ring ring = start.ring();
    const std::vector<int> nodes = start.Positions();
    const int goal = std::ranges::min(nodes, {}, [&](int node) {
      int sum = 0;
      for (const int other : nodes) sum += ring.Distance(node, other);
      return sum;
    });
    for (int robot = 0; robot < ring.robots; ++robot) {
      const int ahead = ring.Wrap(goal - nodes[robot]);
      if (ahead == 0) continue;
      Set(Observation::OfView(ring, rules::ViewAmong(start.Gaps(), robot)),
          2 * ahead < ring.nodes ? Move::kForward : Move::kBackward);
    }
  }

  int Score() const {
    StateGraph graph(table_.ring(), {scheduler_}, table_, {});
    int score = 0;
    for (const Configuration& start : starts_) {
      const Id id = graph.Explore(start).value();
      if (!graph.Fails(id)) score += graph.WorstFrom(id).moves ? 1 : 3;
    }
    return score;
  }

  const Scheduler scheduler_;
  const std::vector<Configuration> starts_;
  rules::ViewTable table_;
  std::mt19937_64 random_;
};

using FateCounts = std::map<std::pair<Scheduler, Fate>, int>;

void CompareWithThePlainModel(const rules::ViewTable& table,
                              Scheduler scheduler, FateCounts& seen) {
  const std::vector<Configuration> starts = Classes(table.ring());
  std::vector<Placement> placements;
  placements.reserve(starts.size());
  for (const Configuration& start : starts)
    placements.push_back({start.Gaps()});
  const PlainGraph states =
      PlainGraph::Of(table.ring(), {scheduler}, table, placements).value();
  const PlainVerifier plain(states);
  StateGraph graph(table.ring(), {scheduler}, table, {});
  for (int start = 0; start < starts.size(); ++start) {
    const Id id = graph.Explore(starts[start]).value();
    const std::optional<int64_t> worst = graph.WorstFrom(id).moves;
    ++seen[{scheduler, graph.FateOf(id)}];
    ASSERT_EQ(graph.Fails(id), plain.Fails(start));
    if (graph.Fails(id)) {
      ASSERT_EQ(FindCounterexample(graph, {id}).status(), absl::OkStatus());
    } else {
      ASSERT_EQ(worst.value_or(-1), plain.WorstMoves(start).value_or(-1));
    }
  }
}

TEST(Verify, AgreesWithThePlainModelOnEveryStart) {
  constexpr Ring kRings[] = {{1, 3}, {2, 4}, {2, 5}, {3, 4}, {3, 6}, {3, 7},
                             {3, 8}, {3, 9}, {4, 4}, {4, 5}, {4, 6}, {5, 3}};
  FateCounts seen;
  for (int seed = 0; seed < 216; ++seed) {
    SCOPED_TRACE(seed);
    const Ring ring = kRings[seed % 12];
    const Scheduler scheduler = kSchedulers[seed / 12 % 3];
    // The plain model of these is slow.
    if (scheduler == Scheduler::kAsync && ring.robots > 3 && ring != Ring{4, 4})
      continue;
    Breeder breeder(ring, scheduler, seed);
    for (int mutations = 0; mutations < 3; ++mutations) {
      CompareWithThePlainModel(breeder.table(), scheduler, seen);
      breeder.Mutate();
    }
  }
  // Every fate under every scheduler, but that FSYNC starves nobody.
  EXPECT_EQ(seen.size(), 11) << testing::PrintToString(seen);
  for (const auto& [kind, count] : seen) EXPECT_GE(count, 30);
}

TEST(Verify, ReportsCostsAgainstTheLeastAndTheStated) {
  const rules::RuleSet set =
      Example("paper.rules", "(0, 3, 2) -> forward\nidle: (9, 9) -> stay");
  const Problem problem{{3, 8}};
  const Start near{WithGaps({0, 6, -1}), 1, 1};
  Report report = VerifyRules(set, problem, {near, near}).value();
  EXPECT_EQ(report.starts, 1);
  EXPECT_EQ(report.costs->optimal, true);
  EXPECT_FALSE(report.costs->first_misstated);
  EXPECT_THAT(report.unfired_rules, ElementsAre(0, 1, 3, 4, 5, 6));

  report = VerifyRules(set, problem, {near, {WithGaps({0, 2, 3})}}).value();
  EXPECT_EQ(report.costs->optimal, std::nullopt);

  report =
      VerifyRules(set, problem, {near, {WithGaps({3, 2, 0}), 4, 9}}).value();
  EXPECT_EQ(report.costs->optimal, false);
  EXPECT_THAT(report.costs->largest_excess->start, ElementsAre(0, 2, 3));
  EXPECT_EQ(report.costs->largest_excess->cost, report.costs->worst.moves);
  EXPECT_EQ(report.costs->first_misstated->expected, 9);

  EXPECT_THAT(VerifyRules(set, problem, {{near.configuration, 2}}),
              FailsWith(absl::StatusCode::kInternal, "below the least cost"));
  EXPECT_THAT(VerifyRules(set, problem, {{near.configuration, {}, {}, true}}),
              FailsWith(absl::StatusCode::kInternal, "said to be lost"));
  EXPECT_THAT(VerifyRules(set, problem, {}), IsBadInput("starts is empty"));
}

TEST(Verify, RobotsThatMeetMustAlsoStay) {
  const rules::RuleSet set = RulesIn("robots 1\n(_) -> either");
  for (const Scheduler scheduler : kSchedulers) {
    const Report report =
        VerifyRules(set, {{1, 5}, scheduler}, {{WithGaps({4})}}).value();
    ASSERT_EQ(report.verdict, Verdict::kFails);
    EXPECT_TRUE(report.counterexample->loop);
  }
}

TEST(Verify, ADeepGraphNeedsNoDeepStack) {
  const Report report = VerifyRules(Example("paper.rules"),
                                    {{3, 1'000'000'000}, Scheduler::kAsync},
                                    {{WithGaps({-1, 299'999, 999'699'999})}})
                            .value();
  EXPECT_EQ(report.costs->worst.moves, 300'000);
}

TEST(Verify, ACutSearchIsUndecided) {
  const rules::RuleSet set = Example("paper.rules");
  const auto under = [&](const Limits& limits) {
    return VerifyRules(set, {{3, 20}, Scheduler::kAsync}, NotPeriodic({3, 20}),
                       limits)
        .value();
  };
  const int64_t states = under({}).states;
  EXPECT_EQ(under({.states = states}).verdict, Verdict::kHolds);
  int polls = 0;
  const std::pair<Limits, const char*> cases[] = {
      {{.states = states - 1}, " states"},
      {{.memory_bytes = 2048}, "memory limit of 2 KiB"},
      {{.stop = [&] { return ++polls > 2; }}, "stopped"}};
  for (const auto& [limits, cause] : cases) {
    const Report report = under(limits);
    EXPECT_EQ(report.verdict, Verdict::kUndecided);
    EXPECT_THAT(std::string(report.cut_by.message()), HasSubstr(cause));
    EXPECT_FALSE(report.costs);
  }
  const auto never = [](const Configuration&) {
    return absl::UnknownError("");
  };
  EXPECT_TRUE(absl::IsResourceExhausted(ListClasses({30, 999}, {}, {}, never)));
}

TEST(Replay, RejectsEveryKindOfForgery) {
  const rules::RuleSet set = Example("paper.rules", "(0, 3, 2) -> forward");
  const rules::RuleAlgorithm algorithm(set, {3, 8});
  const ringsynth::Run run =
      *VerifyRules(set, {{3, 8}, Scheduler::kAsync}, NotPeriodic({3, 8}))
           ->counterexample;
  ASSERT_TRUE(Replay(run, algorithm).ok());
  const auto forged = [&](void (*forge)(ringsynth::Run&)) {
    ringsynth::Run copy = run;
    forge(copy);
    return std::string(Replay(copy, algorithm).message());
  };
  EXPECT_THAT(forged([](auto& r) {
                r.steps.resize(1);
                r.loop.reset();
                r.ending = ringsynth::Run::Ending::kDeadlock;
              }),
              HasSubstr("no deadlock"));
  EXPECT_THAT(forged([](auto& r) { r.loop->rotation ^= 1; }),
              HasSubstr("does not close"));
  EXPECT_THAT(forged([](auto& r) { r.steps[0].after.positions[0] ^= 1; }),
              HasSubstr("misstates"));
  EXPECT_THAT(forged([](auto& r) {
                r.model.scheduler = Scheduler::kFsync;
                r.start.pending.clear();
              }),
              HasSubstr("cannot pick"));
  EXPECT_THAT(
      forged([](auto& r) { r.steps[0].events[0].move = Move::kEither; }),
      HasSubstr("disobeys"));

  // Robot 0 paces up and down while the others never act.
  const rules::RuleSet pacing =
      RulesIn("robots 2\n(a, b) if a < b -> backward\n(a, a) -> either");
  constexpr auto kTurn = ringsynth::Run::Event::Phase::kLookAndMove;
  auto unfair = ringsynth::Run::From({2, 4}, {Scheduler::kSsync}, {0, 2});
  unfair.Append({{0, kTurn, Move::kForward, true}});
  unfair.Append({{0, kTurn, Move::kBackward, false}});
  unfair.ending = ringsynth::Run::Ending::kLoop;
  unfair.loop = {0, 0};
  EXPECT_THAT(
      std::string(
          Replay(unfair, rules::RuleAlgorithm(pacing, {2, 4})).message()),
      HasSubstr("starves"));
}

}  // namespace
}  // namespace ringsynth::check
