// Answers questions about one configuration, and notes linear facts from which
// those answers follow.
#pragma once

#include <vector>

#include "server/proof/linear.h"
#include "server/rules/syntax.h"

namespace ringsynth::proof {

// Each of a pattern's gaps: which of the k, or -1 for that very number.
using Binding = absl::InlinedVector<int, 12>;

class Inquiry {
 public:
  // `gaps` meet `known`, and must outlive this.
  Inquiry(const Vector& gaps, Facts known);

  bool Ask(const Literal& literal);
  bool AskEqual(int left, int right);
  bool AskMatches(const rules::Rule& rule, const Binding& binding);
  void AskOfRing(const rules::Expr& condition);

  const Facts& facts() const { return facts_; }
  // Those that were not known, in order.
  const std::vector<Literal>& asked() const { return asked_; }

 private:
  using Expr = rules::Expr;
  using enum Expr::Kind;
  struct Affine;
  // Facts that are true here, and together give some outcome.
  using Premises = std::vector<Literal>;

  bool IsNews(const Literal& fact) const;
  Literal AsItIs(const Literal& literal) const;
  void Note(const Premises& premises);
  void Give(const Literal& literal, Premises& premises) const;
  void Compare(Expr::Kind kind, const Affine& difference,
               Premises& premises) const;
  int64_t ValueOf(const Expr& expr, const Binding& binding) const;
  Affine Linear(const Expr& expr, const Binding& binding,
                Premises& premises) const;
  void Explain(const Expr& condition, const Binding& binding,
               Premises& premises) const;

  const Vector& gaps_;
  const int robots_;
  const Ring ring_;
  Facts facts_;
  std::vector<Literal> asked_;
};

}  // namespace ringsynth::proof
