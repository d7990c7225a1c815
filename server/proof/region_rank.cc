#include "server/proof/region_rank.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "server/search/components.h"

namespace ringsynth::proof {
namespace {

constexpr double kMostWeightings = 20'000;
constexpr size_t kEdgesWorthACheck = 1'000;
constexpr int kHeaviestWeight = 6;

// The gaps have a constant sum, so the least weight may as well be 0.
std::vector<Vector> LightestFirst(int robots) {
  const int base =
      std::clamp(static_cast<int>(std::pow(kMostWeightings, 1.0 / robots)), 2,
                 kHeaviestWeight + 1);
  std::vector<Vector> all;
  for (Vector weights(robots);;) {
    int i = 0;
    while (i < robots && ++weights[i] == base) weights[i++] = 0;
    if (i == robots) break;
    if (std::ranges::min(weights) == 0) all.push_back(weights);
  }
  std::ranges::sort(all, {}, [](const Vector& weights) {
    return std::pair(
        std::accumulate(weights.begin(), weights.end(), int64_t{0}), weights);
  });
  return all;
}

// Some edges of the graph, between regions that are numbered anew.
struct Subgraph {
  struct Arc {
    int from;
    int to;
    int edge;
  };

  Subgraph(const RegionGraph& graph, const std::vector<int>& edges) {
    absl::flat_hash_map<int, int> numbers;
    const auto number = [&](int region) {
      const auto [place, is_new] = numbers.try_emplace(region, regions.size());
      if (is_new) regions.push_back(region);
      return place->second;
    };
    for (const int edge : edges) {
      arcs.push_back(
          {number(graph.edges[edge].from), number(graph.edges[edge].to), edge});
    }
    leaving.resize(regions.size());
    for (int i = 0; i < arcs.size(); ++i) leaving[arcs[i].from].push_back(i);
  }

  // Each region's component. No arc leads to a higher one.
  std::vector<int> Levels() const {
    std::vector<int> level(regions.size());
    int levels = 0;
    const auto next = [&](uint32_t region,
                          uint32_t& arc) -> std::optional<uint32_t> {
      if (arc == leaving[region].size()) return std::nullopt;
      return arcs[leaving[region][arc++]].to;
    };
    search::Components components;
    components.Reset(regions.size());
    for (uint32_t root = 0; root < regions.size(); ++root) {
      components.From(root, next, [&](absl::Span<const uint32_t> members) {
        for (const uint32_t region : members) level[region] = levels;
        ++levels;
        return true;
      });
    }
    return level;
  }

  std::vector<int> regions;
  std::vector<Arc> arcs;
  std::vector<std::vector<int>> leaving;
};

// Seeks one term of the rank for a component. Weights are those of its first
// region, and the readings on the way carry them to the others.
class Weigher {
 public:
  Weigher(const RegionGraph& graph, const Subgraph& part, int robots)
      : part_(part), places_(part.regions.size()), shifts_(part.arcs.size()) {
    places_[0].resize(robots);
    std::iota(places_[0].begin(), places_[0].end(), 0);
    std::vector<int> queue = {0};
    for (size_t i = 0; i < queue.size(); ++i) {
      const Vector& from = places_[queue[i]];
      for (const int arc : part.leaving[queue[i]]) {
        const RegionGraph::Edge& edge = graph.edges[part.arcs[arc].edge];
        shifts_[arc].resize(robots);
        for (int j = 0; j < robots; ++j) shifts_[arc][from[j]] = edge.shift[j];
        const Vector read = edge.reading.Of(from);
        Vector& to = places_[part.arcs[arc].to];
        if (to.empty()) {
          to = read;
          queue.push_back(part.arcs[arc].to);
        }
        for (int j = 0; j < robots; ++j) {
          if (to[j] != read[j]) Equate(robots, to[j], read[j]);
        }
      }
    }
  }

  // The edges that keep the term level; empty unless it rises on none and falls
  // on some.
  std::optional<std::vector<int>> Try(const Vector& weights) {
    if (std::ranges::any_of(
            no_gain_, [&](const Vector& net) { return Dot(weights, net) > 0; }))
      return std::nullopt;
    gains_.clear();
    for (const Vector& shift : shifts_) gains_.push_back(Dot(weights, shift));
    if (!Settle()) return std::nullopt;
    std::vector<int> level;
    for (int i = 0; i < part_.arcs.size(); ++i) {
      if (Slack(i) == 0) level.push_back(part_.arcs[i].edge);
    }
    if (level.size() == part_.arcs.size()) return std::nullopt;
    return level;
  }

  // After Try has taken these weights.
  RankTerm TermOf(int region, const Vector& weights) const {
    RankTerm term{{}, constants_[region]};
    for (const int64_t gap : places_[region])
      term.weights.push_back(weights[gap]);
    return term;
  }

