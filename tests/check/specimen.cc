#include "tests/check/specimen.h"

#include <algorithm>

#include "common/base/status.h"

namespace ringsynth::check {

Start StartAt(Ring ring, const Placement& placement) {
  return {.configuration = LayOut(ring, placement.gaps),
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

Specimen::Specimen(int seed)
    : random_(seed), model_(DrawModel(seed)), table_(DrawRing(), model_) {
  model_.crashes = std::min(model_.crashes, table_.ring().robots - 1);
  AddStart();
}

Model Specimen::DrawModel(int seed) {
  constexpr int kVisibilities[] = {0, 0, 0, 1, 1, 2, 2, 4};
  constexpr int kColours[] = {1, 1, 2, 2, 3};
  constexpr int kCrashes[] = {0, 0, 0, 0, 1, 1, 2};
  return {static_cast<Scheduler>(seed % 5),
          static_cast<Task>(seed % 4),
          {static_cast<Multiplicity>(Below(5)), kVisibilities[Below(8)],
           Below(2) == 0},
          kColours[Below(5)],
          kCrashes[Below(7)]};
}

Ring Specimen::DrawRing() {
  constexpr int kRobots[] = {1, 2, 2, 2, 2, 3, 3, 3, 3, 4};
  const int robots = kRobots[Below(10)];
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
  const Placement start =
      Placement::Of(ring, nodes, lights).Name(model_.sensor.chirality);
  if (std::ranges::count(starts_, start) == 0) starts_.push_back(start);
  met_.push_back({.positions = nodes, .lights = lights});
}

bool Specimen::Breed(int tries) {
  for (; tries > 0; --tries) {
    const Report report =
        VerifyFrom(problem(), table_, starts_, {.states = 2000}).value();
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
