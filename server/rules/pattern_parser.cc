#include "server/rules/pattern_parser.h"

#include <algorithm>
#include <map>

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/observation_text.h"
#include "common/model/placement.h"

namespace ringsynth::rules {
namespace {

class PatternParser {
 public:
  PatternParser(Tokens& tokens, const RuleSet::Header& header, Rule& rule,
                std::vector<std::string>& warnings)
      : tokens_(tokens),
        model_(header.model),
        header_(header),
        rule_(rule),
        warnings_(warnings),
        scope_{header.robots} {}

  const Scope& scope() const { return scope_; }

  // "(a, b, c) if a < b", or with nodes "([1], a, [2], b)".
  absl::Status ReadGaps(bool with_nodes) {
    if (!tokens_.Take("(")) {
      if (!tokens_.Holds("["))
        return tokens_.Expected("a pattern such as (a, b, c)");
      return tokens_.ErrorAt(
          tokens_.next(),
          "a row of nodes needs a line such as \"visibility 1\" above; for the "
          "whole ring, write ([1], a, [2], b)");
    }
    FindNames();
    const int most = scope_.robots == 0 ? kMaxAlgorithmRobots : scope_.robots;
    do {
      if (rule_.pattern.size() == most) {
        return tokens_.ErrorAt(tokens_.next(), "a view of ",
                               Counted(most, "robot"), " has at most ",
                               Counted(most, "gap"));
      }
      if (with_nodes) RETURN_IF_ERROR(ReadOccupiedNode());
      const size_t first = tokens_.next();
      ASSIGN_OR_RETURN(PatternItem item, ReadItem(rule_.pattern.size()));
      if (with_nodes && item.equals && item.equals->is_constant() &&
          Evaluate(*item.equals, {scope_.robots, kMaxNodes}, {}) < 0) {
        return tokens_.ErrorAt(
            first,
            "here a gap runs from one occupied node to the next, so it is 0 or "
            "more; write a tower as a node, such as [2]");
      }
      rule_.pattern.push_back(std::move(item));
    } while (tokens_.Take(","));
    if (!tokens_.Take(")")) return tokens_.Expected("\",\" or \")\"");
    if (tokens_.Take("if")) {
      ASSIGN_OR_RETURN(rule_.guard, ReadCondition(tokens_, scope_));
    }
    return absl::OkStatus();
  }

  // ". [a] b".
  absl::Status ReadRow() {
    const int reach = model_.sensor.visibility;
    const auto cannot_see = [&](absl::string_view what) {
      return tokens_.ErrorAt(
          tokens_.next(), "with visibility ", reach, " a robot cannot see ",
          what, "; a pattern is ", Counted(reach, "node"),
          ", the robot's own in brackets, and ", reach, " more");
    };
    if (tokens_.Peek().text == "(")
      return cannot_see("the gaps round the ring");
    for (int offset = -reach; offset <= reach; ++offset) {
      const bool own = offset == 0;
      if (own && !tokens_.Take("["))
        return tokens_.Holds("[")
                   ? cannot_see("so far")
                   : tokens_.Expected("the robot's own node in brackets");
      if (!own && (tokens_.Peek().text == "[" || tokens_.Peek().text == "->")) {
        return tokens_.Expected(
            absl::StrCat(Counted(reach, "node"),
                         " on each side of the robot's own; _ is any node"));
      }
      ASSIGN_OR_RETURN(rule_.nodes.emplace_back(),
                       ReadNode(own, /*occupied=*/own));
      if (own && !tokens_.Take("]")) return tokens_.Expected("\"]\"");
    }
    if (tokens_.Peek().text == "if")
      return cannot_see("n or any gap, so a rule has no guard");
    if (tokens_.Holds("->") && tokens_.Peek().text != "->")
      return cannot_see("so far");
    return absl::OkStatus();
  }

