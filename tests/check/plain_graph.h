// All the states and steps of an algorithm on up to 16 nodes, with its own
// sensing.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "common/model/algorithm.h"
#include "common/model/placement.h"

namespace ringsynth::check {

struct PlainGraph {
  static constexpr int kMostRobots = 6;

  enum class Next : uint8_t { kLook, kLight, kMove };

  struct Robot {
    uint8_t node = 0;
    Colour light = 0;
    bool crashed = false;
    // Under ASYNC: its next event, and what it decided at its last look.
    Next next = Next::kLook;
    int8_t direction = 0;
    Colour new_light = 0;
  };

  struct State {
    std::array<Robot, kMostRobots> robots;
    // Under round robin: the robots in the order of their next turns.
    std::array<uint8_t, kMostRobots> queue = {};
    uint16_t visited = 0;  // A bit for each node, if the task is to explore.
  };

  struct Edge {
    int from = 0;
    int to = 0;
    unsigned actors = 0;  // None for a crash.
    int moves = 0;
    bool swap = false;
  };

  // Empty if there are more states than `most_states`.
  static std::optional<PlainGraph> Of(Ring ring, const Model& model,
                                      const Algorithm& algorithm,
                                      const std::vector<Placement>& starts,
                                      int most_states = 10'000'000);

  Ring ring;
  Model model;
  std::vector<State> states;
  std::vector<Edge> edges;
  // The states of each start: under round robin, one for each order.
  std::vector<std::vector<int>> roots;
};

}  // namespace ringsynth::check
