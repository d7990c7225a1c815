#include "server/proof/probe.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ringsynth::proof {
namespace {

// form . gaps + constant
struct Affine {
  Affine Minus(const Affine& other) const {
    return {Plus(form, other.form, -1), constant - other.constant};
  }
  Affine Times(int64_t factor) const {
    return {Plus(Vector(form.size()), form, factor), constant * factor};
  }

  Vector form;
  int64_t constant = 0;
};

// Each of a pattern's gaps: which of the k, or -1 for that very number.
using Binding = absl::InlinedVector<int, 12>;
// Facts that are true at the configuration, and together give some outcome.
using Reason = std::vector<Literal>;

class Prober {
  using Expr = rules::Expr;
  using enum Expr::Kind;

 public:
  Prober(const rules::RuleSet& set, const Model& model, const Vector& gaps,
         Facts known)
      : set_(set),
        model_(model),
        gaps_(gaps),
        robots_(set.header.robots),
        ring_{robots_, static_cast<int>(std::accumulate(
                           gaps.begin(), gaps.end(), int64_t{robots_}))} {
    found_.cell.facts = std::move(known);
  }

  Finding Run() && {
    std::vector<int> towers = {0};
    for (int gap = 0; gap < robots_; ++gap) {
      ++towers.back();
      if (!Ask(Literal::AtMost(Unit(robots_, gap), -1))) towers.push_back(0);
    }
    towers.pop_back();
    const Symmetries symmetries = AskOrder();
    for (int tower = 0; tower < towers.size(); ++tower) {
      found_.cell.moves.insert(found_.cell.moves.end(), towers[tower],
                               AskWays(towers, tower));
    }
    if (model_.scheduler != Scheduler::kAsync) AskSwaps();
    if (const auto& nodes = set_.header.nodes) {
      Reason reason;
      Explain(*nodes, {}, reason);
      Note(reason);
    }
    found_.start = AskStart(static_cast<int>(towers.size()), symmetries);
    return std::move(found_);
  }

 private:
  struct Symmetries {
    bool periodic = false;
    std::optional<Reading> mirror;
  };

  bool IsNews(const Literal& fact) const {
    return std::ranges::count(fact.form, 0) < robots_ &&
           !found_.cell.facts.Implies(fact);
  }

  Literal AsItIs(const Literal& literal) const {
    return literal.Holds(gaps_) ? literal : literal.Negated();
  }

  void Note(const Reason& reason) {
    for (const Literal& fact : reason) {
      if (!IsNews(fact)) continue;
      found_.cell.facts.Add(fact);
      found_.asked.push_back(fact);
    }
  }

  bool Ask(const Literal& literal) {
    Note({AsItIs(literal)});
    return literal.Holds(gaps_);
  }

  bool AskEqual(int left, int right) {
    Reason reason;
    Compare(kEqual, {Plus(Unit(robots_, left), Unit(robots_, right), -1)},
            reason);
    Note(reason);
    return gaps_[left] == gaps_[right];
  }

  void Give(const Literal& literal, Reason& reason) const {
    if (Literal fact = AsItIs(literal); IsNews(fact)) {
      reason.push_back(std::move(fact));
    }
  }

  // Why `difference` compares with 0 as it does.
  void Compare(Expr::Kind kind, const Affine& difference,
               Reason& reason) const {
    const auto give = [&](int64_t bound) {
      Give(Literal::AtMost(difference.form, bound - difference.constant),
           reason);
    };
    const int64_t value = Dot(difference.form, gaps_) + difference.constant;
    const bool equation = kind == kEqual || kind == kUnequal;
    if (equation ? value <= 0 : kind == kLess || kind == kAtLeast) give(-1);
    if (equation ? value >= 0 : kind == kAtMost || kind == kGreater) give(0);
  }

  int64_t ValueOf(const Expr& expr, const Binding& binding) const {
    Binding view;
    for (const int gap : binding) {
      view.push_back(gap < 0 ? -1 : static_cast<int>(gaps_[gap]));
    }
    return rules::Evaluate(expr, ring_, view);
  }

