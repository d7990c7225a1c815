#include "server/proof/rule_theory.h"

#include <algorithm>

#include "absl/functional/function_ref.h"
#include "absl/strings/str_cat.h"
#include "common/model/names.h"
#include "server/proof/probe.h"
#include "server/rules/printer.h"

namespace ringsynth::proof {
namespace {

using rules::Expr;

// What some rules in a row say about a view.
struct Say {
  Term matches;  // In either reading.
  Term forward;
};

// The first rule that matches decides. Halving keeps the term shallow, which
// spares the solver's stack.
Say FirstToMatch(absl::Span<const Say> rules) {
  if (rules.empty()) return {"false", "false"};
  if (rules.size() == 1) return rules[0];
  const Say early = FirstToMatch(rules.first(rules.size() / 2));
  const Say late = FirstToMatch(rules.subspan(rules.size() / 2));
  return {Or({early.matches, late.matches}),
          Or({early.forward, And({Not(early.matches), late.forward})})};
}

Say SayOf(Move move, const Term& as_given, const Term& other_way) {
  const Term matches = Or({as_given, other_way});
  return {matches, move == Move::kForward    ? as_given
                   : move == Move::kBackward ? other_way
                   : move == Move::kEither   ? matches
                                             : "false"};
}

Term ForwardInView(const rules::RuleSet& set, const Terms& view) {
  std::vector<Say> says;
  for (int i = 0; i < set.rules.size(); ++i) {
    const rules::Rule& rule = set.rules[i];
    if (rule.pattern.size() != view.size()) continue;
    const std::string name = absl::StrCat("rule", i + 1);
    says.push_back(
        SayOf(rule.move, Call(name, view), Call(name, Reversed(view))));
  }
  return FirstToMatch(says).forward;
}

// Defines `name` on k gaps as `of_view` on the view of robot 0, which leaves
// out the -1s at both ends.
std::string OnView(absl::string_view name, int robots,
                   absl::FunctionRef<Term(const Terms&)> of_view) {
  std::string text;
  for (int length = 1; length <= robots; ++length) {
    const Terms x = Numbered("x", length);
    Term body = of_view(x);
    if (length > 1) {
      const std::string shorter = absl::StrCat(name, length - 1);
      const Term first = Equal(x.front(), Number(-1));
      const Term last = Equal(x.back(), Number(-1));
      body =
          Or({And({first, Call(shorter, {x.begin() + 1, x.end()})}),
              And({Not(first), last, Call(shorter, {x.begin(), x.end() - 1})}),
              And({Not(first), Not(last), body})});
    }
    text += Define(
        length == robots ? std::string(name) : absl::StrCat(name, length), x,
        "Bool", body);
  }
  return text;
}

// What a named set of starts asks.
Terms Named(StartSet::Kind kind, const Terms& gaps) {
  using Shape = StartSet::Filter::Shape;
  const auto [shape, tower_free] = StartSet::Filter::Of(kind);
  Terms conditions;
  if (shape == Shape::kAperiodic || shape == Shape::kRigid) {
    conditions.push_back(Not(Call("periodic", gaps)));
  }
  if (shape == Shape::kRigid) conditions.push_back(Not(Call("mirrored", gaps)));
  for (const Term& gap : gaps) {
    if (tower_free) conditions.push_back(Call(">=", {gap, "0"}));
  }
  return conditions;
}

}  // namespace

Term Translate(const Expr& expr, int robots, const Terms& gaps) {
  using enum Expr::Kind;
  // Linear logics want a factor or a modulus as a plain number.
  if (!expr.is_condition() && expr.is_constant()) {
    return Number(rules::Evaluate(expr, {robots, kMinNodes}, {}));
  }
  if (expr.kind == kGap) return gaps[expr.value];
  if (expr.kind == kNodes) return "n";
  Terms operands;
  for (const Expr& operand : expr.operands) {
    operands.push_back(Translate(operand, robots, gaps));
  }
  return Call(expr.kind == kModulo    ? "mod"
              : expr.kind == kUnequal ? "distinct"
                                      : rules::Sign(expr.kind),
              operands);
}

Term Matches(const rules::Rule& rule, int robots, const Terms& gaps) {
  Terms conditions;
  for (size_t i = 0; i < gaps.size(); ++i) {
    if (const auto& equals = rule.pattern[i].equals) {
      conditions.push_back(Equal(gaps[i], Translate(*equals, robots, gaps)));
    }
  }
  if (rule.guard) conditions.push_back(Translate(*rule.guard, robots, gaps));
  return And(conditions);
}

std::string ClaimedRings(const rules::RuleSet::Header& header) {
  if (!header.nodes) return "";
  return Comment("The file's rings.") +
         Assert(Translate(*header.nodes, header.robots, {}));
}

std::string StartTheory(const rules::RuleSet::Header& header, bool in_paper) {
  const Terms x = Numbered("x", header.robots);
  std::string text = Comment("The file's starts.");
  const auto some_reading_matches = [&](absl::string_view name,
                                        const auto& lines) {
    Terms shapes;
    for (const rules::ClassPattern& line : lines) {
      shapes.push_back(Matches(line.shape, header.robots, x));
    }
    text += Define(name, x, "Bool", Or(shapes));
    Terms readings;
    for (const Terms& reading : Readings(x)) {
      readings.push_back(Call(name, reading));
    }
    return Or(readings);
  };
  Terms conditions = Named(header.start_kind.value_or(StartSet::Kind::kAll), x);
  if (in_paper) conditions.push_back(Not(Call("lost_by_symmetry", x)));
  if (!header.starts.empty()) {
    conditions.push_back(some_reading_matches("included", header.starts));
  }
  if (!header.non_starts.empty()) {
    conditions.push_back(
        Not(some_reading_matches("excluded", header.non_starts)));
  }
  return text + Define("start", x, "Bool",
                       in_paper ? Or({Call("gathered", x), And(conditions)})
                                : And(conditions));
}

std::string RuleShapes(const rules::RuleSet& set) {
  const int robots = set.header.robots;
  std::string text;
  for (int i = 0; i < set.rules.size(); ++i) {
    const rules::Rule& rule = set.rules[i];
    const Terms x = Numbered("x", static_cast<int>(rule.pattern.size()));
    text +=
        Comment(absl::StrCat(rules::PrintShape(rule), " -> ", Name(rule.move)));
    text += Define(absl::StrCat("rule", i + 1), x, "Bool",
                   Matches(rule, robots, x));
  }
  return text;
}

Term ForwardInSight(const rules::RuleSet& set, const std::vector<int>& counts,
                    const Terms& gaps) {
  std::vector<int> counts_behind = counts;
  std::reverse(counts_behind.begin() + 1, counts_behind.end());
  std::vector<Say> says;
  for (int i = 0; i < set.rules.size(); ++i) {
    const auto matches = [&](const std::vector<int>& seen, const Terms& way) {
      const auto items = PatternGaps(set.rules[i], seen);
      if (!items) return Term("false");
      Terms view;
      for (const int item : *items) {
        view.push_back(item < 0 ? Number(-1) : way[item]);
      }
      return Call(absl::StrCat("rule", i + 1), view);
    };
    const Term as_given = matches(counts, gaps);
    const Term other_way = matches(counts_behind, Reversed(gaps));
    if (as_given == "false" && other_way == "false") continue;
    says.push_back(SayOf(set.rules[i].move, as_given, other_way));
  }
  return FirstToMatch(says).forward;
}

std::string RuleTheory(const rules::RuleSet& set) {
  const int robots = set.header.robots;
  std::string text = ClaimedRings(set.header) +
                     StartTheory(set.header, /*in_paper=*/true) +
                     RuleShapes(set);
  text += Comment(
      "Robot 0 may step forward. Its view drops the -1s at both ends, and the\n"
      "first rule that matches in either reading decides.");
  text += OnView("forward", robots,
                 [&](const Terms& view) { return ForwardInView(set, view); });
  text += Comment("Robot 0 reads the same both ways.");
  return text + OnView("disoriented", robots, [](const Terms& view) {
           return Equal(view, Reversed(view));
         });
}

}  // namespace ringsynth::proof
