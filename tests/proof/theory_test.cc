// The SMT encoding against the code that evaluates rules and plays steps, on
// random rule files and configurations.
#include <set>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "common/model/step.h"
#include "common/model/tuple.h"
#include "common/model/view.h"
#include "server/engines/exact/weber.h"
#include "server/proof/obligations.h"
#include "server/proof/rank_theory.h"
#include "server/proof/ring_theory.h"
#include "server/proof/rule_theory.h"
#include "server/rules/claim.h"
#include "server/rules/printer.h"
#include "server/rules/rule_algorithm.h"
#include "tests/proof/fixtures.h"

namespace ringsynth::proof {
namespace {

// Random text in the whole rule language.
class Author {
 public:
  Author(int robots, uint64_t seed) : robots_(robots), random_(seed) {}

  rules::RuleSet File() {
    std::string text = absl::StrCat("robots ", robots_, "\n");
    for (const char* directive : {"start ", "start ", "start not "}) {
      if (Below(2) == 0) text += directive + Shape(robots_) + "\n";
    }
    for (int lines = Below(3); lines > 0; --lines) {
      text += "rank " + Shape(robots_);
      text += " -> " + Value(1);
      text += Below(2) == 0 ? "\n" : ", " + Value(1) + "\n";
    }
    for (int lines = 3 * robots_; lines > 0; --lines) {
      text += Shape(1 + Below(robots_));
      text += OneOf(
          {" -> forward\n", " -> backward\n", " -> either\n", " -> stay\n"});
    }
    return Rules(text);
  }

  // Small rings have towers, symmetry and neighbours; the largest, overflow.
  Ring SomeRing() {
    return {robots_, Below(8) == 0 ? kMaxNodes : 3 + Below(8)};
  }
  Configuration On(Ring ring) { return RandomConfiguration(ring, random_); }

 private:
  int Below(int bound) { return static_cast<int>(random_() % bound); }
  std::string OneOf(const std::vector<std::string>& options) {
    return options[random_() % options.size()];
  }

  std::string Value(int depth) {
    if (depth == 0) return OneOf(leaves_);
    const std::string left = Value(depth - 1);
    return "(" +
           OneOf({left, "-" + left, left + " * 999999937", "-3 * " + left,
                  left + " + " + Value(0), left + " - " + Value(0),
                  left + " % 3", "(2 - " + left + ") % (k + 1)"}) +
           ")";
  }

  std::string Condition(int depth) {
    if (depth > 0) {
      const std::string left = Condition(depth - 1);
      const std::string right = Condition(0);
      return OneOf(
          {left, "not " + left, left + " and " + right, left + " or " + right});
    }
    std::string chain = Value(1);
    for (int links = 1 + Below(5) / 4; links > 0; --links) {
      chain += OneOf({" < ", " <= ", " > ", " >= ", " = ", " != "});
      chain += Value(1);
    }
    return Below(4) == 0 ? "(" + Value(1) + " % 5 < 3)" : chain;
  }

  std::string Shape(int length) {
    leaves_ = {"n", "k", "1"};
    std::vector<std::string> items;
    for (int i = 0; i < length; ++i) {
      if (Below(6) == 0) {
        items.push_back(OneOf({"_", "-1", "0", "n - 3", leaves_.back()}));
      } else {
        items.emplace_back(1, static_cast<char>('a' + i));
        leaves_.insert(leaves_.end(), 2, items.back());
      }
    }
    return "(" + absl::StrJoin(items, ", ") + ") if " + Condition(Below(3));
  }

  int robots_;
  std::mt19937_64 random_;
  std::vector<std::string> leaves_;
};

Terms Numbers(const std::vector<int>& values) {
  Terms numbers;
  for (const int value : values) numbers.push_back(Number(value));
  return numbers;
}

// Many questions about one theory, for one run of Z3.
class Quiz {
 public:
  explicit Quiz(std::string theory) : script_(std::move(theory)) {}

  void Possible(const Configuration& now, const Term& term, bool sat = true) {
    Possible(now.ring(), now.Gaps(), term, sat);
  }

