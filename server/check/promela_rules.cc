#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/substitute.h"
#include "common/base/text.h"
#include "common/model/names.h"
#include "server/check/promela_algorithm.h"
#include "server/check/promela_graphs.h"
#include "server/rules/printer.h"

namespace ringsynth::check::promela {
namespace {

using rules::Expr;

constexpr absl::string_view kViewOfGaps = R"(
/* The gaps between robots: -1 within a tower, but for the robot's own. */
hidden int view[K], length;
#define view_gap(g) view[g]
inline list_gaps() {
  length = 0;
  for (i : 0 .. places - 1) {
    for (j : 2 .. (i == 0 -> 1 : crowd(i, 0))) { view[length] = -1; length++ }
    view[length] = gap(i);
    length++
  }
}
)";

// $0: the readings that the rules are tried on. $1: the tries.
constexpr absl::string_view kRuleSemantics = R"(
/* The first rule that matches in one of the readings decides. */
#define WAYS $0
#define KEEP 8
#define says(number, step, colour) ((number) * 64 + (step) * 16 + (colour))
#define NO_RULE says(9999, STAY, KEEP)
#define try(rule, ruling) said = (said == NO_RULE && rule -> ruling : said)
hidden int earliest[2], disoriented;

inline settle() {
  way = WAYS == 2 && earliest[1] < earliest[0];
  move = earliest[way] / 16 % 4;
  shine = (earliest[way] % 16 == KEEP -> own : earliest[way] % 16);
  disoriented = true;
  for (i : 0 .. places - 1) {
    disoriented = disoriented && offsets[i] == offsets[PLACES + i];
    for (c : 0 .. COLOURS - 1) {
      disoriented = disoriented && crowds[i * COLOURS + c] == crowds[(PLACES + i) * COLOURS + c]
    }
  }
  if
  :: WAYS == 1 || move == STAY
  :: else ->
     if
     :: disoriented -> move = (CHIRALITY -> FORWARD : EITHER)
     :: !disoriented && (move == EITHER || earliest[0] == earliest[1]) -> move = UNCLEAR
     :: else -> move = (way == 0 -> move : FORWARD + BACKWARD - move)
     fi
  fi
}

#define decide \
  for (way : 0 .. WAYS - 1) { \
    observe(me); \
    said = NO_RULE; \
$1    earliest[way] = said \
  }; \
  settle()
)";

std::string Constant(Move move) { return absl::AsciiStrToUpper(Name(move)); }

// `gap` is the macro that gives a gap by its index.
std::string Translate(const Expr& expr, Ring ring, absl::string_view gap) {
  using enum Expr::Kind;
  if (expr.kind == kNumber) return absl::StrCat(expr.value);
  if (expr.kind == kGap) return absl::StrCat(gap, "(", expr.value, ")");
  if (expr.kind == kNodes) return "N";
  if (expr.kind == kRobots) return "K";
  std::vector<std::string> x;
  x.reserve(expr.operands.size());
  for (const Expr& operand : expr.operands)
    x.push_back(Translate(operand, ring, gap));
  if (expr.kind == kNegate) return absl::StrCat("(-", x[0], ")");
  if (expr.kind == kNot) return absl::StrCat("(!", x[0], ")");
  if (expr.kind == kModulo) {
    return absl::Substitute("(($0 % $1 + $1) % $1)", x[0],
                            rules::Evaluate(expr.operands[1], ring, {}));
  }
  const absl::string_view sign = expr.kind == kAnd     ? "&&"
                                 : expr.kind == kOr    ? "||"
                                 : expr.kind == kEqual ? "=="
                                                       : rules::Sign(expr.kind);
  return absl::StrCat("(", absl::StrJoin(x, absl::StrCat(" ", sign, " ")), ")");
}

