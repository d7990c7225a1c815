// A rule file as a tree. Its expressions are linear integer arithmetic.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/model/algorithm.h"
#include "common/model/ring.h"
#include "common/model/start_set.h"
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

  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const Expr& expr) {
    hash = Hash::combine(std::move(hash), expr.kind, expr.value);
    for (const Expr& operand : expr.operands)
      hash = AbslHashValue(std::move(hash), operand);
    return hash;
  }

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

// The robots of each colour that are counted on one node, and last 1 for a
// wall.
using Crowd = std::array<int, Sighting::kWall + 1>;

// What a pattern says about one node: one of its options holds. With none, it
// is `_`.
struct NodePattern {
  struct Option {
    friend auto operator<=>(const Option&, const Option&) = default;

    // A letter for each robot; on the robot's own node, the first is itself.
    std::vector<Colour> lights;
    int count = 0;  // If there are no letters: of any colours.
    bool or_more = false;
    bool negated = false;
    bool wall = false;  // In place of the first three.
  };

  // `own` is the robot's light, if this is its node.
  bool Matches(const Crowd& crowd, std::optional<Colour> own) const;

  friend auto operator<=>(const NodePattern&, const NodePattern&) = default;

  std::vector<Option> options;
};

// Its pattern has one of three forms:
//   gaps alone      the view, with -1 between two robots on one node;
//   gaps and nodes  each occupied node from the robot's own, and the gap after
//                   it;
//   nodes alone     all that a short-sighted robot sees, row by row.
struct Rule {
  // For gaps alone: whether it applies to them in this one reading.
  bool Matches(Ring ring, absl::Span<const int> view) const;

  std::string label;  // Users' text; may be empty.
  std::vector<PatternItem> pattern;
  std::optional<Expr> guard;
  Move move = Move::kStay;
  std::vector<NodePattern> nodes;
  std::optional<Colour> light;  // Empty to keep it.

  // Where it stands in the RuleSet's source, if that has one.
  int line = 0;
  size_t offset = 0;

  Patch patch;  // What `nodes` alone stand for.
};

// The classes whose k gaps match `shape` in some rotation or mirror.
struct ClassPattern {
  Rule shape;              // Its label and move mean nothing.
  std::vector<Expr> rank;  // Of a `rank` line; most significant first.
  // Of a `start` line: a light for the robot before each gap, or empty for all
  // the first colour. Without it, `start not` is about any lights.
  std::optional<std::vector<Colour>> lights;
};

// A `start` line for graphs that are no rings.
struct Formation {
  enum class Where { kOnNodes, kInACorner, kAnywhere };

  Where where = Where::kOnNodes;
  // With kOnNodes: their names, and the only graph that the line is for.
  std::vector<std::string> nodes;
  std::optional<Graph> graph;
  // Else where each robot is, from the top left of a picture that may be
  // turned.
  std::vector<Offset> places;
  std::vector<Colour> lights;  // One for each robot.
};

// The `graph` lines: a kind of any size, or just these graphs.
struct GraphClaim {
  friend bool operator==(const GraphClaim&, const GraphClaim&) = default;

  Graph::Kind kind = Graph::Kind::kRing;
  std::vector<Graph> listed;  // Ascending.
};

struct RuleSet {
  // The directives: for whom the rules are, and why they gather.
  struct Header {
    int robots = 0;             // 0 if short-sighted robots leave k open.
    std::optional<Expr> nodes;  // On n; as gaps 0 and 1, rows and columns.
    std::vector<ClassPattern> starts;
    std::vector<ClassPattern> non_starts;
    std::vector<ClassPattern> ranks;
    std::optional<StartSet::Kind> start_kind;  // Narrows the starts.
    Model model;                               // Without a graph.
    GraphClaim graphs;
    std::vector<Formation> formations;
    std::vector<Formation> non_formations;

    bool on_ring() const { return graphs.kind == Graph::Kind::kRing; }
    Patch patch() const {
      return {graphs.kind == Graph::Kind::kGrid ||
                  graphs.kind == Graph::Kind::kTorus,
              model.sensor.visibility};
    }
  };

  // A rule's label, or else where to find it.
  std::string Label(int rule) const;

  Header header;
  std::vector<Rule> rules;
  std::shared_ptr<const Source> source;  // Null unless it was parsed.
  // Where the file may not say what its author meant.
  std::vector<std::string> warnings;
};

}  // namespace ringsynth::rules
