#include "server/synth/general/lemmas.h"

#include <algorithm>

namespace ringsynth::synth::general {

std::vector<Lit> ClauseOf(const Space& space, absl::Span<const EdgeId> cycle) {
  std::vector<Lit> clause = {No(cycle[0].from)};
  for (const EdgeId edge : cycle) {
    if (space[edge].option != kTrue) clause.push_back(No(space[edge].option));
  }
  std::ranges::sort(clause);
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  return clause;
}

void Lemmas::AddEdge(EdgeId edge) {
  if (!space_.Cite(edge)) return;
  budget_.Hold(2 * sizeof(EdgeId));
  edges_.push_back(edge);
}

void Lemmas::AddCycle(Cycle cycle, const std::vector<Lit>& clause) {
  constexpr int64_t kBytesOfACycle = 160;
  if (!clauses_.insert(clause).second) return;
  budget_.Hold(kBytesOfACycle + sizeof(EdgeId) * cycle.capacity() +
               sizeof(Lit) * clause.size());
  cycles_.push_back(std::move(cycle));
}

Literal Formula::VariableOf(Atom atom) {
  const auto [found, is_new] = variables_.try_emplace(atom, atoms_.size() + 1);
  if (is_new) atoms_.push_back(atom);
  return found->second;
}

void Formula::AddView(const View& view, Visitor visit) {
  std::vector<Literal> choice;
  for (int i = 0; i < view.options; ++i) {
    const Literal option = VariableOf(view.idle + i);
    for (const Literal other : choice)
      visit(Reason::kExclusion, {}, {-other, -option});
    choice.push_back(option);
  }
  visit(Reason::kChoice, {}, choice);
}

void Formula::Emit(Reason reason, absl::Span<const EdgeId> edges,
                   absl::Span<const Lit> clause, Visitor visit) {
  std::vector<Literal> literals;
  for (const Lit lit : clause) {
    if (lit == No(kTrue) || lit == Yes(kFalse)) continue;
    const Atom atom = AtomOf(lit);
    if (space_[atom].kind == Space::Kind::kOption && !variables_.contains(atom))
      AddView(space_.view(space_[atom].id), visit);
    literals.push_back(lit == Yes(atom) ? VariableOf(atom) : -VariableOf(atom));
  }
  visit(reason, edges, literals);
}

absl::Status Formula::Drain(Visitor visit) {
  while (edges_ < lemmas_.edges().size()) {
    RETURN_IF_ERROR(budget_.Poll());
    const EdgeId id = lemmas_.edges()[edges_++];
    const Edge& edge = space_[id];
    Emit(Reason::kEdge, {id}, {No(id.from), No(edge.option), Yes(edge.to)},
         visit);
  }
  while (cycles_ < lemmas_.cycles().size()) {
    RETURN_IF_ERROR(budget_.Poll());
    const Cycle& cycle = lemmas_.cycles()[cycles_++];
    Emit(Reason::kCycle, cycle, ClauseOf(space_, cycle), visit);
  }
  return absl::OkStatus();
}

void Referee::AddVariables() {
  for (; variables_ < formula_.atoms().size(); ++variables_) sat_.NewVariable();
}

absl::Status Referee::Confirm(absl::Span<const Atom> starts) {
  RETURN_IF_ERROR(formula_.Drain([&](Formula::Reason, absl::Span<const EdgeId>,
                                     absl::Span<const Literal> clause) {
    AddVariables();
    sat_.Add(clause);
  }));
  std::vector<Literal> assumptions;
  for (const Atom start : starts)
    assumptions.push_back(formula_.VariableOf(start));
  AddVariables();
  Sat::Result result = Sat::Result::kOpen;
  while (result == Sat::Result::kOpen) {
    RETURN_IF_ERROR(budget_.Check());
    result = sat_.Solve(assumptions, kUnlimited);
  }
  if (result == Sat::Result::kUnsatisfiable) return absl::OkStatus();
  return absl::InternalError("CaDiCaL rejects a refutation of the search");
}

}  // namespace ringsynth::synth::general
