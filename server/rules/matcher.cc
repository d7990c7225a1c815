#include "server/rules/matcher.h"

#include <bit>
#include <bitset>

#include "absl/container/flat_hash_map.h"

namespace ringsynth::rules {

// An observation in the terms of the patterns.
class Matcher::Reading {
 public:
  Reading(const Matcher& matcher, Ring ring, const Observation& seen)
      : ring_(ring),
        seen_(seen),
        visibility_(matcher.visibility_),
        offsets_(matcher.offsets_),
        view_(visibility_ > 0 ? ViewGaps() : seen.Gaps()) {
    if (visibility_ > 0 || !matcher.uses_nodes_) return;
    for (const Sighting& sighting : seen.sightings) {
      if (occupied_.empty() || occupied_.back() != sighting.offset)
        occupied_.push_back(sighting.offset);
    }
    for (size_t i = 0; i < occupied_.size(); ++i) {
      const int next = i + 1 < occupied_.size() ? occupied_[i + 1] : ring.nodes;
      node_gaps_.push_back(next - occupied_[i] - 1);
    }
  }

  bool Passes(const Test& test, uint32_t number) {
    const ViewGaps& gaps = test.by_nodes ? node_gaps_ : view_;
    if (test.kind == Test::Kind::kLength) return gaps.size() == test.index;
    if (test.kind == Test::Kind::kComparison) {
      const auto value = [&](const Term& term) {
        return term.plus + (term.gap < 0 ? 0 : gaps[term.gap]);
      };
      const int64_t left = value(test.left);
      const int64_t right = value(test.right);
      return (test.outcomes >> ((left >= right) + (left > right)) & 1) != 0;
    }
    const bool noted = number < passed_.size();
    if (noted && passed_[number]) return true;
    const bool passes = test.kind == Test::Kind::kNode
                            ? NodeMatches(test)
                            : Evaluate(test.condition, ring_, gaps) != 0;
    if (noted) passed_[number] = passes;
    return passes;
  }

 private:
  bool NodeMatches(const Test& test) const {
    const int offset =
        visibility_ > 0 ? offsets_[test.index].Packed() : occupied_[test.index];
    Crowd crowd{};
    for (const Sighting& sighting : seen_.sightings) {
      if (sighting.offset == offset) crowd[sighting.colour] = sighting.robots;
    }
    return test.node.Matches(
        crowd, offset == 0 ? std::optional(seen_.light) : std::nullopt);
  }

  const Ring ring_;
  const Observation& seen_;
  const int visibility_;
  const std::vector<Offset>& offsets_;
  ViewGaps view_;
  ViewGaps occupied_;
  ViewGaps node_gaps_;
  std::bitset<256> passed_;
};

std::optional<Matcher::Term> Matcher::Term::Of(const Expr& expr) {
  using enum Expr::Kind;
  const std::vector<Expr>& x = expr.operands;
  if (expr.kind == kNumber) return Term{-1, expr.value};
  if (expr.kind == kGap) return Term{static_cast<int>(expr.value), 0};
  if (expr.kind == kNegate && x[0].kind == kNumber)
    return Term{-1, -x[0].value};
  if ((expr.kind == kAdd || expr.kind == kSubtract) && x[0].kind == kGap &&
      x[1].kind == kNumber) {
    return Term{static_cast<int>(x[0].value),
                expr.kind == kAdd ? x[1].value : -x[1].value};
  }
  return std::nullopt;
}

Matcher::Test Matcher::TestOf(Expr condition, bool by_nodes) {
  // In the order of Expr::Kind, from kLess on.
  static constexpr int kOutcomes[] = {0b001, 0b011, 0b100, 0b110, 0b010, 0b101};
  Test test{Test::Kind::kCondition, by_nodes, 0, std::move(condition)};
  const Expr& expr = test.condition;
  if (!expr.is_comparison()) return test;
  const std::optional<Term> left = Term::Of(expr.operands[0]);
  const std::optional<Term> right = Term::Of(expr.operands[1]);
  if (!left || !right) return test;
  test.kind = Test::Kind::kComparison;
  test.left = *left;
  test.right = *right;
  test.outcomes = kOutcomes[static_cast<int>(expr.kind) -
                            static_cast<int>(Expr::Kind::kLess)];
  return test;
}

// The length comes first, since the others take it for granted.
std::vector<Matcher::Test> Matcher::TestsOf(const Rule& rule) {
  const bool by_nodes = !rule.nodes.empty();
  std::vector<Test> tests;
  const auto require = [&](Expr condition) {
    tests.push_back(TestOf(std::move(condition), by_nodes));
  };
  const int length = static_cast<int>(rule.pattern.size());
  if (length > 0) tests.push_back({Test::Kind::kLength, by_nodes, length});
  for (int i = 0; i < rule.nodes.size(); ++i) {
    if (!rule.nodes[i].options.empty())
      tests.push_back({Test::Kind::kNode, by_nodes, i, {}, rule.nodes[i]});
  }
  for (int i = 0; i < length; ++i) {
    if (const std::optional<Expr>& equals = rule.pattern[i].equals) {
      require(Expr::Of(Expr::Kind::kEqual, {Expr::Kind::kGap, i}, *equals));
    }
  }
  if (rule.guard && rule.guard->kind == Expr::Kind::kAnd) {
    std::ranges::for_each(rule.guard->operands, require);
  } else if (rule.guard) {
    require(*rule.guard);
  }
  return tests;
}

Matcher::Matcher(const RuleSet& set)
    : visibility_(set.header.model.sensor.visibility),
      offsets_(set.header.patch().Offsets()),
      words_((set.rules.size() + 63) / 64) {
  absl::flat_hash_map<Test, uint32_t> numbers;
  for (const Rule& rule : set.rules) {
    const size_t index = rules_.size();
    std::vector<uint32_t>& own = rules_.emplace_back();
    uses_nodes_ |= !rule.nodes.empty();
    for (Test& test : TestsOf(rule)) {
      const auto [entry, is_new] = numbers.try_emplace(test, tests_.size());
      if (is_new) tests_.push_back(std::move(test));
      users_.resize(tests_.size() * words_);
      users_[entry->second * words_ + index / 64] |= uint64_t{1} << index % 64;
      own.push_back(entry->second);
    }
  }
}

std::optional<int> Matcher::First(Ring ring, const Observation& seen,
                                  int end) const {
  Reading reading(*this, ring, seen);
  absl::InlinedVector<uint32_t, 64> failed;  // For the words still to come.
  for (size_t word = 0; word < words_; ++word) {
    uint64_t left = ~uint64_t{0};
    for (const uint32_t test : failed) left &= ~users_[test * words_ + word];
    while (left != 0) {
      const int rule = static_cast<int>(word * 64) + std::countr_zero(left);
      if (rule >= end) return std::nullopt;
      const std::vector<uint32_t>& own = rules_[rule];
      auto test = own.begin();
      while (test != own.end() && reading.Passes(tests_[*test], *test)) ++test;
      if (test == own.end()) return rule;
      left &= ~users_[*test * words_ + word];
      if (word + 1 < words_) failed.push_back(*test);
    }
  }
  return std::nullopt;
}

}  // namespace ringsynth::rules
