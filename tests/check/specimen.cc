#include "tests/check/specimen.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/model/classes.h"
#include "common/model/graph_text.h"
#include "server/check/steps.h"
#include "server/engines/general/synthesis.h"
#include "tests/check/plain_board.h"

namespace ringsynth::check {

Start StartAt(Ring ring, const Placement& placement) {
  return {.configuration = ConfigurationOf(ring, placement),
          .lights = placement.lights};
}

absl::StatusOr<Report> VerifyFrom(const Problem& problem,
                                  const Algorithm& algorithm,
                                  const std::vector<Placement>& starts,
                                  const Limits& limits) {
  const auto each = [&](StartVisitor visit) {
    for (const Placement& start : starts) {
      RETURN_IF_ERROR(visit(StartAt(problem.ring, start)));
    }
    return absl::OkStatus();
  };
  return Verify(problem, algorithm, each, limits);
}

Specimen::Specimen(int seed, Range range)
    : random_(seed),
      model_(DrawModel(seed, range)),
      table_(DrawRing(), model_) {
  model_.crashes = std::min(model_.crashes, table_.ring().robots - 1);
  AddStart();
}

Model Specimen::DrawModel(int seed, Range range) {
  constexpr int kVisibilities[] = {0, 0, 0, 1, 1, 2, 2, 4};
  constexpr int kColours[] = {1, 1, 2, 2, 3};
  constexpr int kCrashes[] = {0, 0, 0, 0, 1, 1, 2};
  Model model{static_cast<Scheduler>(seed % 5),
              static_cast<Task>(seed % 4),
              {static_cast<Multiplicity>(Below(5)), kVisibilities[Below(8)],
               Below(2) == 0},
              kColours[Below(5)],
              kCrashes[Below(7)]};
  if (range == Range::kPlainRings) return model;
  static const std::vector<std::vector<std::string>> kFamilies = {
      {},
      {"line:2..6"},
      {"grid:1..2x2..4", "grid:3x1..4", "grid:4x4"},
      {"grid:2x2..3", "grid:3x2..3"},
      {"torus:3x3..4", "torus:4x3..4"},
      {"complete:2..4", "star:3..5", "hypercube:2..3"},
      {"edges:0-1,1-2,2-0,2-3", "edges:0-1,1-2,2-3,3-0,0-2",
       "edges:0-3,3-1,1-4,4-2,2-0", "edges:0-2,0-3,0-4,1-2,1-3,1-4",
       "edges:0-1,1-2,2-0,2-3,3-4,0-5", "edges:0-1,1-2,2-0,2-3,3-4,4-2"}};
  const std::vector<Graph> graphs =
      ParseGraphs(kFamilies[Below(kFamilies.size())]).value();
  if (!graphs.empty()) model.graph = graphs[Below(graphs.size())];
  Sensor& sensor = model.sensor;
  if (model.graph.kind() == Graph::Kind::kListed)
    sensor = {sensor.multiplicity};
  sensor.opaque = sensor.visibility > 1 && Below(2) == 0;
  model.exclusive = model.task != Task::kExclusivePerpetual &&
                    Below(model.task == Task::kGather ? 10 : 2) == 0;
  return model;
}

Ring Specimen::DrawRing() {
  constexpr int kRobots[] = {1, 2, 2, 2, 2, 3, 3, 3, 3, 4};
  const int robots = kRobots[Below(10)];
  if (!model_.graph.is_ring()) return {robots, model_.graph.nodes()};
  const bool crowded = model_.task == Task::kGather || Below(8) == 0;
  const int fewest = crowded ? 3 : std::max(3, robots + 1);
  return {robots, fewest + Below(4)};
}

void Specimen::AddStart() {
  const Ring ring = table_.ring();
  std::vector<int> nodes;
  std::vector<Colour> lights;
  const bool towers = Below(4) == 0 || ring.robots > ring.nodes;
  while (nodes.size() < ring.robots) {
    const int node = Below(ring.nodes);
    if (!towers && std::ranges::count(nodes, node) > 0) continue;
    nodes.push_back(node);
    lights.push_back(Below(model_.colours));
  }
  const Placement start = Placement::Of(ring, model_.graph, nodes, lights)
                              .Name(model_.sensor.chirality);
  if (std::ranges::count(starts_, start) == 0) starts_.push_back(start);
  met_.push_back({.positions = nodes, .lights = lights});
}

bool Specimen::Breed(int tries) {
  for (; tries > 0; --tries) {
    const Report report =
        VerifyFrom(problem(), algorithm(), starts_, {.states = 2000}).value();
    if (!report.counterexample)
      return report.verdict == Report::Verdict::kHolds;
    const Run& run = *report.counterexample;
    // Late changes keep more of what was right.
    const size_t snapshots = run.steps.size() + 1;
    const int at = std::max(Below(snapshots), Below(snapshots));
    met_.push_back(at == 0 ? run.start : run.steps[at - 1].after);
    Change(met_.back());
  }
  return false;
}

Solvability Specimen::Synthesize() {
  const Ring ring = table_.ring();
  Limits limits = search::general::DefaultLimits();
  limits.work = 300'000;
  search::general::Findings findings =
      search::general::Synthesize(
          {.model = model_,
           .robots = ring.robots,
           .rings = {{ring.nodes, starts_, model_.graph}},
           .wanted = search::general::Wanted::kAll},
          limits)
          .value();
  if (findings.verdict != Solvability::kPossible) return findings.verdict;
  synthesized_ = std::move(findings.rules);
  readings_.clear();
  table_ = rules::ViewTable(ring, model_);
  // So that mutants differ in the midst of a run too.
  Stepper stepper(ring, model_, algorithm());
  State state = stepper.goal().Start(starts_[0].Positions(), starts_[0].lights);
  for (int i = 0; i < 20; ++i) {
    std::vector<State> next;
    const auto note = [&](const Step& step) {
      next.push_back(step.next);
      return absl::OkStatus();
    };
    RINGSYNTH_CHECK(stepper.ForEachStep(state, note).ok());
    if (next.empty()) break;
    state = next[Below(next.size())];
    Run::Snapshot& now = met_.emplace_back();
    for (const Robot& robot : state.robots) {
      now.positions.push_back(robot.node);
      now.lights.push_back(robot.light);
    }
  }
  return findings.verdict;
}

absl::StatusOr<Ruling> Specimen::Decide(const Observation& seen) const {
  if (const std::optional<Ruling> ruling = table_.Find(seen)) return *ruling;
  if (const auto found = readings_.find(seen); found != readings_.end())
    return Ruling{found->second};
  if (synthesized_.empty()) return Ruling::Idle(seen);
  return Ruling{RuleTable(model_, synthesized_).Decide(seen)->action};
}

void Specimen::Mutate() { Change(met_[Below(met_.size())]); }

void Specimen::ChangeAdversary() {
  if (Below(3) == 0) {
    model_.crashes = Below(table_.ring().robots);
  } else {
    model_.scheduler = static_cast<Scheduler>(Below(5));
  }
}

void Specimen::Change(const Run::Snapshot& snapshot) {
  const Ring ring = table_.ring();
  if (!model_.graph.is_ring()) {
    std::vector<Colour> lights = snapshot.lights;
    lights.resize(ring.robots);
    const int robot = Below(ring.robots);
    const auto sights =
        PlainBoard(model_).Sights(snapshot.positions, lights, robot);
    // The robot stays if this is a wall or no port.
    const size_t port = Below(sights[0].targets.size() + 1);
    const int to = port < sights[0].targets.size() ? sights[0].targets[port]
                                                   : PlainBoard::kNowhere;
    const Colour light = Below(2) == 0 ? Below(model_.colours) : lights[robot];
    for (const auto& [seen, targets] : sights) {
      const auto own = std::ranges::find(targets, to) - targets.begin();
      readings_[seen] = {to == PlainBoard::kNowhere
                             ? Move::kStay
                             : MoveThrough(static_cast<int>(own)),
                         light};
    }
    return;
  }
  const Observation seen = Observation::Of(ring, model_, snapshot.positions,
                                           snapshot.lights, Below(ring.robots));
  Action action = {static_cast<Move>(Below(3)), seen.light};
  if (action.move != Move::kStay && Disoriented(model_.sensor, seen)) {
    action.move = Move::kEither;
  }
  if (Below(2) == 0) action.light = Below(model_.colours);
  table_.Set(seen, {action});
}

}  // namespace ringsynth::check
