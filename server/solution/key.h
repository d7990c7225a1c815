// What is asked, and what is solved to answer it.
#pragma once

#include <compare>
#include <memory>
#include <string>

#include "common/model/problem.h"
#include "server/rules/algorithm_file.h"

namespace ringsynth {

// How the user wants a strategy found.
enum class Method { kDefault, kTableFree, kSearch };

// As the user put it. Nothing rewrites a question; Resolve() reads it.
struct Question {
  Problem problem;
  Method method = Method::kDefault;
  // If not empty, the only strategy that may answer.
  std::string pin;
  // The user's own algorithm, whose id is `pin`.
  std::shared_ptr<const rules::AlgorithmFile> file;
};

// As on the wire.
enum class Engine { kExact, kTableFree, kAsync, kGeneral, kFile };

// Questions with the same key get the same strategy.
struct SolutionKey {
  // Strategy ids and the names of stored files begin with this.
  std::string Text() const;
  // It takes a search, and so its id is known only afterwards.
  bool searched() const {
    return engine == Engine::kAsync || engine == Engine::kGeneral;
  }
  // It takes a solve, and so is cached.
  bool solved() const { return searched() || engine == Engine::kExact; }
  // Its strategy decides by observation, and has no table of classes.
  bool by_observation() const {
    return engine == Engine::kGeneral || engine == Engine::kFile;
  }

  friend auto operator<=>(const SolutionKey&, const SolutionKey&) = default;

  // It has only those starts that the strategy depends on.
  Problem problem;
  Engine engine = Engine::kExact;
};

}  // namespace ringsynth
