// Nauty finds generators and the order of the group. Its header defines names
// such as `set` and `graph`, so this file is compiled by itself.
#include "common/model/automorphisms.h"

#include <nauty/nauty.h>

#include <cmath>
#include <numeric>
#include <set>

#include "common/base/status.h"
#include "common/base/units.h"

namespace ringsynth {
namespace {

// Nauty's callback takes no context.
thread_local std::vector<Permutation> generators;

void NoteGenerator(int /*count*/, int* images, int* /*orbits*/, int /*parts*/,
                   int /*fixed*/, int nodes) {
  generators.emplace_back(images, images + nodes);
}

// Returns the order of the group.
double FindGenerators(const Adjacency& neighbours) {
  const int nodes = static_cast<int>(neighbours.size());
  const int words = SETWORDSNEEDED(nodes);
  std::vector<graph> matrix(size_t{1} * nodes * words);
  for (int64_t node = 0; node < nodes; ++node) {
    for (const int next : neighbours[node])
      ADDELEMENT(&matrix[node * words], next);
  }
  std::vector<int> labels(nodes);
  std::vector<int> partition(nodes);
  std::vector<int> orbits(nodes);
  DEFAULTOPTIONS_GRAPH(options);
  options.userautomproc = NoteGenerator;
  statsblk statistics;
  generators.clear();
  densenauty(matrix.data(), labels.data(), partition.data(), orbits.data(),
             &options, &statistics, words, nodes, nullptr);
  nauty_freedyn();
  nautil_freedyn();
  naugraph_freedyn();
  return statistics.grpsize1 * std::pow(10.0, statistics.grpsize2);
}

}  // namespace

absl::StatusOr<std::vector<Permutation>> Automorphisms(
    const Adjacency& neighbours, int most) {
  const double order = FindGenerators(neighbours);
  if (order > most + 0.5) {
    return OverLimit("the graph has more than the limit of ",
                     Counted(most, "symmetry", "symmetries"));
  }
  Permutation product(neighbours.size());
  std::iota(product.begin(), product.end(), 0);
  std::set<Permutation> group = {product};
  std::vector<const Permutation*> queue = {&*group.begin()};
  for (size_t head = 0; head < queue.size(); ++head) {
    for (const Permutation& generator : generators) {
      for (size_t node = 0; node < product.size(); ++node)
        product[node] = generator[(*queue[head])[node]];
      if (const auto [added, is_new] = group.insert(product); is_new)
        queue.push_back(&*added);
    }
  }
  RINGSYNTH_CHECK(group.size() == std::llround(order));
  return std::vector(group.begin(), group.end());
}

}  // namespace ringsynth
