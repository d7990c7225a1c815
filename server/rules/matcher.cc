#include "server/rules/matcher.h"

#include <bit>

#include "absl/container/flat_hash_map.h"

namespace ringsynth::rules {

// An observation in the terms of the patterns.
class Matcher::Reading {
 public:
  Reading(const Matcher& matcher, Ring ring, const Observation& seen)
      : ring_(ring), seen_(seen), visibility_(matcher.visibility_) {
    if (visibility_ > 0) return;
    view_ = seen.Gaps();
    if (!matcher.uses_nodes_) return;
    for (const Sighting& sighting : seen.sightings) {
      if (occupied_.empty() || occupied_.back() != sighting.offset)
        occupied_.push_back(sighting.offset);
    }
    for (size_t i = 0; i < occupied_.size(); ++i) {
      const int next = i + 1 < occupied_.size() ? occupied_[i + 1] : ring.nodes;
      node_gaps_.push_back(next - occupied_[i] - 1);
    }
  }

  bool Passes(const Test& test) const {
    const ViewGaps& gaps = test.by_nodes ? node_gaps_ : view_;
    switch (test.kind) {
      case Test::Kind::kLength:
        return gaps.size() == test.index;
      case Test::Kind::kCondition:
        return Evaluate(test.condition, ring_, gaps) != 0;
      case Test::Kind::kNode:
        break;
    }
    const int offset =
        visibility_ > 0 ? test.index - visibility_ : occupied_[test.index];
    Crowd crowd{};
    for (const Sighting& sighting : seen_.sightings) {
      if (sighting.offset == offset) crowd[sighting.colour] = sighting.robots;
    }
    return test.node.Matches(
        crowd, offset == 0 ? std::optional(seen_.light) : std::nullopt);
  }

 private:
  const Ring ring_;
  const Observation& seen_;
  const int visibility_;
  ViewGaps view_;
  ViewGaps occupied_;
  ViewGaps node_gaps_;
};

// The length comes first, since the others take it for granted.
std::vector<Matcher::Test> Matcher::TestsOf(const Rule& rule) {
  const bool by_nodes = !rule.nodes.empty();
  std::vector<Test> tests;
  const auto require = [&](Expr condition) {
    tests.push_back(
        {Test::Kind::kCondition, by_nodes, 0, std::move(condition)});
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
  const Reading reading(*this, ring, seen);
  absl::InlinedVector<uint64_t, 16> left(words_, ~uint64_t{0});
  absl::InlinedVector<uint64_t, 16> passed((tests_.size() + 63) / 64);
  const auto fails = [&](uint32_t test) {
    const uint64_t bit = uint64_t{1} << test % 64;
    if ((passed[test / 64] & bit) != 0) return false;
    if (!reading.Passes(tests_[test])) return true;
    passed[test / 64] |= bit;
    return false;
  };
  for (size_t word = 0; word < words_; ++word) {
    while (left[word] != 0) {
      const int rule =
          static_cast<int>(word * 64) + std::countr_zero(left[word]);
      if (rule >= end) return std::nullopt;
      const auto failed = std::ranges::find_if(rules_[rule], fails);
      if (failed == rules_[rule].end()) return rule;
      for (size_t i = word; i < words_; ++i)
        left[i] &= ~users_[*failed * words_ + i];
    }
  }
  return std::nullopt;
}

}  // namespace ringsynth::rules
