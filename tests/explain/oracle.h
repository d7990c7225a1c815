// The small games that these tests hold against the reference arena.
#pragma once

#include <vector>

#include "server/engines/exact/class_walk.h"
#include "server/explain/fleet.h"
#include "tests/reference/paper_arena.h"

namespace ringsynth::explain {

inline std::vector<Problem> SmallGames() {
  std::vector<Problem> problems;
  for (const auto [robots, most_nodes] :
       {Ring{1, 4}, {2, 8}, {3, 12}, {4, 11}, {5, 8}, {6, 7}}) {
    for (int nodes = 3; nodes <= most_nodes; ++nodes) {
      const Ring ring{robots, nodes};
      problems.push_back({ring, {Scheduler::kFsync}, Objective::kMoves});
      problems.push_back({ring, {Scheduler::kFsync}, Objective::kRounds});
      problems.push_back({ring, {Scheduler::kSsync}, Objective::kMoves});
    }
  }
  return problems;
}

inline reference::Game ReferenceGame(const Problem& problem) {
  return {problem.ring.robots, problem.ring.nodes,
          problem.model.scheduler == Scheduler::kSsync,
          problem.objective == Objective::kRounds};
}

// For the robots in order of node. The two enums list the same moves.
inline reference::Actions ActionsOf(const Configuration& configuration,
                                    const Decision& decision) {
  reference::Actions actions;
  for (int i = 0; i < configuration.tower_count(); ++i) {
    actions.insert(actions.end(), configuration.towers()[i].robots,
                   static_cast<reference::Action>(decision[i]));
  }
  return actions;
}

// A member of each class, turned and mirrored so that few are its rep().
inline std::vector<Fleet> MemberOfEachClass(Ring ring) {
  std::vector<Fleet> members;
  ForEachClass(ring, [&](const ConfigClass& of) {
    const int turn = static_cast<int>(members.size() / 2) % ring.nodes;
    std::vector<int> positions = of.rep().Positions();
    for (int& node : positions) {
      node = ring.Wrap(turn + (members.size() % 2 == 0 ? node : -node));
    }
    members.emplace_back(ring, positions);
    return true;
  });
  return members;
}

}  // namespace ringsynth::explain
