// Each way to fail is named rightly, and the replay takes no forged run.
#include "server/check/replay.h"

#include "server/explain/play.h"
#include "server/rules/parser.h"
#include "server/rules/rule_algorithm.h"
#include "tests/support/support.h"

namespace ringsynth::check {
namespace {

using Ending = Run::Ending;
using Fault = Run::Violation::Kind;
using Phase = Run::Event::Phase;
using testing::ElementsAre;
using testing::HasSubstr;
using Trace = Run;  // Inside a test, Run is GoogleTest's.

// The worst run of some short-sighted robots, to be tampered with.
class Witness {
 public:
  Witness(const std::string& rules, int nodes, const std::vector<int>& start)
      : set_(rules::ParseRules(
                 rules::Source::Decode("", "visibility 1\n" + rules).value())
                 .value()),
        ring_{static_cast<int>(start.size()), nodes},
        algorithm_(set_, ring_),
        run_(explain::Play(Run::From(ring_, set_.header.model, start),
                           algorithm_, std::nullopt, 100, {})
                 .value()
                 .run) {}

  const Run& run() const { return run_; }
  Run::Violation violation() const { return run_.violation.value(); }

  std::string Forged(absl::FunctionRef<void(Run&)> forge) const {
    Run copy = run_;
    forge(copy);
    return std::string(Replay(copy, algorithm_).message());
  }

  // Of a run with these steps instead, and no end.
  std::string With(const std::vector<std::vector<Run::Event>>& steps) const {
    return Forged([&](Run& run) {
      run = Run::From(run.ring, run.model, run.start.positions);
      for (const auto& events : steps) run.Append(events);
    });
  }

  // No other kind, and no other task, fits the run.
  void ExpectOnly(Fault kind) const {
    EXPECT_EQ(violation().kind, kind);
    for (int other = 0; other < 6; ++other) {
      const std::string objection = Forged(
          [&](Run& run) { run.violation->kind = static_cast<Fault>(other); });
      EXPECT_EQ(objection.empty(), static_cast<Fault>(other) == kind) << other;
    }
    EXPECT_NE(Forged([](Run& run) {
                run.model.task = run.model.task == Task::kPerpetual
                                     ? Task::kGather
                                     : Task::kPerpetual;
              }),
              "");
  }