  // A remainder becomes the number that it is here, for a reason.
  Affine Linear(const Expr& expr, const Binding& binding,
                Reason& reason) const {
    if (expr.kind == kNodes) return {Vector(robots_, 1), robots_};
    if (expr.kind == kGap && binding[expr.value] >= 0) {
      return {Unit(robots_, binding[expr.value])};
    }
    if (expr.operands.empty()) return {Vector(robots_), ValueOf(expr, binding)};
    const Affine left = Linear(expr.operands[0], binding, reason);
    if (expr.kind == kNegate) return left.Times(-1);
    const Affine right = Linear(expr.operands[1], binding, reason);
    if (expr.kind == kAdd) return left.Minus(right.Times(-1));
    if (expr.kind == kSubtract) return left.Minus(right);
    if (expr.kind == kMultiply) {
      return expr.operands[0].is_constant() ? right.Times(left.constant)
                                            : left.Times(right.constant);
    }
    const int64_t rest = ValueOf(expr, binding);
    Give(Literal::Congruent(left.form, right.constant, rest - left.constant),
         reason);
    return {Vector(robots_), rest};
  }

  // Of the parts that each settle a junction, the one that asks the least.
  template <typename Settles, typename Why>
  static void ExplainByOne(size_t parts, Settles settles, Why why,
                           Reason& reason) {
    std::optional<Reason> best;
    for (size_t part = 0; part < parts && !(best && best->empty()); ++part) {
      if (!settles(part)) continue;
      Reason own;
      why(part, own);
      if (!best || own.size() < best->size()) best = std::move(own);
    }
    if (best) reason.insert(reason.end(), best->begin(), best->end());
  }

  void Explain(const Expr& condition, const Binding& binding,
               Reason& reason) const {
    const std::vector<Expr>& x = condition.operands;
    if (condition.is_comparison()) {
      // "x % m = r" is one question, not one for each remainder.
      if ((condition.kind == kEqual || condition.kind == kUnequal) &&
          x[0].kind == kModulo && x[1].is_constant()) {
        const Affine inner = Linear(x[0].operands[0], binding, reason);
        Give(Literal::Congruent(inner.form, ValueOf(x[0].operands[1], {}),
                                ValueOf(x[1], {}) - inner.constant),
             reason);
        return;
      }
      const Affine left = Linear(x[0], binding, reason);
      Compare(condition.kind, left.Minus(Linear(x[1], binding, reason)),
              reason);
      return;
    }
    const int64_t value = ValueOf(condition, binding);
    if (condition.kind == kNot || (condition.kind == kAnd) == (value != 0)) {
      for (const Expr& part : x) Explain(part, binding, reason);
      return;
    }
    ExplainByOne(
        x.size(), [&](size_t i) { return ValueOf(x[i], binding) == value; },
        [&](size_t i, Reason& own) { Explain(x[i], binding, own); }, reason);
  }

  bool AskMatches(const rules::Rule& rule, const Binding& binding) {
    Expr all{kAnd};
    for (int i = 0; i < rule.pattern.size(); ++i) {
      if (const auto& equals = rule.pattern[i].equals) {
        all.operands.push_back(Expr::Of(kEqual, {kGap, i}, *equals));
      }
    }
    const bool fits = ValueOf(all, binding) != 0;
    const bool passes = !rule.guard || ValueOf(*rule.guard, binding) != 0;
    const auto why = [&](size_t part, Reason& reason) {
      if (part == 0) Explain(all, binding, reason);
      if (part == 1 && rule.guard) Explain(*rule.guard, binding, reason);
    };
    Reason reason;
    if (fits && passes) {
      why(0, reason);
      why(1, reason);
    } else {
      ExplainByOne(
          2, [&](size_t part) { return !(part == 0 ? fits : passes); }, why,
          reason);
    }
    Note(reason);
    return fits && passes;
  }

  // No other reading is less, and some may be equal.
  Symmetries AskOrder() {
    Symmetries symmetries;
    for (Reading other{1}; other.index < 2 * robots_; ++other.index) {
      int same = 0;
      while (same < robots_ && AskEqual(same, other.Gap(same, robots_))) ++same;
      if (same < robots_) continue;
      if (other.mirrored()) {
        symmetries.mirror = other;
      } else {
        symmetries.periodic = true;
      }
    }
    return symmetries;
  }

