#include "server/rules/parser.h"

#include <algorithm>
#include <utility>

#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/ring/names.h"
#include "server/rules/lexer.h"
#include "server/rules/printer.h"

namespace ringsynth::rules {
namespace {

using enum Expr::Kind;

bool IsName(const Token& token) {
  constexpr absl::string_view kReserved[] = {"_",  "n",   "k",  "if",
                                             "or", "and", "not"};
  return token.kind == Token::Kind::kWord &&
         std::ranges::count(kReserved, token.text) == 0;
}

// Recursive descent over the tokens of one line.
class LineParser {
 public:
  LineParser(const Source& source, std::vector<Token> tokens, int robots)
      : source_(source),
        tokens_(std::move(tokens)),
        widest_{robots, kMaxNodes} {}

  bool AtDirective() const { return Peek().kind == Token::Kind::kWord; }

  absl::Status ReadDirective(RuleSet::Header& header) {
    if (header.robots != 0) {
      if (Take("nodes")) return ReadNodes(header.nodes);
      if (Take("rank")) return ReadClasses(header.ranks, /*ranked=*/true);
      if (Take("start")) {
        return ReadClasses(Take("not") ? header.non_starts : header.starts);
      }
    }
    if (!Take("robots")) {
      return Expected(header.robots == 0
                          ? "\"robots K\" first"
                          : "nodes, start, rank, or a rule such as "
                            "\"label: (a, b, c) -> forward\"");
    }
    if (header.robots != 0) return ErrorAt(0, "\"robots\" is given twice");
    const absl::StatusOr<int64_t> robots =
        ParseInteger(Peek().text, 1, kMaxAlgorithmRobots);
    if (!robots.ok()) {
      return Expected(
          absl::StrCat("a number of robots from 1 to ", kMaxAlgorithmRobots));
    }
    ++next_;
    header.robots = static_cast<int>(*robots);
    return ExpectEnd();
  }

  absl::Status ReadRule(Rule& rule) {
    RETURN_IF_ERROR(ReadShape(rule));
    if (!Take("->"))
      return Expected(rule.guard ? "\"->\"" : "\"if\" or \"->\"");
    const absl::StatusOr<Move> move = ParseMove(Peek().text);
    if (!move.ok()) return Expected("stay, forward, backward or either");
    ++next_;
    rule.move = *move;
    return ExpectEnd();
  }

 private:
  using Level = absl::StatusOr<Expr> (LineParser::*)();

  absl::Status ReadShape(Rule& rule) {
    if (!Take("(")) return Expected("a pattern such as (a, b, c)");
    if (widest_.robots == 0) {
      return ErrorAt(0, "put a line such as \"robots 3\" above the first rule");
    }
    FindNames();
    do {
      if (rule.pattern.size() == widest_.robots) {
        return ErrorAt(next_, "a view of ", Counted(widest_.robots, "robot"),
                       " has at most ", Counted(widest_.robots, "gap"));
      }
      ASSIGN_OR_RETURN(PatternItem item, Item(rule.pattern.size()));
      rule.pattern.push_back(std::move(item));
    } while (Take(","));
    if (!Take(")")) return Expected("\",\" or \")\"");
    if (Take("if")) {
      ASSIGN_OR_RETURN(rule.guard, Condition(&LineParser::Disjunction));
    }
    return absl::OkStatus();
  }

  absl::Status ReadNodes(std::optional<Expr>& nodes) {
    if (nodes) return ErrorAt(0, "\"nodes\" is given twice");
    ASSIGN_OR_RETURN(nodes, Disjunction());
    if (nodes->is_condition()) return ExpectEnd();
    return ErrorAt(1, "expected a condition such as n >= 4, found a number");
  }

