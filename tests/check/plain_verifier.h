// Every model as it is defined, for tiny graphs: named robots on numbered
// nodes, pending stays, no symmetry reduction, and fixed points instead of
// components.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "absl/functional/function_ref.h"
#include "common/model/run.h"
#include "tests/check/plain_graph.h"

namespace ringsynth::check {

class PlainVerifier {
 public:
  using Kind = Run::Violation::Kind;

  explicit PlainVerifier(const PlainGraph& graph);

  // These take the index of a start. Every way in which a fair run fails.
  std::set<Kind> Violations(int start) const;
  bool Fails(int start) const { return !Violations(start).empty(); }

  // Empty if unbounded. For a start that does not fail, and a task that ends.
  std::optional<int64_t> WorstMoves(int start) const;
  // Up to the last move, under FSYNC.
  std::optional<int64_t> WorstRounds(int start) const;

 private:
  using Set = std::vector<char>;
  using Edge = PlainGraph::Edge;
  using State = PlainGraph::State;
  using EdgeTest = absl::FunctionRef<bool(const Edge&)>;

  struct Costs {
    Set unbounded;
    std::vector<int64_t> worst;
  };

  Set Where(absl::FunctionRef<bool(const State&)> holds) const;
  Set Reaching(Set targets, const Set& within) const;
  Set Before(EdgeTest wanted, const Set& within) const;
  Set Forever(Set within, EdgeTest recurs, bool fair) const;
  void Blame(Kind kind, const Set& states);
  void BlameStayingIn(Kind kind, absl::FunctionRef<bool(const State&)> holds);
  void FindViolations();
  Costs Count(absl::FunctionRef<int(const Edge&)> price) const;
  std::optional<int64_t> Worst(const Costs& costs, int start) const;

  const PlainGraph& graph_;
  const Set all_;
  std::vector<std::vector<int>> sources_;  // Of the edges into each state.
  std::map<Kind, Set> failing_;
  Costs moves_;
  Costs rounds_;
};

}  // namespace ringsynth::check
