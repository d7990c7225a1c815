#include "server/rules/printer.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "common/model/names.h"
#include "common/model/observation_text.h"
#include "common/model/placement.h"
#include "server/rules/graph_lines.h"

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

std::string PrintNode(const NodePattern& node) {
  if (node.options.empty()) return "_";
  return absl::StrJoin(
      node.options, "|",
      [](std::string* text, const NodePattern::Option& option) {
        const std::string crowd =
            option.wall              ? "x"
            : !option.lights.empty() ? Letters(option.lights)
            : option.count > 0       ? absl::StrCat(option.count)
                                     : ".";
        absl::StrAppend(text, option.negated ? "!" : "", crowd,
                        option.or_more ? "+" : "");
      });
}

std::string PrintRow(const std::vector<NodePattern>& nodes, Patch patch) {
  std::vector<std::string> words;
  for (const NodePattern& node : nodes) {
    const bool own = words.size() == nodes.size() / 2;
    words.push_back(
        absl::StrCat(own ? "[" : "", PrintNode(node), own ? "]" : ""));
  }
  return patch.in_plane ? JoinPatch(patch, words) : absl::StrJoin(words, " ");
}

std::string PrintModel(const RuleSet::Header& header) {
  std::string text;
  const auto line = [&](bool applies, const auto&... words) {
    if (applies) absl::StrAppend(&text, words..., "\n");
  };
  const Model& model = header.model;
  std::vector<std::string> graphs;
  graphs.reserve(header.graphs.listed.size());
  for (const Graph& graph : header.graphs.listed)
    graphs.push_back(graph.Name());
  if (graphs.empty()) graphs.emplace_back(Name(header.graphs.kind));
  line(!header.on_ring(), "graph ", absl::StrJoin(graphs, " "));
  line(header.robots != 0, "robots ", header.robots);
  line(model.task != Task::kGather, "task ", Name(model.task));
  line(model.scheduler != Scheduler::kFsync, "scheduler ",
       Name(model.scheduler));
  line(model.sensor.multiplicity != Multiplicity::kStrong, "multiplicity ",
       Name(model.sensor.multiplicity));
  line(model.sensor.short_sighted(), "visibility ", model.sensor.visibility);
  line(model.sensor.chirality, "chirality");
  line(model.sensor.opaque, "opaque");
  line(model.exclusive, "exclusive");
  line(model.colours > 1, "colours ", model.colours);
  line(model.crashes > 0, "crashes ", model.crashes);
  return text;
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
  if (rule.pattern.empty()) return PrintRow(rule.nodes, rule.patch);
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
  for (size_t i = 0; i < rule.nodes.size(); ++i) {
    if (i > 0 && rule.nodes[i].options.empty()) continue;
    items[i] = absl::StrCat("[", PrintNode(rule.nodes[i]), "], ", items[i]);
  }
  return absl::StrCat(
      "(", absl::StrJoin(items, ", "),
      rule.guard ? ") if " + Print(*rule.guard, rule.pattern) : ")");
}

std::string Print(const Rule& rule) {
  return absl::StrCat(rule.label, rule.label.empty() ? "" : ": ",
                      PrintShape(rule), " -> ", Name(rule.move),
                      rule.light ? ", " + Letters({*rule.light}) : "");
}

std::string Print(const RuleSet& set) {
  std::string text = PrintModel(set.header);
  if (set.header.nodes)
    text += "nodes " + Print(*set.header.nodes, {{"rows"}, {"columns"}}) + "\n";
  if (set.header.start_kind)
    absl::StrAppend(&text, "start ", Name(*set.header.start_kind), "\n");
  const auto print = [&](absl::string_view directive, const auto& lines) {
    for (const auto& [shape, rank, lights] : lines) {
      absl::StrAppend(&text, directive, PrintShape(shape));
      for (const Expr& part : rank) {
        absl::StrAppend(&text, &part == rank.data() ? " -> " : ", ",
                        Print(part, shape.pattern));
      }
      if (lights) {
        absl::StrAppend(&text, " lights ",
                        lights->empty()
                            ? std::string(shape.pattern.size(), Letter(0))
                            : Letters(*lights));
      }
      text += "\n";
    }
  };
  print("start ", set.header.starts);
  print("start not ", set.header.non_starts);
  for (const Formation& formation : set.header.formations)
    absl::StrAppend(&text, "start ", Print(formation), "\n");
  for (const Formation& formation : set.header.non_formations)
    absl::StrAppend(&text, "start not ", Print(formation), "\n");
  print("rank ", set.header.ranks);
  for (const Rule& rule : set.rules) absl::StrAppend(&text, Print(rule), "\n");
  return text;
}

std::string DrawPatch(Patch patch, absl::Span<const std::string> words,
                      absl::string_view action) {
  if (!patch.in_plane)
    return absl::StrCat(absl::StrJoin(words, " "), action, "\n");
  const size_t width =
      1 + std::ranges::max(words, {}, &std::string::size).size();
  std::string text;
  for (int south = -patch.Height(); south <= patch.Height(); ++south) {
    std::string row(std::abs(south) * width, ' ');
    for (int east = -patch.Reach(south); east <= patch.Reach(south); ++east) {
      const size_t end = row.size() + width;
      absl::StrAppend(&row, std::string((width - words[0].size() - 1) / 2, ' '),
                      words[0]);
      row.resize(end, ' ');
      words.remove_prefix(1);
    }
    absl::StrAppend(&text, absl::StripTrailingAsciiWhitespace(row),
                    south == 0 ? action : "", "\n");
  }
  return text + "\n";
}

std::string ModelLines(int robots, const Model& model,
                       std::vector<Graph> graphs) {
  const Graph::Kind kind =
      graphs.empty() ? Graph::Kind::kRing : graphs[0].kind();
  return PrintModel(
      {.robots = robots, .model = model, .graphs = {kind, std::move(graphs)}});
}

}  // namespace ringsynth::rules