  absl::Status ReadClasses(std::vector<ClassPattern>& list,
                           bool ranked = false) {
    if (list.size() == kMaxClassPatterns) {
      return ErrorAt(0, "the file has more than the limit of ",
                     kMaxClassPatterns, " such lines");
    }
    auto& [shape, rank] = list.emplace_back();
    const size_t first = next_;
    RETURN_IF_ERROR(ReadShape(shape));
    if (shape.pattern.size() != widest_.robots) {
      return ErrorAt(first, "a class has ", Counted(widest_.robots, "gap"),
                     ", with -1 between two robots on one node");
    }
    if (!ranked) return ExpectEnd();
    if (!Take("->")) return Expected("\"->\" and the rank");
    do {
      if (rank.size() == kMaxRankParts) {
        return ErrorAt(next_, "a rank has at most ", kMaxRankParts, " parts");
      }
      ASSIGN_OR_RETURN(rank.emplace_back(), Number(&LineParser::Sum));
    } while (Take(","));
    return ExpectEnd();
  }

  const Token& Peek() const { return tokens_[next_]; }

  bool Take(absl::string_view text) {
    if (Peek().text != text) return false;
    ++next_;
    return true;
  }

  std::optional<Expr::Kind> TakeSign(std::initializer_list<Expr::Kind> kinds) {
    for (const Expr::Kind kind : kinds) {
      if (Take(Sign(kind))) return kind;
    }
    return std::nullopt;
  }

  template <typename... Pieces>
  absl::Status ErrorAt(size_t token, const Pieces&... message) const {
    return source_.ErrorAt(source_.OffsetOf(tokens_[token].typed), message...);
  }

  absl::Status Expected(absl::string_view what) const {
    return ErrorAt(next_, "expected ", what, ", found ",
                   Peek().kind == Token::Kind::kEnd ? "the end of the line"
                                                    : Quoted(Peek().typed));
  }

  absl::Status ExpectEnd() const {
    if (Peek().kind == Token::Kind::kEnd) return absl::OkStatus();
    return Expected("the end of the line");
  }

  // It starts an item, and no arithmetic follows.
  bool IsWholeItem(size_t token) const {
    if (tokens_[token].kind == Token::Kind::kEnd) return false;
    const std::string& before = tokens_[token - 1].text;
    const std::string& after = tokens_[token + 1].text;
    return (before == "(" || before == ",") && after != "+" && after != "-" &&
           after != "*" && after != "%";
  }

  // An item may use a name that a later item binds, so look ahead for them.
  void FindNames() {
    names_.emplace_back();
    int depth = 0;
    for (size_t i = next_; i < tokens_.size() && depth >= 0; ++i) {
      const Token& token = tokens_[i];
      depth += (token.text == "(") - (token.text == ")");
      if (depth != 0) continue;
      if (token.text == ",") names_.emplace_back();
      if (IsName(token) && IsWholeItem(i)) names_.back() = token.text;
    }
  }

  absl::StatusOr<PatternItem> Item(size_t index) {
    if (IsWholeItem(next_) && Take("_")) return PatternItem{};
    const std::string& name = names_[index];
    if (!name.empty() && IndexOf(name) == index && Take(name)) {
      return PatternItem{.name = name};
    }
    ASSIGN_OR_RETURN(Expr equals, Number(&LineParser::Sum));
    return PatternItem{.equals = std::move(equals)};
  }

  size_t IndexOf(const std::string& name) const {
    return std::ranges::find(names_, name) - names_.begin();
  }

  absl::Status CheckNumber(const Expr& expr, size_t start) const {
    if (!expr.is_condition()) return absl::OkStatus();
    return ErrorAt(start, "expected a number, found a condition");
  }

  absl::Status CheckCondition(const Expr& expr, size_t start) const {
    if (expr.is_condition()) return absl::OkStatus();
    return ErrorAt(start, "expected a condition such as a < b, found a number");
  }

  absl::StatusOr<Expr> Number(Level level) {
    const size_t start = next_;
    ASSIGN_OR_RETURN(Expr expr, (this->*level)());
    RETURN_IF_ERROR(CheckNumber(expr, start));
    return expr;
  }

