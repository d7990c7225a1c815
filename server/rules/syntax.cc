#include "server/rules/syntax.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ringsynth::rules {

Expr Expr::Of(Kind kind, Expr operand) {
  Expr expr{kind};
  expr.operands.push_back(std::move(operand));
  return expr;
}

Expr Expr::Of(Kind kind, Expr left, Expr right) {
  Expr expr = Of(kind, std::move(left));
  expr.operands.push_back(std::move(right));
  return expr;
}

bool Expr::is_constant() const {
  return kind != Kind::kGap && kind != Kind::kNodes &&
         std::ranges::all_of(operands, &Expr::is_constant);
}

bool Expr::operator==(const Expr& other) const = default;

int64_t Evaluate(const Expr& expr, Ring ring, absl::Span<const int> view) {
  const auto of = [&](const Expr& part) { return Evaluate(part, ring, view); };
  const std::vector<Expr>& x = expr.operands;
  switch (expr.kind) {
    using enum Expr::Kind;
    case kNumber:
      return expr.value;
    case kGap:
      return view[expr.value];
    case kNodes:
      return ring.nodes;
    case kRobots:
      return ring.robots;
    case kNegate:
      return -of(x[0]);
    case kAdd:
      return of(x[0]) + of(x[1]);
    case kSubtract:
      return of(x[0]) - of(x[1]);
    case kMultiply:
      return of(x[0]) * of(x[1]);
    case kModulo: {
      const int64_t modulus = of(x[1]);
      const int64_t rest = of(x[0]) % modulus;
      return rest < 0 ? rest + modulus : rest;
    }
    case kLess:
      return of(x[0]) < of(x[1]);
    case kAtMost:
      return of(x[0]) <= of(x[1]);
    case kGreater:
      return of(x[0]) > of(x[1]);
    case kAtLeast:
      return of(x[0]) >= of(x[1]);
    case kEqual:
      return of(x[0]) == of(x[1]);
    case kUnequal:
      return of(x[0]) != of(x[1]);
    case kNot:
      return of(x[0]) == 0;
    case kAnd:
      return std::ranges::all_of(x, of);
    case kOr:
      return std::ranges::any_of(x, of);
  }
  __builtin_unreachable();
}

double Magnitude(const Expr& expr, Ring ring) {
  using enum Expr::Kind;
  if (expr.kind == kNumber) return static_cast<double>(expr.value);
  if (expr.kind == kRobots) return ring.robots;
  if (expr.operands.empty()) return ring.nodes;
  double bound = expr.kind == kMultiply ? 1 : 0;
  for (const Expr& operand : expr.operands) {
    // At least 1, so that a factor of 0 does not hide the other factor.
    const double part = std::max(1.0, Magnitude(operand, ring));
    bound = expr.kind == kMultiply ? bound * part
            : expr.is_condition()  ? std::max(bound, part)
                                   : bound + part;
  }
  return bound;
}

bool NodePattern::Matches(const Crowd& crowd, std::optional<Colour> own) const {
  const auto holds = [&](const Option& option) {
    if (option.wall || crowd.back() != 0)
      return option.wall && crowd.back() != 0;
    const auto fits = [&](int64_t counted, int64_t wanted) {
      return option.or_more ? counted >= wanted : counted == wanted;
    };
    if (option.lights.empty())
      return fits(std::accumulate(crowd.begin(), crowd.end(), 0), option.count);
    if (own && option.lights[0] != *own) return false;
    for (Colour colour = 0; colour < kMaxColours; ++colour) {
      if (!fits(crowd[colour], std::ranges::count(option.lights, colour)))
        return false;
    }
    return true;
  };
  return options.empty() ||
         std::ranges::any_of(options, [&](const Option& option) {
           return holds(option) != option.negated;
         });
}

bool Rule::Matches(Ring ring, absl::Span<const int> view) const {
  if (view.size() != pattern.size()) return false;
  for (size_t i = 0; i < view.size(); ++i) {
    const std::optional<Expr>& equals = pattern[i].equals;
    if (equals && Evaluate(*equals, ring, view) != view[i]) return false;
  }
  return !guard || Evaluate(*guard, ring, view) != 0;
}

std::string RuleSet::Label(int rule) const {
  if (!rules[rule].label.empty()) return rules[rule].label;
  return source ? absl::StrCat("line ", rules[rule].line)
                : absl::StrCat("rule ", rule + 1);
}

}  // namespace ringsynth::rules
