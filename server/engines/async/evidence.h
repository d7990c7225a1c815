// A formula as DIMACS, with the reason for each clause in a comment before it.
// docs/theory/async.md is the specification.
#pragma once

#include <string>

#include "server/engines/async/frozen/formula.h"

namespace ringsynth::search::async {

class Evidence final : public Witness {
 public:
  // Both must outlive this.
  Evidence(StateSpace& space, Budget& budget)
      : space_(space), budget_(budget) {}

  void OnOption(Literal variable, OptionId option) override;
  void OnState(Literal variable, StateId state) override;
  void OnExclusion(Clause clause) override;
  void OnLoss(Clause clause) override;
  void OnStep(Clause clause, StateId from, Turn turn) override;
  void OnCycle(Clause clause, const Cycle& cycle) override;

  // The algorithm has to gather from this start.
  void Require(Literal start);

  std::string Dimacs() &&;

 private:
  void Write(std::string& part, absl::string_view line);
  void WriteClause(absl::string_view reason, Clause clause);

  StateSpace& space_;
  Budget& budget_;
  std::string declarations_;
  std::string clauses_;
  int64_t variable_count_ = 0;
  int64_t clause_count_ = 0;
  bool needs_lost_classes_ = false;
};

}  // namespace ringsynth::search::async
