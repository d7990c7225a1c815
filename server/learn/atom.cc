#include "server/learn/atom.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <span>

namespace ringsynth::learn {
namespace {

using rules::Expr;
using Weights = std::vector<int>;

int CountTerms(const Weights& weights) {
  return static_cast<int>(weights.size() - std::ranges::count(weights, 0));
}

Weights Negated(Weights weights) {
  for (int& weight : weights) weight = -weight;
  return weights;
}

// All sums and differences of 1 to `most_terms` gaps.
std::vector<Weights> SignedSums(int length, int most_terms) {
  std::vector<Weights> sums = {Weights(length)};
  for (int gap = 0; gap < length; ++gap) {
    for (size_t i = 0, known = sums.size(); i < known; ++i) {
      if (CountTerms(sums[i]) == most_terms) continue;
      for (const int sign : {1, -1}) {
        sums.push_back(sums[i]);
        sums.back()[gap] = sign;
      }
    }
  }
  sums.erase(sums.begin());
  return sums;
}

// By how much gathering without entering one gap beats avoiding another. The
// gaps inside the robot's own tower come last, and have no edges.
std::vector<Weights> CutDifferences(int robots, int length) {
  const auto crossings = [&](int cut, int gap) {
    const int behind = (gap - cut + robots) % robots;
    return std::min(behind, robots - behind);
  };
  std::vector<Weights> differences;
  for (int first = 0; first < robots; ++first) {
    for (int second = 0; second < first; ++second) {
      Weights& weights = differences.emplace_back(length);
      int divisor = 0;
      for (int gap = 0; gap < length; ++gap) {
        weights[gap] = crossings(first, gap) - crossings(second, gap);
        divisor = std::gcd(divisor, weights[gap]);
      }
      for (int& weight : weights) weight /= std::max(divisor, 1);
    }
  }
  return differences;
}

// Compares the weighted sum of edges, one more than each gap, with `slack`.
void AddComparisons(const Weights& weights, int slack, std::set<Atom>& atoms) {
  using enum Atom::Test;
  if (CountTerms(weights) == 0) return;
  const int constant = std::reduce(weights.begin(), weights.end()) - slack;
  for (const int strict : {0, 1}) {
    atoms.insert({kAtMostZero, weights, constant + strict});
    atoms.insert({kAtMostZero, Negated(weights), strict - constant});
  }
  const bool flip = weights < Negated(weights);
  for (const Atom::Test test : {kZero, kNotZero}) {
    atoms.insert(flip ? Atom{test, Negated(weights), -constant}
                      : Atom{test, weights, constant});
  }
}

Expr Constant(int value) {
  Expr size{Expr::Kind::kNumber, std::abs(value)};
  return value < 0 ? Expr::Of(Expr::Kind::kNegate, std::move(size)) : size;
}

// The gaps with a positive weight, plus `constant`.
Expr Side(const Weights& weights, int constant) {
  using enum Expr::Kind;
  std::optional<Expr> sum;
  const auto add = [&](Expr term) {
    sum = sum ? Expr::Of(kAdd, *std::move(sum), std::move(term)) : term;
  };
  for (int i = 0; i < weights.size(); ++i) {
    if (weights[i] == 1) add({kGap, i});
    if (weights[i] > 1) {
      add(Expr::Of(kMultiply, Constant(weights[i]), {kGap, i}));
    }
  }
  if (constant != 0 || !sum) add(Constant(constant));
  return *sum;
}

Expr ToExpr(const Atom& atom) {
  using enum Expr::Kind;
  const auto& [test, weights, constant] = atom;
  if (test == Atom::Test::kEven) {
    return Expr::Of(kEqual, Expr::Of(kModulo, Side(weights, 0), Constant(2)),
                    Constant(constant & 1));
  }
  const Expr::Kind kind = test == Atom::Test::kZero      ? kEqual
                          : test == Atom::Test::kNotZero ? kUnequal
                                                         : kAtMost;
  const Weights right = Negated(weights);
  if (std::ranges::max(right) <= 0) {
    return Expr::Of(kind, Side(weights, 0), Constant(-constant));
  }
  if (std::ranges::max(weights) <= 0) {
    return Expr::Of(kind, Constant(constant), Side(right, 0));
  }
  const bool strict = kind == kAtMost && constant > 0;
  return Expr::Of(strict ? kLess : kind,
                  Side(weights, std::max(constant - strict, 0)),
                  Side(right, std::max(-constant, 0)));
}

// If the atom sets its last gap to a constant or to one earlier gap, moves that
// into the pattern and takes the gap out of `others`.
bool MoveIntoPattern(const Atom& atom, std::span<Atom> others,
                     std::vector<rules::PatternItem>& pattern) {
  if (atom.test != Atom::Test::kZero) return false;
  const Weights& weights = atom.weights;
  const auto index = [&](int weight) {
    return std::ranges::find(weights, weight) - weights.begin();
  };
  const size_t plus = index(1);
  const size_t minus = index(-1);
  const bool fixed = CountTerms(weights) == 1 && plus < weights.size();
  const bool repeated = CountTerms(weights) == 2 && atom.constant == 0 &&
                        plus < minus && minus < weights.size();
  if (!fixed && !repeated) return false;
  const size_t gone = fixed ? plus : minus;
  const Expr value = fixed ? Constant(-atom.constant)
                           : Expr{Expr::Kind::kGap, static_cast<int>(plus)};
  for (rules::PatternItem& item : pattern) {
    if (item.equals == Expr{Expr::Kind::kGap, static_cast<int>(gone)}) {
      item.equals = value;
    }
  }
  pattern[gone].equals = value;
  for (Atom& other : others) {
    const int weight = std::exchange(other.weights[gone], 0);
    if (fixed) other.constant -= weight * atom.constant;
    if (repeated) other.weights[plus] += weight;
  }
  return true;
}

// Gives a, b, c, ... to the gaps that `expr` uses.
void NameGaps(const Expr& expr, std::vector<rules::PatternItem>& pattern) {
  if (expr.kind == Expr::Kind::kGap) {
    pattern[expr.value].name = static_cast<char>('a' + expr.value);
  }
  for (const Expr& operand : expr.operands) NameGaps(operand, pattern);
}

}  // namespace

bool Atom::Holds(absl::Span<const int> gaps) const {
  const int64_t sum = std::inner_product(
      weights.begin(), weights.end(), gaps.begin(), int64_t{constant},
      std::plus(), std::multiplies<int64_t>());
  if (test == Test::kEven) return sum % 2 == 0;
  if (test == Test::kAtMostZero) return sum <= 0;
  return (sum == 0) == (test == Test::kZero);
}

int Atom::Length() const {
  int length = test == Test::kZero ? 0 : test == Test::kAtMostZero ? 1 : 2;
  for (const int weight : weights) length += std::abs(weight);
  const int slack = constant - std::reduce(weights.begin(), weights.end());
  const bool plain = slack == 0 || (slack == 1 && test == Test::kAtMostZero);
  return plain ? length : length + 2;
}

std::vector<Atom> Atoms(Vocabulary vocabulary, int robots, int length) {
  std::vector<Weights> plain = CutDifferences(robots, length);
  for (const Weights& weights : SignedSums(length, 2)) {
    const int total = std::reduce(weights.begin(), weights.end());
    if (std::abs(total) < 2) plain.push_back(weights);
  }
  std::set<Atom> atoms;
  for (const Weights& weights : plain) {
    AddComparisons(weights, 0, atoms);
    if (vocabulary < Vocabulary::kRich) continue;
    for (const int slack : {-2, -1, 1, 2}) {
      AddComparisons(weights, slack, atoms);
    }
  }
  for (int gap = 0; gap < length && vocabulary >= Vocabulary::kParity; ++gap) {
    Weights weights(length);
    weights[gap] = 1;
    for (const int odd : {0, 1})
      atoms.insert({Atom::Test::kEven, weights, odd});
  }
  if (vocabulary == Vocabulary::kRich) {
    for (const Weights& weights : SignedSums(length, 4)) {
      AddComparisons(weights, 0, atoms);
    }
  }
  std::vector<Atom> sorted(atoms.begin(), atoms.end());
  std::ranges::stable_sort(sorted, {}, &Atom::Length);
  return sorted;
}

std::vector<Atom> RegionAtoms(int robots, int length, int depth) {
  std::set<Atom> atoms;
  const auto add_parity = [&](const Weights& weights) {
    for (const int odd : {0, 1})
      atoms.insert({Atom::Test::kEven, weights, odd});
  };
  add_parity(Weights(length, 1));  // That of n.
  for (const Weights& weights : SignedSums(length, 2)) {
    const int total = std::reduce(weights.begin(), weights.end());
    if (total > 0) add_parity(weights);
    if (total == 0) AddComparisons(weights, 0, atoms);
    for (int edges = 0; total == 1 && edges <= depth; ++edges) {
      AddComparisons(weights, edges, atoms);
    }
  }
  for (const Weights& weights : CutDifferences(robots, length)) {
    if (depth == 1 && CountTerms(weights) > 2) continue;
    const int near = CountTerms(weights) == 2 ? depth - 1 : 0;
    for (int slack = -near; slack <= near; ++slack) {
      AddComparisons(weights, slack, atoms);
    }
  }
  std::vector<Atom> sorted(atoms.begin(), atoms.end());
  std::ranges::stable_sort(sorted, {}, [&](const Atom& atom) {
    if (atom.test != Atom::Test::kEven) return atom.Length();
    return CountTerms(atom.weights) == length ? 0
                                              : 3 * CountTerms(atom.weights);
  });
  return sorted;
}

rules::Rule Spell(Guard guard, int length) {
  rules::Rule rule{.pattern = std::vector<rules::PatternItem>(length)};
  for (size_t i = 0; i < guard.size();) {
    const Atom atom = guard[i];
    if (MoveIntoPattern(atom, guard, rule.pattern)) {
      guard.erase(guard.begin() + i);
    } else {
      ++i;
    }
  }
  std::ranges::sort(guard, [](const Atom& a, const Atom& b) {
    return std::pair(CountTerms(a.weights), b.weights) <
           std::pair(CountTerms(b.weights), a.weights);
  });
  Expr all{Expr::Kind::kAnd};
  for (const Atom& atom : guard) all.operands.push_back(ToExpr(atom));
  NameGaps(all, rule.pattern);
  for (const rules::PatternItem& item : rule.pattern) {
    if (item.equals) NameGaps(*item.equals, rule.pattern);
  }
  if (!guard.empty()) rule.guard = guard.size() == 1 ? all.operands[0] : all;
  return rule;
}

}  // namespace ringsynth::learn