  void Possible(Ring ring, const std::vector<int>& gaps, const Term& term,
                bool sat) {
    const Term given = And({Equal("n", Number(ring.nodes)),
                            Equal(GapsNow(ring.robots), Numbers(gaps))});
    script_ += "(push)" + Assert(And({given, term})) + "(check-sat)(pop)\n";
    questions_.emplace_back(FormatTuple(gaps) + ": " + term, sat);
  }

  void Certain(const Configuration& now, const Term& term) {
    Possible(now, Not(term), /*sat=*/false);
  }

  void Mark() const {
    const std::vector<std::string> answers = absl::StrSplit(
        RunZ3(script_, TestLimits()).value(), '\n', absl::SkipEmpty());
    ASSERT_EQ(answers.size(), questions_.size()) << answers[0];
    for (size_t i = 0; i < answers.size(); ++i) {
      ASSERT_EQ(answers[i], questions_[i].second ? "sat" : "unsat")
          << questions_[i].first;
    }
  }

 private:
  std::string script_;
  std::vector<std::pair<std::string, bool>> questions_;
};

Term Is(bool value, const Term& term) { return value ? term : Not(term); }

// A rule that names no direction counts as either.
Decision DecisionOf(const rules::RuleSet& set, const Configuration& now) {
  const rules::RuleAlgorithm algorithm(set, now.ring());
  Decision decision;
  for (int tower = 0; tower < now.tower_count(); ++tower) {
    decision.push_back(algorithm
                           .Decide(Observation::OfView(
                               now.ring(), View::Of(now, tower).Gaps()))
                           .value_or(Ruling{{Move::kEither}})
                           .action.move);
  }
  return decision;
}

bool Approaches(const Configuration& now, int tower) {
  const Weber weber = Weber::Of(now);
  const Ring ring = now.ring();
  const int from = now.towers()[tower].node;
  const int to = now.towers()[weber.towers[0]].node;
  return weber.unique() &&
         ring.Distance(ring.Wrap(from + 1), to) < ring.Distance(from, to);
}

Term FactsOf(const rules::RuleSet& set, const Configuration& now) {
  const Terms gaps = GapsNow(now.ring().robots);
  const ConfigClass of = ConfigClass::Of(now);
  Terms facts = {
      Is(now.gathered(), Call("gathered", gaps)),
      Is(LostBySymmetry(of.symmetry()), Call("lost_by_symmetry", gaps)),
      Is(rules::ClaimsStart(set, of), Call("start", gaps)),
      Equal("weber", Number(Weber::Of(now).bound))};
  const Decision decision = DecisionOf(set, now);
  for (int tower = 0, robot = 0; tower < now.tower_count(); ++tower) {
    const Move move = decision[tower];
    for (int i = 0; i < now.towers()[tower].robots; ++i) {
      const Terms ahead = Rotated(gaps, robot++);
      facts.push_back(Is(move == Move::kForward || move == Move::kEither,
                         Call("forward", ahead)));
      facts.push_back(Is(move == Move::kBackward || move == Move::kEither,
                         Call("forward", Reversed(ahead))));
      facts.push_back(Is(Approaches(now, tower), Call("approaches", ahead)));
      facts.push_back(
          Is(View::Of(now, tower).disoriented(), Call("disoriented", ahead)));
    }
  }
  return And(facts);
}

TEST(Theory, ReadsRulesAndStartsAsTheEvaluatorDoes) {
  for (int seed = 0; seed < 24; ++seed) {
    const int robots = 1 + seed % 6;
    Author author(robots, seed);
    const rules::RuleSet set = author.File();
    SCOPED_TRACE(rules::Print(set));
    EXPECT_EQ(rules::Print(Rules(rules::Print(set))), rules::Print(set));
    Quiz quiz(RingTheory(robots) + RuleTheory(set));
    for (int i = 0; i < 20; ++i) {
      const Configuration now = author.On(author.SomeRing());
      quiz.Possible(now, "true");
      quiz.Certain(now, FactsOf(set, now));
    }
    quiz.Mark();
  }
}

// The encoding's steps are exactly the model's.
void AskAboutSteps(const rules::RuleSet& set, const Configuration& now,
                   Scheduler scheduler, Quiz& quiz) {
  const int robots = now.ring().robots;
  std::set<Term> outcomes;
  ForEachOutcome(
      now, DecisionOf(set, now), scheduler, [&](const Outcome& outcome) {
        Terms rotations;
        for (int first = 0; first < robots; ++first) {
          rotations.push_back(Equal(
              GapsNext(robots), Rotated(Numbers(outcome.next.Gaps()), first)));
        }
        outcomes.insert(
            And({Equal("moved", Number(outcome.robots_moved)), Or(rotations)}));
        return true;
      });
  for (const Term& outcome : outcomes) quiz.Possible(now, outcome);
  quiz.Certain(now, Or({outcomes.begin(), outcomes.end()}));
}

TEST(Theory, AllowsTheStepsOfEachScheduler) {
  for (int seed = 0; seed < 8; ++seed) {
    const int robots = 2 + seed % 4;
    const auto scheduler = seed < 4 ? Scheduler::kFsync : Scheduler::kSsync;
    Author author(robots, 100 + seed);
    const rules::RuleSet set = author.File();
    SCOPED_TRACE(rules::Print(set));
    Quiz quiz(RingTheory(robots) + RuleTheory(set) +
              ScheduledStep(robots, scheduler));
    for (int i = 0; i < 5; ++i) {
      AskAboutSteps(set, author.On(author.SomeRing()), scheduler, quiz);
    }
    quiz.Mark();
  }
}

// The invariant of an ASYNC proof, for a step forward.
bool IsSafe(const rules::RuleSet& set, const Configuration& now, int tower) {
  const Move move = DecisionOf(set, now)[tower];
  return move == Move::kForward || move == Move::kEither ||
         Approaches(now, tower);
}

// The same for a robot on `node` that is to step up or down the ring.
bool IsSafe(const rules::RuleSet& set, Ring ring,
            const std::vector<int>& positions, int node, int way) {
  Towers seen;
  for (const int other : positions) {
    seen.push_back({ring.Wrap(way * (other - node)), 1});
  }
  return IsSafe(set, Configuration(ring, seen), 0);
}

// The encoding moves robot 0 forward, and takes it for the foremost of its
// tower. This is a configuration numbered so, and that move on the ring.
struct PendingMove {
  PendingMove(const Configuration& any, int tower)
      : ring(any.ring()), gaps(any.Gaps()), before(any.Positions()) {
    const auto behind_the_tower =
        std::ranges::upper_bound(before, any.towers()[tower].node);
    const auto mover = behind_the_tower - before.begin() - 1;
    std::ranges::rotate(gaps, gaps.begin() + mover);
    std::ranges::rotate(before, before.begin() + mover);
    after = before;
    after[0] = ring.Wrap(after[0] + 1);
  }

