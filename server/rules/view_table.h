#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "common/base/tuple_index.h"
#include "common/model/algorithm.h"

namespace ringsynth::rules {

// An algorithm as a map from observation to action. A robot is idle where the
// map has nothing. All readings of an observation share one entry.
class ViewTable : public Algorithm {
 public:
  explicit ViewTable(Ring ring, const Model& model = {});

  // Replaces any earlier ruling. Its move must be one that Decide() may give.
  void Set(const Observation& seen, Ruling ruling);
  std::optional<Ruling> Find(const Observation& seen) const;

  absl::StatusOr<Ruling> Decide(const Observation& seen) const override {
    return Find(seen).value_or(Ruling::Idle(seen));
  }

  Ring ring() const { return ring_; }
  const Model& model() const { return model_; }
  int64_t size() const { return keys_.size() + std::ssize(on_graph_); }
  int64_t bytes() const;

 private:
  struct Key {
    TupleIndex::Tuple tuple;
    bool mirrored;
  };

  Key KeyOf(const Observation& seen) const;

  Ring ring_;
  Model model_;
  int most_sightings_;
  TupleIndex keys_;  // Each of the smaller reading.
  std::deque<Ruling> rulings_;
  // On a graph that is no ring, in place of those two: by the least reading.
  std::map<Observation, Ruling> on_graph_;
};

// The view of the robot just before gaps[robot], among all k gaps.
std::vector<int> ViewAmong(absl::Span<const int> gaps, int robot);

}  // namespace ringsynth::rules
