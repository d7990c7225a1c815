#include "server/explain/match.h"

#include <random>
#include <set>

#include "server/explain/class_graph.h"
#include "server/explain/turns.h"
#include "tests/support/support.h"

namespace ringsynth::explain {
namespace {

using Phase = ringsynth::Run::Event::Phase;

// Decides by lot, the same for an observation and its mirror image.
class Whim final : public Algorithm {
 public:
  Whim(const Model& model, uint64_t seed) : model_(model), seed_(seed) {}

  absl::StatusOr<Ruling> Decide(const Observation& seen) const override {
    const bool flip = !model_.sensor.chirality && seen.Mirrored() < seen;
    const Observation read = flip ? seen.Mirrored() : seen;
    uint64_t mix = seed_ * 31 + read.light;
    for (const Sighting& sighting : read.sightings) {
      mix = mix * 1009 +
            static_cast<uint64_t>(sighting.offset * 64 + sighting.robots * 8 +
                                  sighting.colour);
    }
    std::mt19937_64 lot(mix);
    Move move = lot() % 3 == 0 ? Move::kStay : Move::kForward;
    if (move != Move::kStay && Disoriented(model_.sensor, seen))
      move = Move::kEither;
    return Ruling{{flip ? Mirrored(move) : move,
                   static_cast<Colour>(lot() % model_.colours)}};
  }

 private:
  Model model_;
  uint64_t seed_;
};

struct Game {
  explicit Game(uint64_t seed) : random(seed), model(AnyModel()) {
    const Ring ring{2 + Below(2), 4 + Below(3)};
    std::vector<int> positions(ring.robots);
    for (int i = 0; i < ring.robots; ++i)
      positions[i] = i == 0 ? 0 : i * 2 - Below(2) - (i - 1);
    start = ringsynth::Run::From(ring, model, positions);
  }

  int Below(size_t end) { return static_cast<int>(random() % end); }

  Model AnyModel() {
    Model any{static_cast<Scheduler>(Below(5)), static_cast<Task>(Below(4))};
    any.sensor = {static_cast<Multiplicity>(Below(5)), Below(2), Below(4) == 0};
    any.colours = 1 + Below(2);
    any.crashes = Below(3) / 2;
    return any;
  }

  // As a user would: among the options of the scene.
  std::vector<ringsynth::Run::Event> Choose(const Scene& scene) {
    std::vector<ringsynth::Run::Event> all;
    for (const Scene::Robot& robot : scene.robots)
      all.insert(all.end(), robot.options.begin(), robot.options.end());
    if (all.empty()) return {};
    const ringsynth::Run::Event first = all[Below(all.size())];
    const check::Takes takes = check::TakesOf(model.scheduler);
    if (first.phase == Phase::kCrash || takes == check::Takes::kOne)
      return {first};
    std::map<int, ringsynth::Run::Event> chosen = {{first.robot, first}};
    for (const ringsynth::Run::Event& option : all) {
      if (option.phase != Phase::kCrash &&
          (takes == check::Takes::kAll || Below(2) == 0))
        chosen.emplace(option.robot, option);
    }
    std::vector<ringsynth::Run::Event> events;
    events.reserve(chosen.size());
    for (const auto& [robot, event] : chosen) events.push_back(event);
    return events;
  }

