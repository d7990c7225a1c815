#include <random>
#include <tuple>

#include "server/engines/async/repair.h"
#include "server/engines/async/restarts.h"
#include "server/engines/async/selection.h"
#include "server/engines/exact/solver.h"
#include "tests/engines/async/helpers.h"

namespace ringsynth::search::async {
namespace {

// SSYNC's strategy, but for some classes that it calls lost. Algorithms have to
// steer round them, which brings starts into conflict; the small rings have no
// conflicts of their own.
class WithPitfalls final : public ClassTable {
 public:
  WithPitfalls(Ring ring, uint64_t seed, int one_in)
      : ssync_(*Solve({ring, Scheduler::kSsync})) {
    std::mt19937_64 random(seed);
    for (const int64_t classes = ssync_.totals().classes();
         one_in > 0 && std::ssize(pitfalls_) < classes / one_in;) {
      const Configuration any = RandomConfiguration(ring, random);
      if (any.tower_count() > 2)
        pitfalls_.push_back(ConfigClass::Of(any).rep());
    }
  }

  absl::StatusOr<Choice> InClass(const ConfigClass& of) const override {
    if (std::ranges::count(pitfalls_, of.rep()) > 0) {
      return Choice::Lost(of.rep());
    }
    return ssync_.InClass(of);
  }

 private:
  SolvedGame ssync_;
  std::vector<Configuration> pitfalls_;
};

struct World {
  explicit World(Ring ring, uint64_t seed = 0, int one_in = 0)
      : catalog(*Catalog::Of(ring, WithPitfalls(ring, seed, one_in), budget)) {
    for (ClassId id = 0; id < catalog.size(); ++id) {
      if (catalog.LeastCost(id)) winners.push_back(id);
    }
  }

  bool Meets(Demand demand, const Candidate& algorithm,
             const StartIds& starts) {
    const bool meets =
        Survey::Of(space, algorithm, starts, demand, budget)->failing.empty();
    EXPECT_EQ(Survey::Nearest(space, algorithm, starts, demand, budget)
                  ->failing.empty(),
              meets);
    return meets;
  }

  bool Possible(const StartIds& starts) {
    return judge.Decide(starts, catalog.Favourites(), INT64_MAX)->result ==
           Result::kSat;
  }

