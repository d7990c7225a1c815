// A rule file as a tree. Its expressions are linear integer arithmetic.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/ring/algorithm.h"
#include "common/ring/ring.h"
#include "server/rules/source.h"

namespace ringsynth::rules {

struct Expr {
  enum class Kind {
    // Numbers without operands.
    kNumber,  // `value`, never negative.
    kGap,     // The gap of the view at index `value`.
    kNodes,
    kRobots,
    // Numbers. A constant is an expression with no gap and no n in it.
    kNegate,
    kAdd,
    kSubtract,
    kMultiply,  // One operand is constant.
    kModulo,    // By a positive constant; never negative, as in SMT-LIB.
    // Conditions on two numbers.
    kLess,
    kAtMost,
    kGreater,
    kAtLeast,
    kEqual,
    kUnequal,
    // Conditions on conditions. `and` and `or` take two or more.
    kNot,
    kAnd,
    kOr,
  };

  static Expr Of(Kind kind, Expr operand);
  static Expr Of(Kind kind, Expr left, Expr right);

  bool is_condition() const { return kind >= Kind::kLess; }
  bool is_comparison() const { return is_condition() && kind < Kind::kNot; }
  bool is_constant() const;

  bool operator==(const Expr& other) const;

  Kind kind = Kind::kNumber;
  int64_t value = 0;
  std::vector<Expr> operands;
};

// A condition is 1 or 0.
int64_t Evaluate(const Expr& expr, Ring ring, absl::Span<const int> view);

// No value met in evaluating `expr` on this ring is further from zero.
double Magnitude(const Expr& expr, Ring ring);

// What a pattern says about one gap. With neither field it is `_`. Only the
// first use of a name is a `name`; later ones equal that gap.
struct PatternItem {
  friend bool operator==(const PatternItem&, const PatternItem&) = default;

  std::string name;
  std::optional<Expr> equals;
};

struct Rule {
  // Whether it applies to the view in this one reading.
  bool Matches(Ring ring, absl::Span<const int> view) const;

  std::string label;  // Users' text; may be empty.
  std::vector<PatternItem> pattern;
  std::optional<Expr> guard;
  Move move = Move::kStay;

  // Where it stands in the RuleSet's source, if that has one.
  int line = 0;
  size_t offset = 0;
};

// The classes whose k gaps match `shape` in some rotation or mirror.
struct ClassPattern {
  Rule shape;              // Its label and move mean nothing.
  std::vector<Expr> rank;  // Of a `rank` line; most significant first.
};

struct RuleSet {
  // The directives: for whom the rules are, and why they gather.
  struct Header {
    int robots = 0;
    std::optional<Expr> nodes;  // A condition on n.
    std::vector<ClassPattern> starts;
    std::vector<ClassPattern> non_starts;
    std::vector<ClassPattern> ranks;
  };

  // A rule's label, or else where to find it.
  std::string Label(int rule) const;

  Header header;
  std::vector<Rule> rules;
  std::shared_ptr<const Source> source;  // Null unless it was parsed.
};

}  // namespace ringsynth::rules
