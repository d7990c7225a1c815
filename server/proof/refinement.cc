#include "server/proof/refinement.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace ringsynth::proof {
namespace {

constexpr size_t kMostWitnesses = 32;
constexpr size_t kMostCyclesInComponent = 24;
constexpr int kMostLaps = 3;
// A cell that was split this often is being peeled, one layer for each lap of a
// loop. A parity may part all those layers at once.
constexpr int kSplitsBeforeParity = 3;

// The parities that the equations among `facts` imply.
std::vector<Literal> Parities(const Facts& facts) {
  std::vector<Literal> parities;
  for (const auto& [form, modulus, value, positive] : facts.literals()) {
    if (modulus == 0 && positive &&
        facts.Implies(Literal{form, 0, value - 1, false})) {
      parities.push_back(Literal::Congruent(form, 2, value));
    }
  }
  return parities;
}

}  // namespace

std::vector<Vector> Refinement::Predecessors(
    const RegionGraph::Edge& edge, const Facts& goal,
    const std::vector<Vector>& witnesses) const {
  const Partition::Leaf& leaf = partition_[graph_.regions[edge.from].cell];
  std::vector<Vector> found;
  for (const Vector& sample : leaf.samples) {
    if (found.size() == kMostWitnesses) return found;
    if (goal.Holds(edge.reading.Of(Plus(sample, edge.shift))))
      found.push_back(sample);
  }
  for (const Vector& witness : witnesses) {
    Vector before = Plus(edge.reading.Undo(witness), edge.shift, -1);
    if (partition_.Admits(before) && leaf.cell.facts.Holds(before) &&
        found.size() < kMostWitnesses &&
        std::ranges::count(found, before) == 0) {
      found.push_back(std::move(before));
    }
  }
  return found;
}

std::vector<Vector> Refinement::Arrivals(const RegionGraph::Edge& edge) const {
  const Facts& facts = partition_[graph_.regions[edge.to].cell].cell.facts;
  std::vector<Vector> arrivals;
  for (const Vector& sample :
       partition_[graph_.regions[edge.from].cell].samples) {
    Vector next = edge.reading.Of(Plus(sample, edge.shift));
    if (facts.Holds(next)) arrivals.push_back(std::move(next));
  }
  return arrivals;
}

// By a few literals of `goal`, which none of `outside` meets.
void Refinement::Separate(int cell, std::vector<Vector> outside,
                          const Facts& goal) {
  const Partition::Leaf& leaf = partition_[cell];
  std::vector<Literal> candidates;
  if (leaf.splits >= kSplitsBeforeParity) candidates = Parities(goal);
  for (const Literal& literal : goal.literals()) {
    if (leaf.cell.facts.Implies(literal)) continue;
    candidates.insert(
        literal.modulus == 0 ? candidates.end() : candidates.begin(), literal);
  }
  std::vector<Literal> chosen;
  while (!outside.empty()) {
    const Literal best =
        std::ranges::min(candidates, {}, [&](const Literal& literal) {
          return std::ranges::count_if(
              outside, [&](const Vector& gaps) { return literal.Holds(gaps); });
        });
    std::erase_if(outside,
                  [&](const Vector& gaps) { return !best.Holds(gaps); });
    chosen.push_back(best);
  }
  partition_.Split(cell, chosen);
  ++splits_;
}

