#include "server/proof/partition.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "server/rules/claim.h"

namespace ringsynth::proof {
namespace {

constexpr int kTriesInCell = 300;
constexpr int kTriesAroundSample = 60;

}  // namespace

Partition::Partition(const rules::RuleSet& set, const Model& model)
    : set_(set), model_(model), random_(set.header.robots) {}

bool Partition::Admits(const Vector& gaps) const {
  const int robots = set_.header.robots;
  const int64_t nodes =
      std::accumulate(gaps.begin(), gaps.end(), int64_t{robots});
  return std::ranges::min(gaps) >= -1 && nodes >= kMinNodes &&
         nodes <= kMaxNodes &&
         rules::ClaimsRing(set_, {robots, static_cast<int>(nodes)});
}

Target Partition::Locate(const Vector& gaps) {
  const Reading reading = LeastReading(gaps);
  return {Descend(reading.Of(gaps)), reading};
}

int Partition::Descend(const Vector& name) {
  for (int at = nodes_.empty() ? kNone : 0; at != kNone;) {
    const Node& node = nodes_[at];
    if (node.cell != kNone) return node.cell;
    at = node.children[node.question.Holds(name) ? 1 : 0];
  }
  return Grow(name);
}

int Partition::AddChild(int node, bool answer) {
  const int child = static_cast<int>(nodes_.size());
  nodes_.emplace_back();
  if (node != kNone) nodes_[node].children[answer ? 1 : 0] = child;
  return child;
}

void Partition::AddLeaf(int node, Leaf leaf) {
  nodes_[node].cell = size();
  leaves_.push_back({std::move(leaf), node});
}

int Partition::Grow(const Vector& name) {
  Facts known;
  int parent = kNone;
  bool answer = false;
  for (int at = nodes_.empty() ? kNone : 0; at != kNone;
       at = nodes_[at].children[answer ? 1 : 0]) {
    const Literal& question = nodes_[at].question;
    answer = question.Holds(name);
    known.Add(answer ? question : question.Negated());
    parent = at;
  }
  Probed found = Probe(set_, model_, name, std::move(known));
  int node = AddChild(parent, answer);
  for (Literal& fact : found.asked) {
    nodes_[node].question = std::move(fact);
    node = AddChild(node, true);
  }
  AddLeaf(node, {std::move(found.cell), found.start, found.unclear});
  Keep(size() - 1, name);
  return size() - 1;
}

void Partition::Keep(int cell, Vector name) {
  if (sampled_.insert(name).second) {
    leaves_[cell].leaf.samples.push_back(std::move(name));
  }
}

void Partition::AddSample(const Vector& gaps) {
  const Target place = Locate(gaps);
  Keep(place.cell, place.reading.Of(gaps));
}

// Changing several gaps alike keeps some of the equations among them.
Vector Partition::Near(Vector gaps) {
  for (uint64_t changes = 1 + random_() % 2; changes > 0; --changes) {
    constexpr int kChanges[] = {-2, -1, -1, 1, 1, 2, 2, 4};
    const int change = kChanges[random_() % std::size(kChanges)];
    const uint64_t some = random_();
    const uint64_t chosen =
        random_() % 2 == 0 ? some : uint64_t{1} << some % gaps.size();
    for (size_t i = 0; i < gaps.size(); ++i) {
      if ((chosen >> i) % 2 == 1) gaps[i] += change;
    }
  }
  return gaps;
}

void Partition::AddSamplesAround(const Vector& gaps) {
  AddSample(gaps);
  for (int i = 0; i < kTriesAroundSample; ++i) {
    if (const Vector near = Near(gaps); Admits(near)) AddSample(near);
  }
}

// It comes across the neighbouring cells too.
void Partition::Explore(int cell) {
  Entry& entry = leaves_[cell];
  if (std::exchange(entry.explored, true)) return;
  const std::vector<Vector>& samples = entry.leaf.samples;
  for (int i = 0; i < kTriesInCell && !samples.empty(); ++i) {
    const Vector near = Near(samples[random_() % samples.size()]);
    if (!Admits(near)) continue;
    const Target place = Locate(near);
    if (place.cell == cell || (*this)[place.cell].samples.empty()) {
      Keep(place.cell, place.reading.Of(near));
    }
  }
}

std::vector<Target> Partition::Targets(int cell, const Vector& shift) {
  Explore(cell);
  const std::vector<Vector>& samples = leaves_[cell].leaf.samples;
  auto& [done, targets] = leaves_[cell].shifts[shift];
  if (std::ranges::any_of(
          targets, [&](Target target) { return (*this)[target.cell].split; })) {
    done = 0;
    targets.clear();
  }
  for (; done < samples.size(); ++done) {
    const Vector next = Plus(samples[done], shift);
    const Target target = Locate(next);
    const auto place = std::ranges::lower_bound(targets, target);
    if (place != targets.end() && *place == target) continue;
    targets.insert(place, target);
    Keep(target.cell, target.reading.Of(next));
  }
  return targets;
}

void Partition::Split(int cell, const std::vector<Literal>& literals) {
  Entry& entry = leaves_[cell];
  const std::vector<Vector> samples = std::exchange(entry.leaf.samples, {});
  Leaf inner = entry.leaf;
  ++inner.splits;
  entry.leaf.split = true;
  entry.shifts.clear();
  int node = entry.node;
  nodes_[node].cell = kNone;
  for (const Literal& literal : literals) {
    nodes_[node].question = literal;
    Leaf outer = inner;
    outer.cell.facts.Add(literal.Negated());
    AddLeaf(AddChild(node, false), std::move(outer));
    inner.cell.facts.Add(literal);
    node = AddChild(node, true);
  }
  AddLeaf(node, std::move(inner));
  for (const Vector& sample : samples) {
    leaves_[Descend(sample)].leaf.samples.push_back(sample);
  }
}

// A cell has some tens of literals, and its share of the graph of regions.
int64_t Partition::bytes() const {
  const int64_t robots = set_.header.robots;
  return std::ssize(nodes_) * (256 + 16 * robots) +
         std::ssize(sampled_) * (192 + 16 * robots) + size() * robots * 2048;
}

}  // namespace ringsynth::proof
