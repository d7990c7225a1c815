#include "server/rules/expression_parser.h"

#include <algorithm>
#include <utility>

#include "common/base/status.h"
#include "server/rules/printer.h"

namespace ringsynth::rules {
namespace {

using enum Expr::Kind;

class Descent {
 public:
  Descent(Tokens& tokens, const Scope& scope)
      : tokens_(tokens),
        widest_{scope.robots, kMaxNodes},
        names_(scope.names) {}

  absl::StatusOr<Expr> WholeNumber() { return Number(&Descent::Sum); }
  absl::StatusOr<Expr> WholeCondition() {
    return Condition(&Descent::Disjunction);
  }

 private:
  using Level = absl::StatusOr<Expr> (Descent::*)();

  std::optional<Expr::Kind> TakeSign(std::initializer_list<Expr::Kind> kinds) {
    for (const Expr::Kind kind : kinds) {
      if (tokens_.Take(Sign(kind))) return kind;
    }
    return std::nullopt;
  }

  absl::Status CheckNumber(const Expr& expr, size_t start) const {
    if (!expr.is_condition()) return absl::OkStatus();
    return tokens_.ErrorAt(start, "expected a number, found a condition");
  }

  absl::Status CheckCondition(const Expr& expr, size_t start) const {
    if (expr.is_condition()) return absl::OkStatus();
    // As in "n mod 2 = 1", where the number seems to end early.
    if (!SignMeantBy(tokens_.Peek().text).empty())
      return tokens_.Expected("a comparison");
    return tokens_.ErrorAt(start, "expected a condition such as ",
                           names_.empty() ? "n >= 4" : "a < b",
                           ", found a number");
  }

  absl::StatusOr<Expr> Number(Level level) {
    const size_t start = tokens_.next();
    ASSIGN_OR_RETURN(Expr expr, (this->*level)());
    RETURN_IF_ERROR(CheckNumber(expr, start));
    return expr;
  }

  absl::StatusOr<Expr> Condition(Level level) {
    const size_t start = tokens_.next();
    ASSIGN_OR_RETURN(Expr expr, (this->*level)());
    RETURN_IF_ERROR(CheckCondition(expr, start));
    return expr;
  }

  // Every recursion passes through here, which bounds the stack.
  absl::StatusOr<Expr> Nested(Level level) {
    if (depth_ == kMaxNesting) {
      return tokens_.ErrorAt(tokens_.next() - 1,
                             "this is nested deeper than the limit of ",
                             kMaxNesting);
    }
    ++depth_;
    absl::StatusOr<Expr> expr = (this->*level)();
    --depth_;
    return expr;
  }

  absl::StatusOr<Expr> Junction(Expr::Kind kind, Level level) {
    const size_t start = tokens_.next();
    ASSIGN_OR_RETURN(Expr part, (this->*level)());
    if (tokens_.Peek().text != Sign(kind)) return part;
    RETURN_IF_ERROR(CheckCondition(part, start));
    Expr whole{kind};
    while (true) {
      if (part.kind == kind) {
        std::ranges::move(part.operands, std::back_inserter(whole.operands));
      } else {
        whole.operands.push_back(std::move(part));
      }
      if (!tokens_.Take(Sign(kind))) return whole;
      ASSIGN_OR_RETURN(part, Condition(level));
    }
  }

  absl::StatusOr<Expr> Disjunction() {
    return Junction(kOr, &Descent::Conjunction);
  }

  absl::StatusOr<Expr> Conjunction() {
    return Junction(kAnd, &Descent::Negation);
  }

  absl::StatusOr<Expr> Negation() {
    if (!tokens_.Take("not")) return Chain();
    const size_t start = tokens_.next();
    ASSIGN_OR_RETURN(Expr operand, Nested(&Descent::Negation));
    RETURN_IF_ERROR(CheckCondition(operand, start));
    return Expr::Of(kNot, std::move(operand));
  }

