// The C header of a rule file: each rule becomes a condition.
#include "absl/strings/str_join.h"
#include "absl/strings/substitute.h"
#include "common/base/status.h"
#include "common/wire/wire.h"
#include "server/exports/c_parts.h"
#include "server/exports/c_rules_text.h"

namespace ringsynth::exports {
namespace {

using rules::Expr;
using Conditions = std::vector<std::string>;

std::string Joined(const Conditions& parts, absl::string_view sign) {
  if (parts.empty()) return "1";
  if (parts.size() == 1) return parts[0];
  return absl::StrCat("(", absl::StrJoin(parts, sign), ")");
}

// `gaps` is the array that the rule's pattern is about.
std::string ExprInC(const Expr& expr, absl::string_view gaps) {
  Conditions operands;
  for (const Expr& operand : expr.operands)
    operands.push_back(ExprInC(operand, gaps));
  switch (expr.kind) {
    using enum Expr::Kind;
    case kNumber:
      return absl::StrCat("INT64_C(", expr.value, ")");
    case kGap:
      return absl::StrCat(gaps, "[", expr.value, "]");
    case kNodes:
      return "n";
    case kRobots:
      return "k";
    case kNegate:
      return absl::StrCat("(-", operands[0], ")");
    case kNot:
      return absl::StrCat("!", operands[0]);
    case kModulo:
      return "ringsynth_mod" + Joined(operands, ", ");
    case kAdd:
      return Joined(operands, " + ");
    case kSubtract:
      return Joined(operands, " - ");
    case kMultiply:
      return Joined(operands, " * ");
    case kLess:
      return Joined(operands, " < ");
    case kAtMost:
      return Joined(operands, " <= ");
    case kGreater:
      return Joined(operands, " > ");
    case kAtLeast:
      return Joined(operands, " >= ");
    case kEqual:
      return Joined(operands, " == ");
    case kUnequal:
      return Joined(operands, " != ");
    case kAnd:
      return Joined(operands, " && ");
    case kOr:
      break;
  }
  return Joined(operands, " || ");
}

std::string OptionInC(const rules::NodePattern::Option& option, int node,
                      const rules::RuleSet::Header& header) {
  const Model& model = header.model;
  const std::string wall = absl::StrCat("seen->walls[", node, "]");
  if (option.wall) return (option.negated ? "!" : "") + wall;
  Conditions all;
  if (!header.on_ring()) all.push_back("(" + wall + " == 0)");
  const auto count = [&](absl::string_view counted, int64_t wanted) {
    if (option.or_more && wanted == 0) return;
    all.push_back(absl::StrCat("(", counted,
                               option.or_more ? " >= " : " == ", wanted, ")"));
  };
  if (option.lights.empty()) {
    count(absl::StrCat("ringsynth_crowd(seen, ", node, ")"), option.count);
  } else {
    if (node == header.patch().Offsets().size() / 2)
      all.push_back(absl::StrCat("(seen->light == ", option.lights[0], ")"));
    for (int colour = 0; colour < model.colours; ++colour) {
      count(absl::StrCat("seen->robots[", node, "][", colour, "]"),
            std::ranges::count(option.lights, colour));
    }
  }
  return (option.negated ? "!" : "") + Joined(all, " && ");
}

// The length comes first, since the others take it for granted.
std::string ConditionInC(const rules::Rule& rule,
                         const rules::RuleSet::Header& header) {
  const bool by_nodes = !rule.nodes.empty();
  const absl::string_view gaps = by_nodes ? "gap" : "view";
  Conditions all;
  if (!rule.pattern.empty()) {
    all.push_back(absl::StrCat(by_nodes ? "seen->nodes" : "length",
                               " == ", rule.pattern.size()));
  }
  for (int node = 0; node < rule.nodes.size(); ++node) {
    Conditions any;
    for (const auto& option : rule.nodes[node].options)
      any.push_back(OptionInC(option, node, header));
    if (!any.empty()) all.push_back(Joined(any, " || "));
  }
  for (int i = 0; i < rule.pattern.size(); ++i) {
    if (const std::optional<Expr>& equals = rule.pattern[i].equals)
      all.push_back(
          absl::StrCat(gaps, "[", i, "] == ", ExprInC(*equals, gaps)));
  }
  if (rule.guard) all.push_back(ExprInC(*rule.guard, gaps));
  // Compilers warn of a comparison alone in two pairs of brackets.
  return "1 && " + Joined(all, " && ");
}

std::string RuleMacros(const rules::RuleSet& set, int robots) {
  const Sensor& sensor = set.header.model.sensor;
  return absl::Substitute(
      R"(/* The sensor that the rules are written for. */
#define RINGSYNTH_RULES_CHIRALITY $0
#define RINGSYNTH_RULES_HERE $1
#define RINGSYNTH_RULES_THERE $2
#define RINGSYNTH_RULES INT32_C($3)

)",
      sensor.chirality ? 1 : 0, std::min(robots, sensor.CountsUpTo(true)),
      std::min(robots, sensor.CountsUpTo(false)), set.rules.size());
}

}  // namespace

std::string RuleTests(const rules::RuleSet& set) {
  std::string text;
  // A label is users' text, so only the line's number goes into a comment.
  for (int number = 0; const rules::Rule& rule : set.rules) {
    absl::StrAppend(&text, "  /* Line ", rule.line, ". */\n  if (",
                    ConditionInC(rule, set.header), ") return ", number++,
                    ";\n");
  }
  return text + "  return RINGSYNTH_RULES;\n}\n";
}

absl::Status WriteRulesInC(const Job& job, const rules::RuleSet& set,
                           absl::string_view prospect) {
  const Model& model = job.problem.model;
  std::string text = absl::StrCat(HeaderTop(job), ObservationTypes(job.problem),
                                  RuleMacros(set, job.problem.ring.robots),
                                  kReadingInC, RuleTests(set));
  std::string actions;
  for (const rules::Rule& rule : set.rules) {
    absl::StrAppend(&actions, "  {", ToWire(rule.move), ", ",
                    rule.light ? int{*rule.light} : -1, "},\n");
  }
  absl::StrAppend(&text, R"(
/* What each rule says, and last what no rule says. A light of -1 is kept. */
static const struct ringsynth_rule {
  int8_t move, light;
} ringsynth_rules[] = {
)",
                  actions, "  {1, -1}\n};\n", kApplyInC);
  if (model.colours == 1 && !model.sensor.short_sighted() &&
      model.sensor.multiplicity == Multiplicity::kStrong) {
    absl::StrAppend(&text, AnswerType("int32_t"), kNextMoveInC,
                    prospect.empty()
                        ? "  /* A user's rules claim nothing of one view, so "
                          "`gatherable` is 0. */\n"
                        : prospect,
                    "  return answer;\n}\n\n");
  }
  return job.write(HeaderEnd(model, text));
}

absl::Status WriteHeader(const Job& job, const rules::RuleSet& set) {
  return set.header.on_ring() ? WriteRulesInC(job, set, "")
                              : WriteHeaderOnGraph(job, set);
}

}  // namespace ringsynth::exports