  absl::StatusOr<Expr> Condition(Level level) {
    const size_t start = next_;
    ASSIGN_OR_RETURN(Expr expr, (this->*level)());
    RETURN_IF_ERROR(CheckCondition(expr, start));
    return expr;
  }

  // Every recursion passes through here, which bounds the stack.
  absl::StatusOr<Expr> Nested(Level level) {
    if (depth_ == kMaxNesting) {
      return ErrorAt(next_ - 1, "this is nested deeper than the limit of ",
                     kMaxNesting);
    }
    ++depth_;
    absl::StatusOr<Expr> expr = (this->*level)();
    --depth_;
    return expr;
  }

  absl::StatusOr<Expr> Junction(Expr::Kind kind, Level level) {
    const size_t start = next_;
    ASSIGN_OR_RETURN(Expr part, (this->*level)());
    if (Peek().text != Sign(kind)) return part;
    RETURN_IF_ERROR(CheckCondition(part, start));
    Expr whole{kind};
    while (true) {
      if (part.kind == kind) {
        std::ranges::move(part.operands, std::back_inserter(whole.operands));
      } else {
        whole.operands.push_back(std::move(part));
      }
      if (!Take(Sign(kind))) return whole;
      ASSIGN_OR_RETURN(part, Condition(level));
    }
  }

  absl::StatusOr<Expr> Disjunction() {
    return Junction(kOr, &LineParser::Conjunction);
  }

  absl::StatusOr<Expr> Conjunction() {
    return Junction(kAnd, &LineParser::Negation);
  }

  absl::StatusOr<Expr> Negation() {
    if (!Take("not")) return Chain();
    const size_t start = next_;
    ASSIGN_OR_RETURN(Expr operand, Nested(&LineParser::Negation));
    RETURN_IF_ERROR(CheckCondition(operand, start));
    return Expr::Of(kNot, std::move(operand));
  }

  // a < b <= c means a < b and b <= c.
  absl::StatusOr<Expr> Chain() {
    const size_t start = next_;
    ASSIGN_OR_RETURN(Expr left, Sum());
    Expr chain{kAnd};
    while (const auto kind = TakeSign(
               {kLess, kAtMost, kGreater, kAtLeast, kEqual, kUnequal})) {
      RETURN_IF_ERROR(CheckNumber(left, start));
      ASSIGN_OR_RETURN(Expr right, Number(&LineParser::Sum));
      chain.operands.push_back(Expr::Of(*kind, std::move(left), right));
      left = std::move(right);
    }
    if (chain.operands.empty()) return left;
    if (chain.operands.size() == 1) return std::move(chain.operands[0]);
    return chain;
  }