  Term GapsAfter() const {
    Towers towers;
    for (const int node : after) towers.push_back({node, 1});
    const Terms next = Numbers(Configuration(ring, towers).Gaps());
    Terms rotations;
    for (int first = 0; first < ring.robots; ++first) {
      rotations.push_back(Equal(GapsNext(ring.robots), Rotated(next, first)));
    }
    return Or(rotations);
  }

  bool KeepsOthersSafe(const rules::RuleSet& set) const {
    for (int robot = 1; robot < ring.robots; ++robot) {
      for (const int way : {1, -1}) {
        if (IsSafe(set, ring, before, before[robot], way) &&
            !IsSafe(set, ring, after, after[robot], way)) {
          return false;
        }
      }
    }
    return true;
  }

  Ring ring;
  std::vector<int> gaps;
  std::vector<int> before;  // Each robot's node.
  std::vector<int> after;
};

TEST(Theory, AllowsSafePendingMovesAndKnowsWhichTheyLeaveSafe) {
  // By whether the mover leaves a tower, and whether the others stay safe.
  int seen[2][2] = {};
  for (int seed = 0; seed < 8; ++seed) {
    const int robots = 2 + seed % 4;
    Author author(robots, 300 + seed);
    const rules::RuleSet set = author.File();
    SCOPED_TRACE(rules::Print(set));
    Quiz quiz(RingTheory(robots) + RuleTheory(set) +
              ScheduledStep(robots, Scheduler::kAsync));
    for (int i = 0; i < 12; ++i) {
      const Configuration now = author.On(author.SomeRing());
      for (int tower = 0; tower < now.tower_count(); ++tower) {
        const PendingMove move(now, tower);
        const bool safe = IsSafe(set, now, tower);
        quiz.Possible(move.ring, move.gaps, "true", safe);
        if (!safe) continue;
        const bool keeps = move.KeepsOthersSafe(set);
        ++seen[now.towers()[tower].robots > 1][keeps];
        quiz.Possible(move.ring, move.gaps,
                      Not(And({Equal("moved", "1"), move.GapsAfter(),
                               Is(keeps, "pending_stay_safe")})),
                      /*sat=*/false);
      }
    }
    quiz.Mark();
  }
  for (const auto& counts : seen) {
    EXPECT_THAT(counts, testing::Each(testing::Gt(3))) << "a case is untested";
  }
}

TEST(Theory, SwapsRobotsAndSplitsTowers) {
  for (const std::vector<int>& gaps : {std::vector{0, 1},
                                       {0, 0, 0},
                                       {-1, -1, 2},
                                       {-1, 0, -1, 1},
                                       {-1, 0, 0, 0},
                                       {-1, -1, 0, -1, 3}}) {
    const Configuration now = WithGaps(gaps);
    const int robots = now.ring().robots;
    rules::RuleSet anything{.header = {.robots = robots}};
    for (int length = 1; length <= robots; ++length) {
      anything.rules.push_back(
          {.pattern = std::vector<rules::PatternItem>(length),
           .move = Move::kEither});
    }
    Quiz quiz(RingTheory(robots) + RuleTheory(anything) +
              ScheduledStep(robots, Scheduler::kSsync));
    AskAboutSteps(anything, now, Scheduler::kSsync, quiz);
    quiz.Mark();
  }
}

std::vector<int64_t> RankByDefinition(const rules::RuleSet& set,
                                      const Configuration& configuration) {
  std::set<std::vector<int64_t>> ranks;
  for (const auto& [shape, parts, lights] : set.header.ranks) {
    if (!ranks.empty()) break;
    std::vector<int> gaps = configuration.Gaps();
    for (size_t turn = 0; turn < 2 * gaps.size(); ++turn) {
      std::ranges::rotate(gaps, gaps.begin() + 1);
      if (turn == gaps.size()) std::ranges::reverse(gaps);
      if (!shape.Matches(configuration.ring(), gaps)) continue;
      std::vector<int64_t> rank(rules::kMaxRankParts);
      for (size_t i = 0; i < parts.size(); ++i) {
        rank[i] = rules::Evaluate(parts[i], configuration.ring(), gaps);
      }
      ranks.insert(rank);
    }
  }
  auto rank = ranks.empty() ? std::vector<int64_t>(rules::kMaxRankParts)
                            : *ranks.begin();
  rank.push_back(Weber::Of(configuration).bound);
  return rank;
}

TEST(Theory, ComparesRanksByTheirDefinition) {
  for (int seed = 0; seed < 9; ++seed) {
    const int robots = 2 + seed % 3;
    Author author(robots, 200 + seed);
    const rules::RuleSet set = author.File();
    SCOPED_TRACE(rules::Print(set));
    Quiz quiz(RingTheory(robots) + Declare(GapsNext(robots), "Int") +
              WeberBound("weber_next", GapsNext(robots)) +
              RankTheory(set.header));
    for (int i = 0; i < 15; ++i) {
      const Ring ring = author.SomeRing();
      const Configuration now = author.On(ring);
      const Configuration next = author.On(ring);
      const bool falls =
          RankByDefinition(set, next) < RankByDefinition(set, now);
      const Term then = Equal(GapsNext(robots), Numbers(next.Gaps()));
      quiz.Possible(now, And({then, "rank_falls"}), falls);
      quiz.Possible(now, And({then, Not("rank_falls")}), !falls);
    }
    quiz.Mark();
  }
}

}  // namespace
}  // namespace ringsynth::proof