std::string Translate(const rules::NodePattern::Option& option, int place,
                      bool own, const rules::RuleSet::Header& header) {
  const int colours = header.model.colours;
  const std::string wall = absl::StrCat("crowd(", place, ", WALL)");
  if (option.wall) return absl::StrCat(option.negated ? "!" : "", wall);
  const absl::string_view sign = option.or_more ? " >= " : " == ";
  std::vector<std::string> parts;
  if (own && !option.lights.empty())
    parts.push_back(absl::StrCat("own == ", int{option.lights[0]}));
  for (int colour = 0; colour < colours; ++colour) {
    parts.push_back(absl::StrCat("crowd(", place, ", ", colour, ")"));
    if (option.lights.empty()) continue;
    absl::StrAppend(&parts.back(), sign,
                    std::ranges::count(option.lights, colour));
  }
  return absl::StrCat(
      option.negated ? "!(" : "(", header.on_ring() ? "" : "!" + wall + " && ",
      option.lights.empty()
          ? absl::StrCat(absl::StrJoin(parts, " + "), sign, option.count)
          : absl::StrJoin(parts, " && "),
      ")");
}

// What a rule asks of one reading. The length comes first, since the rest takes
// it for granted.
absl::StatusOr<std::string> Condition(const rules::RuleSet& set, int index,
                                      Ring ring) {
  const rules::Rule& rule = set.rules[index];
  const size_t own = set.header.patch().Offsets().size() / 2;
  const bool by_nodes = !rule.nodes.empty();
  std::string text = by_nodes ? absl::StrCat("places == ", rule.nodes.size())
                              : absl::StrCat("length == ", rule.pattern.size());
  for (int place = 0; place < rule.nodes.size(); ++place) {
    std::vector<std::string> options;
    for (const rules::NodePattern::Option& option : rule.nodes[place].options) {
      options.push_back(Translate(option, place, place == own, set.header));
    }
    if (options.empty()) continue;
    absl::StrAppend(
        &text, " && ",
        options.size() == 1
            ? options[0]
            : absl::StrCat("(", absl::StrJoin(options, " || "), ")"));
  }
  Expr all{Expr::Kind::kAnd};
  for (int gap = 0; gap < rule.pattern.size(); ++gap) {
    if (const std::optional<Expr>& equals = rule.pattern[gap].equals) {
      all.operands.push_back(
          Expr::Of(Expr::Kind::kEqual, {Expr::Kind::kGap, gap}, *equals));
    }
  }
  if (rule.guard) all.operands.push_back(*rule.guard);
  if (rules::Magnitude(all, ring) >= 0x1p30) {
    return OverLimit("the numbers in ", Quoted(set.Label(index)),
                     " may overflow Spin's 32-bit integers");
  }
  for (const Expr& condition : all.operands) {
    absl::StrAppend(&text, " && ",
                    Translate(condition, ring, by_nodes ? "gap" : "view_gap"));
  }
  return text;
}

}  // namespace

absl::StatusOr<std::string> RulesAsMacros(const rules::RuleSet& set,
                                          Ring ring) {
  const bool has_views = std::ranges::any_of(
      set.rules, [](const rules::Rule& rule) { return rule.nodes.empty(); });
  std::string macros(has_views ? kViewOfGaps : "");
  std::string tries = has_views ? "    list_gaps(); \\\n" : "";
  for (int i = 0; i < set.rules.size(); ++i) {
    const rules::Rule& rule = set.rules[i];
    ASSIGN_OR_RETURN(const std::string condition, Condition(set, i, ring));
    absl::SubstituteAndAppend(
        &macros, "\n/* $0 */\n#define rule$1 ($2)\n",
        absl::StrReplaceAll(rules::Print(rule), {{"*/", "* /"}}), i + 1,
        condition);
    absl::SubstituteAndAppend(
        &tries, "    try(rule$0, says($0, $1, $2)); \\\n", i + 1,
        Constant(rule.move),
        rule.light ? absl::StrCat(int{*rule.light}) : "KEEP");
  }
  if (!set.header.on_ring()) return macros + RulesOnGraph(tries);
  return macros + absl::Substitute(kRuleSemantics,
                                   set.header.model.sensor.chirality ? 1 : 2,
                                   tries);
}

}  // namespace ringsynth::check::promela