  absl::Status CheckArithmetic(const Expr& expr, size_t sign) const {
    const Expr& left = expr.operands[0];
    const Expr& right = expr.operands[1];
    if (Magnitude(expr, widest_) > 1e18) {
      return ErrorAt(sign, "on a large ring this passes the limit of 10^18");
    }
    if (expr.kind == kMultiply && !left.is_constant() && !right.is_constant()) {
      return ErrorAt(sign, "one side of * must be a constant");
    }
    if (expr.kind == kModulo &&
        (!right.is_constant() || Evaluate(right, widest_, {}) <= 0)) {
      return ErrorAt(sign, "the right side of % must be a positive constant");
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Expr> Arithmetic(std::initializer_list<Expr::Kind> kinds,
                                  Level level) {
    const size_t start = next_;
    ASSIGN_OR_RETURN(Expr left, (this->*level)());
    while (const auto kind = TakeSign(kinds)) {
      const size_t sign = next_ - 1;
      RETURN_IF_ERROR(CheckNumber(left, start));
      ASSIGN_OR_RETURN(Expr right, Number(level));
      left = Expr::Of(*kind, std::move(left), std::move(right));
      RETURN_IF_ERROR(CheckArithmetic(left, sign));
    }
    return left;
  }

  absl::StatusOr<Expr> Sum() {
    return Arithmetic({kAdd, kSubtract}, &LineParser::Product);
  }

  absl::StatusOr<Expr> Product() {
    return Arithmetic({kMultiply, kModulo}, &LineParser::Factor);
  }

  absl::StatusOr<Expr> Factor() {
    if (Take("-")) {
      const size_t start = next_;
      ASSIGN_OR_RETURN(Expr operand, Nested(&LineParser::Factor));
      RETURN_IF_ERROR(CheckNumber(operand, start));
      return Expr::Of(kNegate, std::move(operand));
    }
    if (Take("(")) {
      ASSIGN_OR_RETURN(Expr inner, Nested(&LineParser::Disjunction));
      if (!Take(")")) return Expected("\")\"");
      return inner;
    }
    if (Take("n")) return Expr{kNodes};
    if (Take("k")) return Expr{kRobots};
    if (Peek().kind == Token::Kind::kNumber) {
      const auto value = ParseInteger(Peek().text, 0, kMaxNodes);
      if (!value.ok()) return ErrorAt(next_, value.status().message());
      ++next_;
      return Expr{kNumber, *value};
    }
    if (!IsName(Peek())) return Expected("a number, a name or \"(\"");
    const size_t index = IndexOf(Peek().text);
    if (index == names_.size()) {
      return ErrorAt(next_, "no gap of the pattern is named ",
                     Quoted(Peek().typed));
    }
    ++next_;
    return Expr{kGap, static_cast<int64_t>(index)};
  }

  const Source& source_;
  const std::vector<Token> tokens_;
  const Ring widest_;
  size_t next_ = 0;
  int depth_ = 0;
  std::vector<std::string> names_;  // One for each item; empty if it has none.
};

// Takes "label:" off the front of a line. A colon has no other use, so a label
// can be any text.
absl::StatusOr<std::string> TakeLabel(const Source& source,
                                      absl::string_view& line) {
  const size_t colon = line.find(':');
  if (colon == absl::string_view::npos) return "";
  const absl::string_view label = Trimmed(line.substr(0, colon));
  if (label.empty() || CountCharacters(label) > kMaxWordLength ||
      Printable(label) != label) {
    return source.ErrorAt(source.OffsetOf(line), "a label has 1 to ",
                          kMaxWordLength, " printable characters");
  }
  line.remove_prefix(colon + 1);
  return std::string(label);
}

absl::Status ReadRuleLine(absl::string_view line, int number, RuleSet& set) {
  const Source& source = *set.source;
  line = Trimmed(line.substr(0, line.find('#')));
  if (line.empty()) return absl::OkStatus();
  Rule rule{.line = number, .offset = source.OffsetOf(line)};
  ASSIGN_OR_RETURN(rule.label, TakeLabel(source, line));
  ASSIGN_OR_RETURN(std::vector<Token> tokens, Tokenize(source, line));
  LineParser parser(source, std::move(tokens), set.header.robots);
  if (rule.label.empty() && parser.AtDirective()) {
    return parser.ReadDirective(set.header);
  }
  if (set.rules.size() == kMaxRules) {
    return source.ErrorAt(rule.offset, "the file has more than the limit of ",
                          Counted(kMaxRules, "rule"));
  }
  RETURN_IF_ERROR(parser.ReadRule(rule));
  set.rules.push_back(std::move(rule));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<RuleSet> ParseRules(Source source) {
  if (source.text().size() > kMaxRuleFileBytes) {
    return BadInput(source.name(), " is larger than the limit of ",
                    FormatBytes(kMaxRuleFileBytes), " for a rule file");
  }
  RuleSet set{.source = std::make_shared<const Source>(std::move(source))};
  RETURN_IF_ERROR(
      set.source->ForEachLine([&](absl::string_view line, int number) {
        return ReadRuleLine(line, number, set);
      }));
  if (set.header.robots == 0) {
    return set.source->ErrorAt(
        0,
        "the file is empty; a rule file starts with a line such as "
        "\"robots 3\"");
  }
  return set;
}

}  // namespace ringsynth::rules