  // "x / . [a] b / .".
  absl::Status ReadPicture() {
    const Patch patch = rule_.patch;
    for (int south = -patch.Height(); south <= patch.Height(); ++south) {
      const int width = 2 * patch.Reach(south) + 1;
      const auto misshapen = [&] {
        return tokens_.ErrorAt(
            tokens_.next(), "with visibility ", patch.visibility, ", row ",
            south + patch.Height() + 1, " of a picture has ",
            Counted(width, "node"),
            south == 0 ? ", with the robot's own in brackets in the middle"
                       : "",
            "; a wall is x, an empty node is . and _ is anything");
      };
      for (int i = 0; i < width; ++i) {
        const bool own = south == 0 && i == width / 2;
        const std::string& next = tokens_.Peek().text;
        if (tokens_.AtEnd() || next == "/" || next == "->" ||
            tokens_.Take("[") != own)
          return misshapen();
        ASSIGN_OR_RETURN(rule_.nodes.emplace_back(),
                         ReadNode(own, /*occupied=*/own));
        if (own && !tokens_.Take("]")) return tokens_.Expected("\"]\"");
      }
      if (south < patch.Height()
              ? !tokens_.Take("/")
              : !tokens_.AtEnd() && tokens_.Peek().text != "->") {
        return misshapen();
      }
    }
    return absl::OkStatus();
  }

 private:
  absl::Status ReadOccupiedNode() {
    NodePattern& node = rule_.nodes.emplace_back();
    if (!tokens_.Take("[")) return absl::OkStatus();
    ASSIGN_OR_RETURN(
        node, ReadNode(/*own=*/rule_.nodes.size() == 1, /*occupied=*/true));
    if (!tokens_.Take("]")) return tokens_.Expected("\"]\"");
    tokens_.Take(",");
    return absl::OkStatus();
  }

  absl::StatusOr<NodePattern> ReadNode(bool own, bool occupied) {
    NodePattern node;
    if (tokens_.Take("_")) return node;
    do {
      NodePattern::Option& option = node.options.emplace_back();
      option.negated = tokens_.Take("not");
      const Token& token = tokens_.Peek();
      if (token.kind != Token::Kind::kWord &&
          token.kind != Token::Kind::kNumber && token.text != ".") {
        return tokens_.Expected("a node: a count, letters, . or _");
      }
      const absl::Status status = ReadCrowd(token, own, option);
      if (!status.ok())
        return tokens_.ErrorAt(tokens_.next(), status.message());
      if (occupied && option.lights.empty() && option.count == 0) {
        return tokens_.ErrorAt(tokens_.next(),
                               "a node in brackets holds a robot");
      }
      tokens_.Take();
      option.or_more = !option.wall && tokens_.Take("+");
    } while (tokens_.Take("or"));
    return node;
  }

  absl::Status ReadCrowd(const Token& token, bool own,
                         NodePattern::Option& option) const {
    if (token.kind == Token::Kind::kNumber) {
      ASSIGN_OR_RETURN(const int64_t count,
                       ParseInteger(token.text, 0, kMaxAlgorithmRobots));
      option.count = static_cast<int>(count);
      return CheckCounted(model_.sensor, own, option.count, model_.colours);
    }
    if (token.kind != Token::Kind::kWord) return absl::OkStatus();
    option.wall = token.text == "x" && !header_.on_ring();
    if (option.wall) return absl::OkStatus();
    if (!header_.on_ring() && (token.text == "w" || token.text == "wall"))
      return BadInput("a wall is x");
    const int robots = static_cast<int>(token.text.size());
    ASSIGN_OR_RETURN(option.lights,
                     ParseLights(token.text, robots, model_.colours));
    option.lights.resize(robots);
    for (const Colour light : option.lights) {
      RETURN_IF_ERROR(CheckCounted(
          model_.sensor, own,
          static_cast<int>(std::ranges::count(option.lights, light))));
    }
    return absl::OkStatus();
  }

  // It starts an item, and no arithmetic follows.
  bool IsWholeItem(size_t token) const {
    if (tokens_[token].kind == Token::Kind::kEnd) return false;
    const std::string& before = tokens_[token - 1].text;
    const std::string& after = tokens_[token + 1].text;
    return (before == "(" || before == "," || before == "]") && after != "+" &&
           after != "-" && after != "*" && after != "%";
  }

