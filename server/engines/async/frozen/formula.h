// What is known about every algorithm that meets a demand, as clauses.
//
// An option's variable says that the algorithm takes it. A state's variable
// says that the algorithm meets the demand from there.
#pragma once

#include <vector>

#include "server/engines/async/frozen/cycles.h"
#include "server/search/sat.h"

namespace ringsynth::search::async {

// Told of each variable, and of each clause with the reason why it holds.
class Witness {
 public:
  using Clause = absl::Span<const Literal>;

  virtual ~Witness() = default;

  virtual void OnOption(Literal variable, OptionId option) = 0;
  virtual void OnState(Literal variable, StateId state) = 0;

  // A view has one move at most.
  virtual void OnExclusion(Clause clause) = 0;
  // SSYNC loses the class.
  virtual void OnLoss(Clause clause) = 0;
  // What gathers from a state gathers from the next.
  virtual void OnStep(Clause clause, StateId from, Turn turn) = 0;
  virtual void OnCycle(Clause clause, const Cycle& cycle) = 0;
};

class Formula {
 public:
  // `witness` may be null. All must outlive this.
  Formula(StateSpace& space, Budget& budget, Witness* witness);

  // Ties a state to its successors under every algorithm. Does so once.
  void Expand(StateId id);

  // No algorithm makes all the choices of this cycle and gathers from it.
  void Forbid(const Cycle& cycle);

  // 0 if no clause has mentioned it.
  Literal OfOption(OptionId id) const { return option_variables_[id]; }
  Literal OfState(StateId id) const {
    return id < states_.size() ? states_[id].variable : 0;
  }

  // Those whose options have variables.
  const std::vector<ClassId>& classes() const { return classes_; }
  Sat& sat() { return sat_; }

 private:
  struct Mentioned {
    Literal variable = 0;
    bool expanded = false;
  };

  Literal Mention(StateId id);
  void MentionOptions(ClassId id);

  StateSpace& space_;
  Budget& budget_;
  Witness* const witness_;
  Sat sat_;
  std::vector<Literal> option_variables_;
  std::vector<Mentioned> states_;
  std::vector<ClassId> classes_;
};

}  // namespace ringsynth::search::async