 private:
  // Some cycle comes back with the one gap in the place of the other.
  void Equate(int robots, int64_t one, int64_t other) {
    Vector net(robots);
    net[one] = 1;
    net[other] = -1;
    if (std::ranges::count(no_gain_, net) > 0) return;
    no_gain_.push_back(net);
    no_gain_.push_back(Plus(Vector(robots), net, -1));
  }

  int64_t Slack(int arc) const {
    return constants_[part_.arcs[arc].from] - constants_[part_.arcs[arc].to] -
           gains_[arc];
  }

  // Each constant becomes the most that a path from there gains (Bellman and
  // Ford). False if a cycle gains.
  bool Settle() {
    constants_.assign(part_.regions.size(), 0);
    std::vector<int> best(part_.regions.size(), -1);
    for (bool changed = true; changed;) {
      changed = false;
      for (int arc = static_cast<int>(part_.arcs.size()) - 1; arc >= 0; --arc) {
        const int64_t slack = Slack(arc);
        if (slack >= 0) continue;
        constants_[part_.arcs[arc].from] -= slack;
        best[part_.arcs[arc].from] = arc;
        changed = true;
      }
      if (NoteCycle(best)) return false;
    }
    return true;
  }

  // A cycle among the best arcs gains, and rules out other weights too.
  bool NoteCycle(const std::vector<int>& best) {
    std::vector<int> walk(best.size(), -1);
    for (int first = 0; first < best.size(); ++first) {
      int at = first;
      for (; walk[at] < 0 && best[at] >= 0; at = part_.arcs[best[at]].to)
        walk[at] = first;
      if (walk[at] != first) continue;
      Vector net = shifts_[best[at]];
      for (int on = part_.arcs[best[at]].to; on != at;
           on = part_.arcs[best[on]].to) {
        net = Plus(net, shifts_[best[on]]);
      }
      no_gain_.push_back(net);
      return true;
    }
    return false;
  }

  const Subgraph& part_;
  std::vector<Vector> places_;  // Of each region's gaps among the first's.
  std::vector<Vector> shifts_;  // Of each arc, in those places.
  std::vector<Vector> no_gain_;
  std::vector<int64_t> gains_;
  std::vector<int64_t> constants_;
};

}  // namespace

absl::StatusOr<std::vector<Component>> RankRegions(RegionGraph& graph,
                                                   Budget& budget) {
  std::vector<Component> unranked;
  if (graph.edges.empty()) return unranked;
  const int robots = static_cast<int>(graph.edges[0].shift.size());
  const std::vector<Vector> weightings = LightestFirst(robots);
  std::vector<std::vector<int>> left(1, std::vector<int>(graph.edges.size()));
  std::iota(left[0].begin(), left[0].end(), 0);
  while (!left.empty()) {
    const Subgraph rest(graph, left.back());
    left.pop_back();
    const std::vector<int> levels = rest.Levels();
    std::vector<Component> components(levels.size());
    for (size_t i = 0; i < levels.size(); ++i) {
      graph.regions[rest.regions[i]].rank.push_back(
          {Vector(robots), levels[i]});
    }
    for (const auto [from, to, edge] : rest.arcs) {
      if (levels[from] == levels[to]) components[levels[to]].push_back(edge);
    }
    std::erase(components, Component{});
    for (Component& component : components) {
      const Subgraph part(graph, component);
      Weigher weigher(graph, part, robots);
      std::optional<std::vector<int>> level;
      for (const Vector& weights : weightings) {
        RETURN_IF_ERROR(component.size() > kEdgesWorthACheck ? budget.Check()
                                                             : budget.Poll());
        level = weigher.Try(weights);
        if (!level) continue;
        for (int i = 0; i < part.regions.size(); ++i) {
          graph.regions[part.regions[i]].rank.push_back(
              weigher.TermOf(i, weights));
        }
        left.push_back(*level);
        break;
      }
      if (!level) unranked.push_back(std::move(component));
    }
  }
  return unranked;
}

bool RankFalls(const RegionGraph& graph, const RegionGraph::Edge& edge) {
  const std::vector<RankTerm>& before = graph.regions[edge.from].rank;
  const std::vector<RankTerm>& after = graph.regions[edge.to].rank;
  for (size_t i = 0; i < std::min(before.size(), after.size()); ++i) {
    if (edge.reading.Of(before[i].weights) != after[i].weights) return false;
    const int64_t change = Dot(before[i].weights, edge.shift) +
                           after[i].constant - before[i].constant;
    if (change != 0) return change < 0;
  }
  return false;
}

}  // namespace ringsynth::proof