absl::StatusOr<bool> Refinement::StopLeaks(const std::vector<int>& doubtful,
                                           SampleRuns& runs,
                                           const SampleRuns::Visits& visits,
                                           Budget& budget) {
  const auto visitors = [&](int region) {
    return visits.find(
        {graph_.regions[region].cell, graph_.regions[region].ways});
  };
  const auto is_start = [&](int region) { return graph_.entries[region] < 0; };
  std::vector<std::vector<int>> entering(graph_.regions.size());
  for (int i = 0; i < graph_.edges.size(); ++i) {
    entering[graph_.edges[i].to].push_back(i);
  }
  std::vector<bool> queued(graph_.regions.size());
  std::vector<int> queue;
  // False for a region that robots are known to reach.
  const auto doubt = [&](int region) {
    if (is_start(region) || visitors(region) != visits.end()) return false;
    if (!queued[region]) queue.push_back(region);
    queued[region] = true;
    return true;
  };
  for (const int region : doubtful) doubt(region);
  bool progress = false;
  while (!queue.empty()) {
    const int region = queue.back();
    queue.pop_back();
    for (const int index : entering[region]) {
      const RegionGraph::Edge& edge = graph_.edges[index];
      const int cell = graph_.regions[edge.from].cell;
      if (doubt(edge.from) || partition_[cell].split) continue;
      RETURN_IF_ERROR(budget.Check());
      const Facts goal =
          partition_[graph_.regions[region].cell].cell.facts.Before(
              edge.shift, edge.reading);
      const auto leaks = [&](const Vector& gaps) { return goal.Holds(gaps); };
      if (is_start(edge.from)) {
        const std::vector<Vector>& samples = partition_[cell].samples;
        const auto start = std::ranges::find_if(samples, leaks);
        progress |= start != samples.end() && runs.Follow(Vector(*start));
        continue;
      }
      std::vector<Vector> seen;
      for (const int state : visitors(edge.from)->second) {
        seen.push_back(runs[state].gaps);
      }
      // Else the runs were cut short there.
      if (std::ranges::none_of(seen, leaks)) {
        Separate(cell, std::move(seen), goal);
        progress = true;
      }
    }
  }
  return progress;
}

bool Refinement::Cut(const Path& path, int end) {
  const auto leaf = [&](int region) -> const Partition::Leaf& {
    return partition_[graph_.regions[region].cell];
  };
  if (leaf(end).split) return true;
  Facts goal = leaf(end).cell.facts;
  const std::vector<Vector>& samples = leaf(end).samples;
  std::vector<Vector> witnesses(
      samples.begin(),
      samples.begin() + std::min<int64_t>(std::ssize(samples), kMostWitnesses));
  for (size_t left = path.size(); left > 0; --left) {
    const RegionGraph::Edge& edge = graph_.edges[path[left - 1]];
    if (leaf(edge.from).split) return true;
    std::vector<Vector> before = Predecessors(edge, goal, witnesses);
    if (before.empty()) {
      Separate(graph_.regions[edge.to].cell, Arrivals(edge), goal);
      for (const Vector& witness : witnesses) partition_.AddSample(witness);
      return true;
    }
    witnesses = std::move(before);
    const Facts needed = goal.Before(edge.shift, edge.reading);
    goal = leaf(edge.from).cell.facts;
    for (const Literal& literal : needed.literals()) goal.Add(literal);
  }
  suspect_starts_.push_back(
      std::ranges::min(witnesses, {}, [](const Vector& gaps) {
        return std::accumulate(gaps.begin(), gaps.end(), int64_t{0});
      }));
  return false;
}

void Refinement::RuleOut(int bad_region) {
  Cut(graph_.PathTo(bad_region), bad_region);
}

Refinement::Path Refinement::CycleThrough(int edge,
                                          const Component& component) const {
  absl::flat_hash_map<int, std::vector<int>> entering;
  for (const int other : component) {
    entering[graph_.edges[other].to].push_back(other);
  }
  const int home = graph_.edges[edge].from;
  absl::flat_hash_map<int, int> homeward = {{home, edge}};
  std::vector<int> queue = {home};
  for (size_t i = 0; i < queue.size(); ++i) {
    for (const int other : entering[queue[i]]) {
      const int from = graph_.edges[other].from;
      if (homeward.try_emplace(from, other).second) queue.push_back(from);
    }
  }
  Path cycle = {edge};
  while (graph_.edges[cycle.back()].to != home) {
    cycle.push_back(homeward[graph_.edges[cycle.back()].to]);
  }
  return cycle;
}

// Either no robots get there, or they cannot follow its cycles for long.
void Refinement::Untangle(const Component& component) {
  const size_t cycles = std::min(component.size(), kMostCyclesInComponent);
  bool cut = false;
  for (int laps = 1; laps <= kMostLaps && !cut; ++laps) {
    for (size_t i = 0; i < cycles; ++i) {
      const int edge = component[i * component.size() / cycles];
      const int home = graph_.edges[edge].from;
      const Path cycle = CycleThrough(edge, component);
      Path path = graph_.PathTo(home);
      for (int lap = 0; lap < laps; ++lap) {
        path.insert(path.end(), cycle.begin(), cycle.end());
      }
      cut |= Cut(path, home);
    }
  }
}

}  // namespace ringsynth::proof
