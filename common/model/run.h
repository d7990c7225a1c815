// One execution: a counterexample or a simulation.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/model/model.h"
#include "common/model/move.h"

namespace ringsynth {

// Robots keep their numbers through a run. Forward counts nodes upward, and a
// port is that of the node where the robot looked.
struct Run {
  // What one robot does in a step.
  struct Event {
    // ASYNC parts a turn into the look, the change of light and the move, and
    // a run leaves out those of the last two that change nothing.
    enum class Phase { kLookAndMove, kLook, kMove, kLight, kCrash };

    int robot;
    Phase phase;
    Move move = Move::kStay;  // Never either: the adversary has directed it.
    bool disoriented = false;
    std::string rule;
    Colour light = 0;  // As decided at its last look.
  };

  // Each robot's part of the state.
  struct Snapshot {
    friend bool operator==(const Snapshot&, const Snapshot&) = default;

    std::vector<int> positions;
    std::vector<Move> pending;   // Under ASYNC only.
    std::vector<Colour> lights;  // With colours only.
    // With both: the light that it has decided on, or else the one it shows.
    std::vector<Colour> pending_lights;
  };

  struct Step {
    std::vector<Event> events;  // In order of robot.
    Snapshot after;
  };

  enum class Ending {
    kGathered,
    kDeadlock,  // Nothing will ever change, and the task is not done.
    kLoop,
    kTruncated,
    kExplored,   // Every node was occupied, and nothing will ever change.
    kCollision,  // Or a swap, in the last step.
  };

  struct Loop {
    int start;     // The steps from this one on repeat for ever,
    int rotation;  // on a ring, each time this many nodes further round.
  };

  // How a run fails its task.
  struct Violation {
    enum class Kind {
      kApart,      // The robots stop moving on several nodes.
      kNeverStop,  // Some robot moves in the loop.
      kUnvisited,  // No robot is ever on `node`.
      // From the loop or the deadlock on, no robot is on `node`; or, if
      // `robots` names one, not that one.
      kAbandoned,
      kCollision,  // The two `robots` are on `node`.
      kSwap,  // The two `robots` cross an edge from `node`; on a ring, forward.
    };

    Kind kind;
    std::optional<int> node;
    std::vector<int> robots;
  };

  // No move is pending. `lights` is empty if all are the first colour.
  static Run From(Ring ring, const Model& model, std::vector<int> positions,
                  std::vector<Colour> lights = {});

  // Adds the step with these events, and works out what it leaves.
  void Append(std::vector<Event> events);

  const Snapshot& now() const {
    return steps.empty() ? start : steps.back().after;
  }

  Ring ring;
  Model model;
  Snapshot start;
  std::vector<Step> steps;
  Ending ending = Ending::kTruncated;
  std::optional<Loop> loop;
  std::optional<Violation> violation;
};

}  // namespace ringsynth