  bool AskSees(const rules::Rule& rule, const Sight& sight) {
    const auto items = PatternGaps(rule, sight.counts);
    if (!items) return false;
    Binding binding;
    for (const int item : *items) {
      binding.push_back(item < 0 ? -1 : sight.gaps[item]);
    }
    return AskMatches(rule, binding);
  }

  uint8_t AskWays(const std::vector<int>& towers, int tower) {
    const Sight ahead = Sight::Of(towers, model_.sensor, tower, false);
    const Sight behind = Sight::Of(towers, model_.sensor, tower, true);
    for (const rules::Rule& rule : set_.rules) {
      const bool as_given = AskSees(rule, ahead);
      const bool other_way = AskSees(rule, behind);
      if (!as_given && !other_way) continue;
      if (rule.move == Move::kStay) return 0;
      if (rule.move != Move::kEither && as_given != other_way) {
        return as_given == (rule.move == Move::kForward) ? kAhead : kBehind;
      }
      found_.unclear |=
          ahead.counts != behind.counts ||
          !std::ranges::equal(ahead.gaps, behind.gaps,
                              [&](int a, int b) { return AskEqual(a, b); });
      return kAhead | kBehind;
    }
    return 0;
  }

  void AskSwaps() {
    const Ways& moves = found_.cell.moves;
    for (int gap = 0; gap < robots_; ++gap) {
      if ((moves[gap] & kAhead) != 0 &&
          (moves[(gap + 1) % robots_] & kBehind) != 0) {
        Ask(Literal::AtMost(Unit(robots_, gap), 0));
      }
    }
  }

  bool AskSomeLine(const std::vector<rules::ClassPattern>& lines) {
    for (Reading reading; reading.index < 2 * robots_; ++reading.index) {
      Binding binding(robots_);
      for (int i = 0; i < robots_; ++i) binding[i] = reading.Gap(i, robots_);
      for (const rules::ClassPattern& line : lines) {
        if (AskMatches(line.shape, binding)) return true;
      }
    }
    return false;
  }

  // The axis halves two gaps, each of an even number of nodes.
  bool AskEdgeEdge(Reading mirror) {
    int edges = 0;
    for (int gap = 0; gap < robots_ && robots_ % 2 == 0; ++gap) {
      edges += mirror.Gap(gap, robots_) == gap &&
               Ask(Literal::Congruent(Unit(robots_, gap), 2, 0));
    }
    return edges == 2;
  }

  // As rules::ClaimsStart.
  bool AskStart(int towers, const Symmetries& symmetries) {
    using Shape = StartSet::Filter::Shape;
    const rules::RuleSet::Header& header = set_.header;
    if (model_.in_paper()) {
      if (towers == 1) return true;
      if (symmetries.periodic ||
          (symmetries.mirror && AskEdgeEdge(*symmetries.mirror))) {
        return false;
      }
    }
    const auto [shape, tower_free] =
        StartSet::Filter::Of(header.start_kind.value_or(StartSet::Kind::kAll));
    if ((tower_free && towers < robots_) ||
        (shape == Shape::kAperiodic && symmetries.periodic) ||
        (shape == Shape::kRigid &&
         (symmetries.periodic || symmetries.mirror))) {
      return false;
    }
    return (header.starts.empty() || AskSomeLine(header.starts)) &&
           !AskSomeLine(header.non_starts);
  }

  const rules::RuleSet& set_;
  const Model& model_;
  const Vector& gaps_;
  const int robots_;
  const Ring ring_;
  Finding found_;
};

}  // namespace

Finding Probe(const rules::RuleSet& set, const Model& model, const Vector& gaps,
              Facts known) {
  return Prober(set, model, gaps, std::move(known)).Run();
}

std::optional<std::vector<int>> PatternGaps(const rules::Rule& rule,
                                            const std::vector<int>& counts) {
  std::vector<int> items;
  for (int node = 0; node < counts.size(); ++node) {
    if (rule.nodes.empty()) {
      if (node > 0) items.insert(items.end(), counts[node] - 1, -1);
    } else if (node >= rule.nodes.size() ||
               !rule.nodes[node].Matches({counts[node]}, std::nullopt)) {
      return std::nullopt;
    }
    items.push_back(node);
  }
  if (items.size() != rule.pattern.size()) return std::nullopt;
  return items;
}

}  // namespace ringsynth::proof