  // a < b <= c means a < b and b <= c.
  absl::StatusOr<Expr> Chain() {
    const size_t start = tokens_.next();
    ASSIGN_OR_RETURN(Expr left, Sum());
    Expr chain{kAnd};
    while (const auto kind = TakeSign(
               {kLess, kAtMost, kGreater, kAtLeast, kEqual, kUnequal})) {
      RETURN_IF_ERROR(CheckNumber(left, start));
      ASSIGN_OR_RETURN(Expr right, Number(&Descent::Sum));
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
      return tokens_.ErrorAt(sign,
                             "on a large ring this passes the limit of 10^18");
    }
    if (expr.kind == kMultiply && !left.is_constant() && !right.is_constant()) {
      return tokens_.ErrorAt(sign, "one side of * must be a constant");
    }
    if (expr.kind == kModulo &&
        (!right.is_constant() || Evaluate(right, widest_, {}) <= 0)) {
      return tokens_.ErrorAt(sign,
                             "the right side of % must be a positive constant");
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Expr> Arithmetic(std::initializer_list<Expr::Kind> kinds,
                                  Level level) {
    const size_t start = tokens_.next();
    ASSIGN_OR_RETURN(Expr left, (this->*level)());
    while (const auto kind = TakeSign(kinds)) {
      const size_t sign = tokens_.next() - 1;
      RETURN_IF_ERROR(CheckNumber(left, start));
      ASSIGN_OR_RETURN(Expr right, Number(level));
      left = Expr::Of(*kind, std::move(left), std::move(right));
      RETURN_IF_ERROR(CheckArithmetic(left, sign));
    }
    return left;
  }

  absl::StatusOr<Expr> Sum() {
    return Arithmetic({kAdd, kSubtract}, &Descent::Product);
  }

  absl::StatusOr<Expr> Product() {
    return Arithmetic({kMultiply, kModulo}, &Descent::Factor);
  }

  absl::StatusOr<Expr> Factor() {
    if (tokens_.Take("-")) {
      const size_t start = tokens_.next();
      ASSIGN_OR_RETURN(Expr operand, Nested(&Descent::Factor));
      RETURN_IF_ERROR(CheckNumber(operand, start));
      return Expr::Of(kNegate, std::move(operand));
    }
    if (tokens_.Take("(")) {
      ASSIGN_OR_RETURN(Expr inner, Nested(&Descent::Disjunction));
      if (!tokens_.Take(")")) return tokens_.Expected("\")\"");
      return inner;
    }
    if (tokens_.Take("n")) return Expr{kNodes};
    if (tokens_.Peek().text == "k" && widest_.robots == 0) {
      return tokens_.ErrorAt(
          tokens_.next(),
          "k is not fixed; put a line such as \"robots 3\" above");
    }
    if (tokens_.Take("k")) return Expr{kRobots};
    if (tokens_.Peek().kind == Token::Kind::kNumber) {
      const auto value = ParseInteger(tokens_.Peek().text, 0, kMaxNodes);
      if (!value.ok())
        return tokens_.ErrorAt(tokens_.next(), value.status().message());
      tokens_.Take();
      return Expr{kNumber, *value};
    }
    if (!IsName(tokens_.Peek()))
      return tokens_.Expected("a number, a name or \"(\"");
    const size_t index =
        std::ranges::find(names_, tokens_.Peek().text) - names_.begin();
    if (index == names_.size()) {
      const bool sizes = names_ == std::vector<std::string>{"rows", "columns"};
      return tokens_.ErrorAt(tokens_.next(),
                             sizes ? "the sizes are rows, columns and n, not "
                                   : "no gap of the pattern is named ",
                             Quoted(tokens_.Peek().typed));
    }
    tokens_.Take();
    return Expr{kGap, static_cast<int64_t>(index)};
  }

  Tokens& tokens_;
  const Ring widest_;
  const std::vector<std::string>& names_;
  int depth_ = 0;
};

}  // namespace

bool IsName(const Token& token) {
  constexpr absl::string_view kReserved[] = {"_",  "n",   "k",  "if",
                                             "or", "and", "not"};
  return token.kind == Token::Kind::kWord &&
         std::ranges::count(kReserved, token.text) == 0;
}

absl::StatusOr<Expr> ReadNumber(Tokens& tokens, const Scope& scope) {
  return Descent(tokens, scope).WholeNumber();
}

absl::StatusOr<Expr> ReadCondition(Tokens& tokens, const Scope& scope) {
  return Descent(tokens, scope).WholeCondition();
}

}  // namespace ringsynth::rules