  std::mt19937_64 random;
  Model model;
  ringsynth::Run start;
};

auto Essence(const std::vector<ringsynth::Run::Event>& events) {
  std::vector<std::tuple<int, Phase, Move, bool, Colour>> all;
  all.reserve(events.size());
  for (const auto& event : events) {
    all.emplace_back(event.robot, event.phase, event.move, event.disoriented,
                     event.light);
  }
  return all;
}

TEST(Match, DoesWhatEachOptionSaysInEveryModel) {
  std::set<ringsynth::Run::Ending> endings;
  for (uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Game game(seed);
    const Whim algorithm(game.model, seed);
    Match match(game.start, algorithm, {});
    Match::Record record = match.Tell().value();
    for (int step = 0; step < 25; ++step) {
      const auto events = game.Choose(record.scenes.back());
      if (events.empty()) break;
      ASSERT_EQ(match.Take(PicksOf({events})), absl::OkStatus());
      const absl::StatusOr<Match::Record> told = match.Tell();
      ASSERT_EQ(told.status(), absl::OkStatus());
      record = *told;
      ASSERT_EQ(Essence(record.run.steps.back().events), Essence(events));
      endings.insert(record.run.ending);
      // The forecast must have seen it coming.
      ASSERT_FALSE(record.run.violation &&
                   record.scenes[0].forecast.value().holds);
    }
  }
  EXPECT_EQ(endings.size(), 6);
}

TEST(Match, TheWorstAdversaryMakesTheForecastComeTrue) {
  std::set<bool> verdicts;
  for (uint64_t seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    Game game(seed);
    const Whim algorithm(game.model, seed);
    Match match(game.start, algorithm, {});
    ASSERT_EQ(match.PlayOn(seed, seed % 4), absl::OkStatus());
    const Scene from = match.Tell().value().scenes.back();
    ASSERT_EQ(match.PlayOn(std::nullopt, 1000), absl::OkStatus());
    const Match::Record record = match.Tell().value();
    const Forecast forecast = from.forecast.value();
    verdicts.insert(forecast.holds);
    ASSERT_EQ(record.run.violation.has_value(), !forecast.holds);
    if (forecast.moves) {
      ASSERT_EQ(record.scenes.back().moves, from.moves + *forecast.moves);
    }
    ASSERT_EQ(
        record.run.ending == ringsynth::Run::Ending::kTruncated,
        forecast.holds && !forecast.moves && !IsPerpetual(game.model.task));
  }
  EXPECT_EQ(verdicts.size(), 2);
}

// Everybody walks, and a disoriented robot either way.
class Walk final : public Algorithm {
 public:
  absl::StatusOr<Ruling> Decide(const Observation& seen) const override {
    return Ruling{{seen.symmetric()         ? Move::kEither
                   : seen < seen.Mirrored() ? Move::kForward
                                            : Move::kBackward}};
  }
};

absl::StatusOr<int> Attempt(
    const Model& model, const std::vector<std::vector<check::Pick>>& steps) {
  const Walk algorithm;
  Match match(ringsynth::Run::From({3, 9}, model, {0, 2, 7}), algorithm, {});
  for (const auto& picks : steps) RETURN_IF_ERROR(match.Take(picks));
  return 0;
}

TEST(Match, RefusesWhatTheModelForbids) {
  const Model ssync{Scheduler::kSsync};
  const Model frail{.scheduler = Scheduler::kSsync, .crashes = 1};
  const check::Pick crash{1, true};
  EXPECT_THAT(Attempt(ssync, {{}}), IsBadInput("no robot acts"));
  EXPECT_THAT(Attempt(ssync, {{{3}}}), IsBadInput("there is no robot 3"));
  EXPECT_THAT(Attempt(ssync, {{{-1}}}), IsBadInput("there is no robot -1"));
  EXPECT_THAT(Attempt(ssync, {{{1}, {1}}}), IsBadInput("robot 1 acts twice"));
  EXPECT_THAT(Attempt(ssync, {{{0}}}), IsBadInput("robot 0 is disoriented"));
  EXPECT_THAT(Attempt({}, {{{1}}}), IsBadInput("robot 0 is disoriented"));
  EXPECT_THAT(Attempt(ssync, {{crash}}), IsBadInput("at most 0 robots"));
  EXPECT_THAT(Attempt(frail, {{crash, {2}}}), IsBadInput("a step of its own"));
  EXPECT_THAT(Attempt(frail, {{crash}, {{1}}}), IsBadInput("has crashed"));
  EXPECT_THAT(Attempt({Scheduler::kAsync}, {{{1}, {2}}}),
              IsBadInput("one robot act at a time"));
  EXPECT_THAT(Attempt({Scheduler::kRoundRobin}, {{{1}}, {{1}}}),
              IsBadInput("not the turn of robot 1"));
}

TEST(Match, GoesOnWithoutAForecastPastItsLimit) {
  const Walk algorithm;
  Match match(ringsynth::Run::From({3, 9}, {Scheduler::kAsync}, {0, 2, 7}),
              algorithm, {.states = 3});
  ASSERT_EQ(match.PlayOn(1, 10), absl::OkStatus());
  const Match::Record record = match.Tell().value();
  EXPECT_EQ(record.run.steps.size(), 10);
  EXPECT_TRUE(absl::IsResourceExhausted(record.cut_by));
  EXPECT_FALSE(record.scenes.back().forecast.has_value());
  EXPECT_TRUE(absl::IsResourceExhausted(match.PlayOn(std::nullopt, 20)));
}

TEST(ClassGraph, HoldsEveryStepOfRandomRuns) {
  int edges = 0;
  for (uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Game game(seed);
    const Whim algorithm(game.model, seed);
    const Ring ring = game.start.ring;
    const auto starts = [&](check::StartVisitor visit) {
      return visit(
          {Configuration::FromPositions(ring, game.start.start.positions)
               .value()});
    };
    const ClassGraph graph =
        GraphClasses({ring, game.model}, algorithm, starts, 300, {}).value();
    Match match(game.start, algorithm, {});
    ASSERT_EQ(match.PlayOn(seed, 30), absl::OkStatus());
    const ringsynth::Run run = match.Tell().value().run;
    const auto name = [&](const ringsynth::Run::Snapshot& now) {
      return Placement::Of(ring, now.positions, now.lights)
          .Name(game.model.sensor.chirality);
    };
    Placement at = name(run.start);
    ASSERT_TRUE(graph.at(at).forecast.has_value());
    for (const ringsynth::Run::Step& step : run.steps) {
      const Placement next = name(step.after);
      ASSERT_TRUE(next == at || graph.at(at).successors.contains(next));
      edges += next != at;
      at = next;
    }
  }
  EXPECT_GT(edges, 500);
}

}  // namespace
}  // namespace ringsynth::explain
