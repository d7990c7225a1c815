#include "server/rules/printer.h"

#include "absl/strings/str_join.h"
#include "common/ring/names.h"

namespace ringsynth::rules {
namespace {

using enum Expr::Kind;

// Higher binds tighter.
int Precedence(const Expr& expr) {
  if (expr.kind == kOr) return 0;
  if (expr.kind == kAnd) return 1;
  if (expr.kind == kNot) return 2;
  if (expr.is_comparison()) return 3;
  if (expr.kind == kAdd || expr.kind == kSubtract) return 4;
  if (expr.kind == kMultiply || expr.kind == kModulo) return 5;
  return 6;
}

// Whether "a < b and b <= c" reads well as "a < b <= c".
bool Chains(const Expr& first, const Expr& second) {
  if (!first.is_comparison() || !second.is_comparison() ||
      first.operands[1] != second.operands[0]) {
    return false;
  }
  const auto both_among = [&](Expr::Kind strict, Expr::Kind weak) {
    return std::ranges::all_of(
        std::initializer_list<Expr::Kind>{first.kind, second.kind},
        [&](auto kind) {
          return kind == strict || kind == weak || kind == kEqual;
        });
  };
  return both_among(kLess, kAtMost) || both_among(kGreater, kAtLeast);
}

}  // namespace

absl::string_view Sign(Expr::Kind kind) {
  // In the order of the enum.
  constexpr absl::string_view kSigns[] = {"",   "",  "",   "",    "-",   "+",
                                          "-",  "*", "%",  "<",   "<=",  ">",
                                          ">=", "=", "!=", "not", "and", "or"};
  static_assert(std::size(kSigns) == static_cast<int>(kOr) + 1);
  return kSigns[static_cast<int>(kind)];
}

std::string Print(const Expr& expr, absl::Span<const PatternItem> pattern) {
  if (expr.kind == kNumber) return absl::StrCat(expr.value);
  if (expr.kind == kGap) return pattern[expr.value].name;
  if (expr.kind == kNodes) return "n";
  if (expr.kind == kRobots) return "k";

  const auto bound = [&](const Expr& part, int least) {
    const std::string text = Print(part, pattern);
    return Precedence(part) < least ? absl::StrCat("(", text, ")") : text;
  };
  const std::vector<Expr>& x = expr.operands;
  std::string text = bound(x[0], Precedence(expr));
  if (expr.kind == kNegate) return absl::StrCat("-", text);
  if (expr.kind == kNot) return absl::StrCat("not ", text);
  for (size_t i = 1; i < x.size(); ++i) {
    if (expr.kind == kAnd && Chains(x[i - 1], x[i])) {
      absl::StrAppend(&text, " ", Sign(x[i].kind), " ",
                      Print(x[i].operands[1], pattern));
    } else {
      absl::StrAppend(&text, " ", Sign(expr.kind), " ",
                      bound(x[i], Precedence(expr) + 1));
    }
  }
  return text;
}

std::string PrintShape(const Rule& rule) {
  std::vector<std::string> items;
  items.reserve(rule.pattern.size());
  for (const auto& [name, equals] : rule.pattern) {
    if (!equals) {
      items.push_back(name.empty() ? "_" : name);
    } else if (equals->kind == kGap && equals->value > items.size()) {
      // Bare, the name would bind this gap instead of the later one.
      items.push_back(absl::StrCat("(", Print(*equals, rule.pattern), ")"));
    } else {
      items.push_back(Print(*equals, rule.pattern));
    }
  }
  return absl::StrCat(
      "(", absl::StrJoin(items, ", "),
      rule.guard ? ") if " + Print(*rule.guard, rule.pattern) : ")");
}

std::string Print(const Rule& rule) {
  return absl::StrCat(rule.label, rule.label.empty() ? "" : ": ",
                      PrintShape(rule), " -> ", Name(rule.move));
}

std::string Print(const RuleSet& set) {
  std::string text = absl::StrCat("robots ", set.header.robots, "\n");
  if (set.header.nodes) text += "nodes " + Print(*set.header.nodes, {}) + "\n";
  const auto print = [&](absl::string_view directive, const auto& lines) {
    for (const auto& [shape, rank] : lines) {
      absl::StrAppend(&text, directive, PrintShape(shape));
      for (const Expr& part : rank) {
        absl::StrAppend(&text, &part == rank.data() ? " -> " : ", ",
                        Print(part, shape.pattern));
      }
      text += "\n";
    }
  };
  print("start ", set.header.starts);
  print("start not ", set.header.non_starts);
  print("rank ", set.header.ranks);
  for (const Rule& rule : set.rules) absl::StrAppend(&text, Print(rule), "\n");
  return text;
}

}  // namespace ringsynth::rules