  Budget budget{{.memory_bytes = kUnlimited}};
  Catalog catalog;
  StateSpace space{catalog, budget};
  Search judge{space, Demand::kGathering, budget};
  StartIds winners;
};

// The favourites, but a few robots make another move. Some then step back,
// which makes a cycle that the other robots' turns may or may not break.
Candidate Mutant(StateSpace& space, std::mt19937_64& random) {
  const Catalog& catalog = space.catalog();
  Candidate candidate = catalog.Favourites();
  const auto send = [&](StateId id, Turn turn, bool moves) {
    if (id == kGatheredClass) return;
    candidate[catalog.Sending(id, turn.robot, !turn.backward)] = false;
    candidate[catalog.Sending(id, turn.robot, turn.backward)] = moves;
  };
  for (auto changes = 1 + random() % 3; changes > 0; --changes) {
    auto id = static_cast<StateId>(1 + random() % (catalog.size() - 1));
    Turn turn =
        StateSpace::TurnAt(static_cast<int>(random() % space.turn_count()));
    send(id, turn, random() % 8 != 0);
    if (random() % 2 == 0) continue;
    for (int phase = 0; phase < 2; ++phase) {  // Its look, then its move.
      const Edge& edge = space.Follow(id, turn);
      id = edge.to;
      turn = {edge.PlaceOf(turn.robot), turn.backward != edge.mirrored};
    }
    send(id, {turn.robot, !turn.backward}, true);
  }
  return candidate;
}

rules::ViewTable TableOf(const Catalog& catalog, const Candidate& candidate) {
  rules::ViewTable table(catalog.ring());
  for (ClassId id = 0; id < catalog.size(); ++id) {
    SetMoves(catalog.At(id).rep(), catalog.DecisionIn(id, candidate), table);
  }
  return table;
}

TEST(Survey, AgreesWithTheVerifier) {
  std::mt19937_64 random(1);
  int seen[4] = {};
  for (const Ring ring :
       {Ring{3, 6}, Ring{3, 8}, Ring{4, 6}, Ring{4, 7}, Ring{5, 4}}) {
    World world(ring);
    for (int trial = 0; trial < 80; ++trial) {
      const Candidate candidate = Mutant(world.space, random);
      const rules::ViewTable table = TableOf(world.catalog, candidate);
      check::StateGraph graph(ring, {Scheduler::kAsync}, table, {});
      for (const ClassId id : world.winners) {
        const check::Id start = *graph.Explore(world.catalog.At(id).rep());
        ++seen[static_cast<int>(graph.FateOf(start))];
        ASSERT_EQ(world.Meets(Demand::kGathering, candidate, {id}),
                  !graph.Fails(start));
        ASSERT_EQ(world.Meets(Demand::kBounded, candidate, {id}),
                  graph.WorstFrom(start).moves.has_value());
      }
    }
  }
  EXPECT_THAT(seen, testing::Each(testing::Gt(10))) << "a fate went untested";
}

TEST(ProvedCosts, KeepsTheVerifiersCostsAsTheAlgorithmChanges) {
  std::mt19937_64 random(3);
  const Ring ring{4, 8};
  World world(ring);
  ProvedCosts settled(world.space, world.catalog.Favourites(), world.budget);
  int kept = 0;
  for (int trial = 0; trial < 100; ++trial) {
    settled.ChangeTo(Mutant(world.space, random));
    const rules::ViewTable table = TableOf(world.catalog, settled.algorithm());
    check::StateGraph graph(ring, {Scheduler::kAsync}, table, {});
    for (const ClassId id : world.winners) {
      const std::optional<int64_t> worst =
          graph.WorstFrom(*graph.Explore(world.catalog.At(id).rep())).moves;
      kept += settled.WorstFrom(id) ? 1 : 0;
      if (worst) settled.Add(id);
      ASSERT_EQ(settled.WorstFrom(id), worst);
    }
  }
  EXPECT_GT(kept, 100);
}

// `decider` makes a function for one world, which answers about its starts.
void ExpectAgreementOnABoundedCost(auto decider) {
  int refuted = 0;
  for (int seed = 0; seed < 12; ++seed) {
    World world({4, 8 + seed % 4}, seed, 10);
    Search search(world.space, Demand::kBounded, world.budget);
    const auto decide = decider(world);
    const auto expected = [&](const StartIds& starts) {
      return search.Decide(starts, world.catalog.Favourites(), INT64_MAX)
          ->result;
    };
    for (StartIds starts = world.winners;; ++refuted) {
      const Trial trial = decide(starts);
      if (trial.result == Result::kSat) {
        EXPECT_TRUE(world.Meets(Demand::kBounded, trial.algorithm, starts));
        break;
      }
      ASSERT_EQ(trial.result, Result::kUnsat);
      EXPECT_EQ(expected(trial.core), Result::kUnsat);
      std::erase(starts, trial.core.back());
    }
  }
  EXPECT_GT(refuted, 10);
}

TEST(Repair, AgreesWithTheSearchForABoundedCost) {
  ExpectAgreementOnABoundedCost([](World& world) {
    return [repair = std::make_shared<Repair>(world.space, world.budget)](
               const StartIds& starts) {
      return *repair->Decide(starts, kAnyCost, INT32_MAX);
    };
  });
}

TEST(Builder,
     AgreesWithTheSearchForABoundedCostWhateverItLearntUnderARestriction) {
  ExpectAgreementOnABoundedCost([](World& world) {
    return [builder = std::make_shared<Builder>(world.space, world.budget)](
               const StartIds& starts) {
      EXPECT_EQ(builder->Decide(starts, {1, INT32_MAX})->result,
                Result::kUnsat);
      return *builder->Decide(starts, {kMaxAsyncRobots, INT32_MAX});
    };
  });
}

TEST(Builder, PassesOverTheStartsThatResistAndServesThemWithMoreWorkLimit) {
  World world({4, 11});
  Builder builder(world.space, world.budget);
  StartIds served;
  Candidate algorithm;
  const auto grow = [&](int64_t work_limit) {
    EXPECT_TRUE(BuildMore(builder, {kMaxAsyncRobots, work_limit},
                          Without(world.winners, served), served, algorithm)
                    .ok());
    EXPECT_TRUE(world.Meets(Demand::kBounded, algorithm, served));
    return served.size();
  };
  EXPECT_THAT(grow(10'000), testing::AllOf(testing::Gt(0),
                                           testing::Lt(world.winners.size())));
  EXPECT_EQ(grow(INT32_MAX), world.winners.size());
}

TEST(Search, RepairsAnyFirstGuess) {
  std::mt19937_64 random(2);
  World world({4, 8});
  for (const Demand demand : {Demand::kBounded, Demand::kGathering}) {
    Search search(world.space, demand, world.budget);
    for (int guess = 0; guess < 30; ++guess) {
      const Trial trial =
          *search.Decide(world.winners, Mutant(world.space, random), INT64_MAX);
      ASSERT_EQ(trial.result, Result::kSat);
      EXPECT_TRUE(world.Meets(demand, trial.algorithm, world.winners));
    }
  }
}

TEST(Search, LeavesAQuestionOpenBeyondItsAllowance) {
  World world({4, 9});
  const Candidate from = world.catalog.Favourites();
  EXPECT_EQ(world.judge.Decide(world.winners, from, 100)->result,
            Result::kUnknown);
  EXPECT_EQ(world.judge.Decide(world.winners, from, INT64_MAX)->result,
            Result::kUnsat);
}

StartIds Dropping(StartIds classes, ClassId id) {
  std::erase(classes, id);
  return classes;
}

void ExpectMinimalConflict(World& world, const StartIds& conflict) {
  EXPECT_FALSE(world.Possible(conflict));
  for (const ClassId id : conflict) {
    EXPECT_TRUE(world.Possible(Dropping(conflict, id)));
  }
}

// Whether leaving out `room` more of the starts can be enough.
bool PossibleWithout(World& world, const StartIds& starts, size_t room) {
  const Trial trial =
      *world.judge.Decide(starts, world.catalog.Favourites(), INT64_MAX);
  return trial.result == Result::kSat ||
         (room > 0 && std::ranges::any_of(trial.core, [&](ClassId id) {
            return PossibleWithout(world, Dropping(starts, id), room - 1);
          }));
}

void ExpectTheMostServedAndTheFewestBlamed(Approach approach) {
  // Conflicts are rare even with pitfalls; these seeds have some.
  for (const auto& [ring, seed, one_in] : {std::tuple(Ring{6, 6}, 1, 25),
                                           {Ring{4, 11}, 29, 10},
                                           {Ring{4, 13}, 13, 10}}) {
    SCOPED_TRACE(seed);
    World world(ring, seed, one_in);
    const Selection most =
        *ServeMost(world.space, world.winners, world.budget, {}, approach);
    ASSERT_TRUE(most.cut_by.ok() && most.largest);
    EXPECT_TRUE(world.Meets(Demand::kGathering, most.algorithm, most.served));
    EXPECT_EQ(most.served.size() + most.conflicts.size(), world.winners.size());

    StartIds possible_alone = most.served;
    for (const StartIds& conflict : most.conflicts) {
      ExpectMinimalConflict(world, conflict);
      EXPECT_THAT(most.served, testing::Not(testing::Contains(conflict[0])));
      EXPECT_THAT(most.served,
                  testing::IsSupersetOf(Dropping(conflict, conflict[0])));
      if (conflict.size() > 1) possible_alone.push_back(conflict[0]);
    }
    const size_t in_conflict = possible_alone.size() - most.served.size();
    ASSERT_GT(in_conflict, 0);
    EXPECT_FALSE(PossibleWithout(world, possible_alone, in_conflict - 1));
    const Selection all =
        *ServeAll(world.space, possible_alone, world.budget, {}, approach);
    ASSERT_EQ(all.conflicts.size(), 1);
    ExpectMinimalConflict(world, all.conflicts.front());
  }
}

TEST(Selection, ServesTheMostAndBlamesTheFewestAllAtOnce) {
  ExpectTheMostServedAndTheFewestBlamed(Approach::kAllAtOnce);
}

TEST(Selection, ServesTheMostAndBlamesTheFewestClassByClass) {
  ExpectTheMostServedAndTheFewestBlamed(Approach::kClassByClass);
}

}  // namespace
}  // namespace ringsynth::search::async