  // An item may use a name that a later item binds, so look ahead for them.
  void FindNames() {
    scope_.names.emplace_back();
    int depth = 0;
    for (size_t i = tokens_.next(); i < tokens_.size() && depth >= 0; ++i) {
      const Token& token = tokens_[i];
      depth += (token.text == "(" || token.text == "[") -
               (token.text == ")" || token.text == "]");
      if (depth != 0) continue;
      if (token.text == "," && tokens_[i - 1].text != "]")
        scope_.names.emplace_back();
      if (IsName(token) && IsWholeItem(i)) scope_.names.back() = token.text;
    }
  }

  absl::StatusOr<PatternItem> ReadItem(size_t index) {
    const bool whole = IsWholeItem(tokens_.next());
    if (whole && tokens_.Take("_")) return PatternItem{};
    if (whole) WarnOfMeaning();
    const std::vector<std::string>& names = scope_.names;
    if (index < names.size() && !names[index].empty() &&
        std::ranges::find(names, names[index]) == names.begin() + index &&
        tokens_.Take(names[index])) {
      return PatternItem{.name = names[index]};
    }
    ASSIGN_OR_RETURN(Expr equals, ReadNumber(tokens_, scope_));
    return PatternItem{.equals = std::move(equals)};
  }

  // An item that looks like a new name, and is none.
  void WarnOfMeaning() {
    const Token& token = tokens_.Peek();
    const auto warn = [&](const auto&... pieces) {
      if (warnings_.size() == kMaxWarnings) return;
      warnings_.emplace_back(
          tokens_.ErrorAt(tokens_.next(), pieces...).message());
    };
    if (token.text == "k") {
      warn(token.typed, " is the number of robots, so this asks for a gap of ",
           scope_.robots, "; to name the gap, use another letter");
    } else if (token.text == "n") {
      warn(token.typed,
           " is the number of nodes, so no gap matches; to name the gap, use "
           "another letter");
    } else if (IsName(token)) {
      const auto [first, is_new] =
          spellings_.try_emplace(token.text, token.typed);
      if (first->second != token.typed) {
        warn(token.typed, " and ", first->second,
             " are one name, since case does not count; this asks for two "
             "equal gaps");
      }
    }
  }

  Tokens& tokens_;
  const Model& model_;
  const RuleSet::Header& header_;
  Rule& rule_;
  std::vector<std::string>& warnings_;
  Scope scope_;
  std::map<std::string, absl::string_view> spellings_;
};

}  // namespace

absl::Status ReadViewPattern(Tokens& tokens, const RuleSet::Header& header,
                             Rule& rule, std::vector<std::string>& warnings) {
  const Model& model = header.model;
  PatternParser parser(tokens, header, rule, warnings);
  rule.patch = header.patch();
  if (model.sensor.short_sighted())
    return rule.patch.in_plane ? parser.ReadPicture() : parser.ReadRow();
  if (!header.on_ring()) {
    if (header.graphs.kind != Graph::Kind::kListed &&
        tokens.Peek().text != "(") {
      return tokens.ErrorAt(0,
                            "a picture needs a line such as \"visibility 1\" "
                            "above; for a whole graph in sight, write a table");
    }
    return tokens.ErrorAt(
        0,
        "rules are for rings, and with a visibility for lines, "
        "grids and tori; for a whole graph in sight, write a table");
  }
  return parser.ReadGaps(/*with_nodes=*/tokens.Holds("[") ||
                         model.colours > 1 ||
                         model.sensor.multiplicity != Multiplicity::kStrong);
}

absl::StatusOr<Scope> ReadClassPattern(Tokens& tokens,
                                       const RuleSet::Header& header,
                                       Rule& shape,
                                       std::vector<std::string>& warnings) {
  const size_t first = tokens.next();
  if (tokens.Holds("["))
    return tokens.ErrorAt(
        first,
        "a class has only gaps, with -1 between two robots on one node; lights "
        "follow it, as in (0, _) lights ab");
  PatternParser parser(tokens, header, shape, warnings);
  RETURN_IF_ERROR(parser.ReadGaps(/*with_nodes=*/false));
  if (header.robots != 0 && shape.pattern.size() != header.robots) {
    return tokens.ErrorAt(first, "a class has ", Counted(header.robots, "gap"),
                          ", with -1 between two robots on one node");
  }
  Scope scope = parser.scope();
  scope.names.resize(shape.pattern.size());
  return scope;
}

}  // namespace ringsynth::rules
