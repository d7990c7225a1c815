#include "server/proof/inquiry.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

namespace ringsynth::proof {
namespace {

// Of the parts that each settle a junction, the one that asks the least.
template <typename Settles, typename Why>
void ExplainByOne(size_t parts, Settles settles, Why why,
                  std::vector<Literal>& premises) {
  std::optional<std::vector<Literal>> best;
  for (size_t part = 0; part < parts && !(best && best->empty()); ++part) {
    if (!settles(part)) continue;
    std::vector<Literal> own;
    why(part, own);
    if (!best || own.size() < best->size()) best = std::move(own);
  }
  if (best) premises.insert(premises.end(), best->begin(), best->end());
}

}  // namespace

// form . gaps + constant
struct Inquiry::Affine {
  Affine Minus(const Affine& other) const {
    return {Plus(form, other.form, -1), constant - other.constant};
  }
  Affine Times(int64_t factor) const {
    return {Plus(Vector(form.size()), form, factor), constant * factor};
  }

  Vector form;
  int64_t constant = 0;
};

Inquiry::Inquiry(const Vector& gaps, Facts known)
    : gaps_(gaps),
      robots_(static_cast<int>(gaps.size())),
      ring_{robots_, static_cast<int>(std::accumulate(gaps.begin(), gaps.end(),
                                                      int64_t{robots_}))},
      facts_(std::move(known)) {}

void Inquiry::AskOfRing(const Expr& condition) {
  Premises premises;
  Explain(condition, {}, premises);
  Note(premises);
}

bool Inquiry::IsNews(const Literal& fact) const {
  return std::ranges::count(fact.form, 0) < robots_ && !facts_.Implies(fact);
}

Literal Inquiry::AsItIs(const Literal& literal) const {
  return literal.Holds(gaps_) ? literal : literal.Negated();
}

void Inquiry::Note(const Premises& premises) {
  for (const Literal& fact : premises) {
    if (!IsNews(fact)) continue;
    facts_.Add(fact);
    asked_.push_back(fact);
  }
}

bool Inquiry::Ask(const Literal& literal) {
  Note({AsItIs(literal)});
  return literal.Holds(gaps_);
}

bool Inquiry::AskEqual(int left, int right) {
  Premises premises;
  Compare(kEqual, {Plus(Unit(robots_, left), Unit(robots_, right), -1)},
          premises);
  Note(premises);
  return gaps_[left] == gaps_[right];
}

void Inquiry::Give(const Literal& literal, Premises& premises) const {
  if (Literal fact = AsItIs(literal); IsNews(fact)) {
    premises.push_back(std::move(fact));
  }
}

// Why `difference` compares with 0 as it does.
void Inquiry::Compare(Expr::Kind kind, const Affine& difference,
                      Premises& premises) const {
  const auto give = [&](int64_t bound) {
    Give(Literal::AtMost(difference.form, bound - difference.constant),
         premises);
  };
  const int64_t value = Dot(difference.form, gaps_) + difference.constant;
  const bool equation = kind == kEqual || kind == kUnequal;
  if (equation ? value <= 0 : kind == kLess || kind == kAtLeast) give(-1);
  if (equation ? value >= 0 : kind == kAtMost || kind == kGreater) give(0);
}

int64_t Inquiry::ValueOf(const Expr& expr, const Binding& binding) const {
  Binding view;
  for (const int gap : binding) {
    view.push_back(gap < 0 ? -1 : static_cast<int>(gaps_[gap]));
  }
  return rules::Evaluate(expr, ring_, view);
}

// A remainder becomes the number that it is here, for a reason.
Inquiry::Affine Inquiry::Linear(const Expr& expr, const Binding& binding,
                                Premises& premises) const {
  if (expr.kind == kNodes) return {Vector(robots_, 1), robots_};
  if (expr.kind == kGap && binding[expr.value] >= 0) {
    return {Unit(robots_, binding[expr.value])};
  }
  if (expr.operands.empty()) return {Vector(robots_), ValueOf(expr, binding)};
  const Affine left = Linear(expr.operands[0], binding, premises);
  if (expr.kind == kNegate) return left.Times(-1);
  const Affine right = Linear(expr.operands[1], binding, premises);
  if (expr.kind == kAdd) return left.Minus(right.Times(-1));
  if (expr.kind == kSubtract) return left.Minus(right);
  if (expr.kind == kMultiply) {
    return expr.operands[0].is_constant() ? right.Times(left.constant)
                                          : left.Times(right.constant);
  }
  const int64_t rest = ValueOf(expr, binding);
  Give(Literal::Congruent(left.form, right.constant, rest - left.constant),
       premises);
  return {Vector(robots_), rest};
}

void Inquiry::Explain(const Expr& condition, const Binding& binding,
                      Premises& premises) const {
  const std::vector<Expr>& x = condition.operands;
  if (condition.is_comparison()) {
    // "x % m = r" is one question, not one for each remainder.
    if ((condition.kind == kEqual || condition.kind == kUnequal) &&
        x[0].kind == kModulo && x[1].is_constant()) {
      const Affine inner = Linear(x[0].operands[0], binding, premises);
      Give(Literal::Congruent(inner.form, ValueOf(x[0].operands[1], {}),
                              ValueOf(x[1], {}) - inner.constant),
           premises);
      return;
    }
    const Affine left = Linear(x[0], binding, premises);
    Compare(condition.kind, left.Minus(Linear(x[1], binding, premises)),
            premises);
    return;
  }
  const int64_t value = ValueOf(condition, binding);
  if (condition.kind == kNot || (condition.kind == kAnd) == (value != 0)) {
    for (const Expr& part : x) Explain(part, binding, premises);
    return;
  }
  ExplainByOne(
      x.size(), [&](size_t i) { return ValueOf(x[i], binding) == value; },
      [&](size_t i, Premises& own) { Explain(x[i], binding, own); }, premises);
}

bool Inquiry::AskMatches(const rules::Rule& rule, const Binding& binding) {
  Expr all{kAnd};
  for (int i = 0; i < rule.pattern.size(); ++i) {
    if (const auto& equals = rule.pattern[i].equals) {
      all.operands.push_back(Expr::Of(kEqual, {kGap, i}, *equals));
    }
  }
  const bool fits = ValueOf(all, binding) != 0;
  const bool passes = !rule.guard || ValueOf(*rule.guard, binding) != 0;
  const auto why = [&](size_t part, Premises& premises) {
    if (part == 0) Explain(all, binding, premises);
    if (part == 1 && rule.guard) Explain(*rule.guard, binding, premises);
  };
  Premises premises;
  if (fits && passes) {
    why(0, premises);
    why(1, premises);
  } else {
    ExplainByOne(
        2, [&](size_t part) { return !(part == 0 ? fits : passes); }, why,
        premises);
  }
  Note(premises);
  return fits && passes;
}

}  // namespace ringsynth::proof