 private:
  const rules::RuleSet set_;
  const Ring ring_;
  const rules::RuleAlgorithm algorithm_;
  const Run run_;
};

auto Misnamed() { return HasSubstr("does not fail in the way"); }

Run::Event Acts(int robot, Move move = Move::kForward) {
  return {robot, Phase::kLookAndMove, move};
}

TEST(Violation, Apart) {
  const Witness still("", 6, {0, 3});
  still.ExpectOnly(Fault::kApart);
  EXPECT_EQ(still.run().ending, Ending::kDeadlock);
  EXPECT_THAT(still.Forged([](Trace& r) { r.violation.reset(); }),
              HasSubstr("names no violation"));
  EXPECT_THAT(still.Forged([](Trace& r) {
    r.violation.reset();
    r.ending = Ending::kGathered;
  }),
              HasSubstr("apart"));

  // Lights that change for ever are no moves.
  const Witness blinking("colours 2\n_ [a] _ -> b\n_ [b] _ -> a", 6, {0, 3});
  blinking.ExpectOnly(Fault::kApart);
  EXPECT_EQ(blinking.run().ending, Ending::kLoop);
}

TEST(Violation, NeverStop) {
  const Witness tower("chirality\n_ [2] _ -> forward", 5, {0, 0});
  tower.ExpectOnly(Fault::kNeverStop);
  EXPECT_EQ(tower.run().loop->rotation, 1);
  EXPECT_THAT(tower.Forged([](Trace& r) { r.loop->rotation = 0; }),
              HasSubstr("does not close"));
  EXPECT_THAT(tower.Forged([](Trace& r) { r.loop->start = 1; }),
              HasSubstr("loop is empty"));
  EXPECT_THAT(tower.Forged([](Trace& r) {
    r.loop.reset();
    r.violation.reset();
    r.ending = Ending::kGathered;
  }),
              HasSubstr("have not stopped"));
  Witness("task explore\nchirality\n_ [1] _ -> forward", 3, {0, 1, 2})
      .ExpectOnly(Fault::kNeverStop);
}

TEST(Violation, Unvisited) {
  const Witness parting("task explore\n1 [1] . -> forward", 5, {0, 1});
  parting.ExpectOnly(Fault::kUnvisited);
  EXPECT_EQ(parting.violation().node, 3);
  for (const int node : {-1, 0, 1, 2, 4, 5}) {
    EXPECT_THAT(parting.Forged([&](Trace& r) { r.violation->node = node; }),
                Misnamed());
  }
  EXPECT_THAT(parting.Forged([](Trace& r) {
    r.violation.reset();
    r.ending = Ending::kExplored;
  }),
              HasSubstr("misses a node"));
}

TEST(Violation, Abandoned) {
  const Witness pacing("task perpetual\n_ [1] _ -> either", 4, {0});
  pacing.ExpectOnly(Fault::kAbandoned);
  EXPECT_THAT(pacing.violation().robots, ElementsAre());
  EXPECT_THAT(
      pacing.Forged([](Trace& r) { r.violation->node = r.now().positions[0]; }),
      Misnamed());
  EXPECT_THAT(pacing.Forged([](Trace& r) { r.violation.reset(); }),
              HasSubstr("abandons"));

  // Every node is occupied, but not by every robot.
  const Witness full("task exclusive-perpetual", 3, {0, 1, 2});
  full.ExpectOnly(Fault::kAbandoned);
  EXPECT_THAT(
      full.Forged([](Trace& r) { r.violation->robots = {*r.violation->node}; }),
      Misnamed());
  EXPECT_THAT(full.Forged([](Trace& r) { r.violation->robots = {3}; }),
              HasSubstr("blames no robot"));
}

TEST(Violation, Collision) {
  const Witness chase("task exclusive-perpetual\nchirality\n_ [1] 1 -> forward",
                      5, {0, 1});
  chase.ExpectOnly(Fault::kCollision);
  EXPECT_EQ(chase.violation().node, 1);
  EXPECT_THAT(chase.violation().robots, ElementsAre(0, 1));
  EXPECT_NE(chase.Forged([](Trace& r) { r.violation->node = 0; }), "");
  EXPECT_NE(chase.Forged([](Trace& r) { r.violation->robots = {1, 1}; }), "");
  const auto stay = {Acts(0, Move::kStay), Acts(1, Move::kStay)};
  EXPECT_THAT(chase.Forged([&](Trace& r) { r.Append(stay); }),
              HasSubstr("past a collision"));
  EXPECT_THAT(chase.With({chase.run().steps[0].events}),
              HasSubstr("past a collision"));
  EXPECT_TRUE(
      Witness("task exclusive-perpetual", 5, {2, 2}).run().steps.empty());
}

TEST(Violation, Swap) {
  const Witness facing("task exclusive-perpetual\n. [1] 1 -> forward", 5,
                       {0, 4});
  facing.ExpectOnly(Fault::kSwap);
  EXPECT_EQ(facing.violation().node, 4);
  EXPECT_THAT(facing.violation().robots, ElementsAre(1, 0));
  EXPECT_NE(facing.Forged([](Trace& r) { r.violation->node = 0; }), "");
  const std::vector<Trace::Event> events = facing.run().steps[0].events;
  EXPECT_THAT(facing.With({events}), HasSubstr("past a collision"));
}

TEST(Replay, KeepsEachSchedulerToItsSteps) {
  const auto under = [](const std::string& scheduler) {
    return Witness("chirality\nscheduler " + scheduler + "\n_ [_] _ -> forward",
                   9, {0, 3, 6});
  };
  const auto refused = HasSubstr("cannot pick");
  EXPECT_EQ(under("fsync").With({{Acts(0), Acts(1), Acts(2)}}), "");
  EXPECT_THAT(under("fsync").With({{Acts(0), Acts(1)}}), refused);
  EXPECT_EQ(under("ssync").With({{Acts(0), Acts(2)}}), "");
  EXPECT_THAT(under("ssync").With({{}}), refused);
  EXPECT_THAT(under("ssync").With({{Acts(0), Acts(0)}}),
              HasSubstr("no such robot"));
  EXPECT_THAT(under("async").With({{Acts(0)}}), refused);
  EXPECT_EQ(under("sequential").With({{Acts(0)}, {Acts(0)}}), "");
  EXPECT_THAT(under("sequential").With({{Acts(0), Acts(1)}}), refused);
  const Witness robin = under("round-robin");
  EXPECT_EQ(robin.With({{Acts(2)}, {Acts(0)}, {Acts(1)}, {Acts(2)}}), "");
  EXPECT_THAT(robin.With({{Acts(2)}, {Acts(0)}, {Acts(2)}}), refused);
  EXPECT_THAT(robin.With({{Acts(2)}, {Acts(0)}, {Acts(1)}, {Acts(0)}}),
              refused);
}

TEST(Replay, KeepsTheLookTheLightAndTheMoveInOrder) {
  const Witness lit(
      "scheduler async\nchirality\ncolours 2\n_ [a] _ -> forward, b", 6,
      {0, 3});
  const auto event = [](Phase phase, Colour light = 1) {
    return Trace::Event{0, phase, Move::kForward, false, "", light};
  };
  const Trace::Event look = event(Phase::kLook);
  const Trace::Event light = event(Phase::kLight);
  const Trace::Event move = event(Phase::kMove);
  EXPECT_EQ(lit.With({{look}, {light}, {move}}), "");
  EXPECT_THAT(lit.With({{look}, {move}}), HasSubstr("not pending"));
  EXPECT_THAT(lit.With({{light}}), HasSubstr("not pending"));
  EXPECT_THAT(lit.With({{look}, {light}, {look}}), HasSubstr("turn is over"));
  EXPECT_THAT(lit.With({{event(Phase::kLook, 0)}}), HasSubstr("disobeys"));
  EXPECT_THAT(lit.Forged([](Trace& r) { r.steps[0].after.lights[1] ^= 1; }),
              HasSubstr("misstates"));
  EXPECT_THAT(lit.Forged([](Trace& r) { r.start.pending[0] = Move::kForward; }),
              HasSubstr("its start"));
  EXPECT_THAT(lit.Forged([](Trace& r) { r.start.lights[0] = 2; }),
              HasSubstr("its start"));
}

TEST(Replay, CountsCrashesAndKeepsThemStill) {
  const Witness frail(
      "scheduler sequential\nchirality\ncrashes 1\n_ [_] _ -> forward", 9,
      {0, 3, 6});
  const auto crash = [](int robot) {
    return Trace::Event{robot, Phase::kCrash};
  };
  EXPECT_EQ(frail.With({{crash(0)}, {Acts(1)}}), "");
  EXPECT_THAT(frail.With({{crash(0)}, {crash(1)}}), HasSubstr("cannot pick"));
  EXPECT_THAT(frail.With({{crash(0)}, {Acts(0)}}), HasSubstr("no such robot"));
}

}  // namespace
}  // namespace ringsynth::check
