// Finds the first rule that matches, without trying each in turn.
//
// A rule is a list of tests, and rules share most of theirs. A test that fails
// strikes out every rule that has it, and a costly one that passes is noted.
#pragma once

#include <optional>
#include <vector>

#include "server/rules/syntax.h"

namespace ringsynth::rules {

// It serves every ring, and any number of threads.
class Matcher {
 public:
  explicit Matcher(const RuleSet& set);

  // Among the rules before `end`, for the observation in this one reading.
  std::optional<int> First(Ring ring, const Observation& seen, int end) const;

 private:
  class Reading;

  // A number, or a gap plus a number.
  struct Term {
    static std::optional<Term> Of(const Expr& expr);

    friend bool operator==(const Term&, const Term&) = default;

    int gap = -1;
    int64_t plus = 0;
  };

  struct Test {
    // Most conditions compare two terms, which needs no walk through a tree.
    enum class Kind { kLength, kComparison, kCondition, kNode };

    friend bool operator==(const Test&, const Test&) = default;

    template <typename Hash>
    friend Hash AbslHashValue(Hash hash, const Test& test) {
      for (const NodePattern::Option& option : test.node.options) {
        hash = Hash::combine(std::move(hash), option.lights, option.count);
      }
      return Hash::combine(std::move(hash), test.kind, test.index,
                           test.condition);
    }

    Kind kind;
    bool by_nodes;  // Its gaps run from node to node.
    int index = 0;  // The length, or which node.
    Expr condition;
    NodePattern node;
    Term left;
    Term right;
    int outcomes = 0;  // A bit each for less, equal and greater.
  };

  static Test TestOf(Expr condition, bool by_nodes);
  static std::vector<Test> TestsOf(const Rule& rule);

  int visibility_;
  std::vector<Offset> offsets_;  // Of the nodes of a short-sighted pattern.
  bool uses_nodes_ = false;
  size_t words_;  // In a set of rules.
  std::vector<Test> tests_;
  std::vector<uint64_t> users_;  // For each test, the rules that have it.
  std::vector<std::vector<uint32_t>> rules_;
};

}  // namespace ringsynth::rules
