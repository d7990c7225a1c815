#include "server/proof/linear.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/model/ring.h"

namespace ringsynth::proof {

int64_t Rest(int64_t value, int64_t modulus) {
  const int64_t rest = value % modulus;
  return rest < 0 ? rest + modulus : rest;
}

int64_t Dot(const Vector& left, const Vector& right) {
  return std::inner_product(left.begin(), left.end(), right.begin(),
                            int64_t{0});
}

Vector Plus(Vector left, const Vector& right, int64_t factor) {
  for (size_t i = 0; i < left.size(); ++i) left[i] += factor * right[i];
  return left;
}

Vector Unit(int robots, int gap) {
  Vector unit(robots);
  unit[gap] = 1;
  return unit;
}

int Reading::Robot(int i, int robots) const {
  const int robot = index / 2 + (mirrored() ? -i : i);
  return robot < 0 ? robot + robots : robot < robots ? robot : robot - robots;
}

int Reading::Gap(int i, int robots) const {
  return Robot(mirrored() ? i + 1 : i, robots);
}

Vector Reading::Of(const Vector& gaps) const {
  const int robots = static_cast<int>(gaps.size());
  Vector read(robots);
  for (int i = 0; i < robots; ++i) read[i] = gaps[Gap(i, robots)];
  return read;
}

Vector Reading::Undo(const Vector& read) const {
  const int robots = static_cast<int>(read.size());
  Vector gaps(robots);
  for (int i = 0; i < robots; ++i) gaps[Gap(i, robots)] = read[i];
  return gaps;
}

Reading LeastReading(const Vector& gaps) {
  const int robots = static_cast<int>(gaps.size());
  Reading least;
  for (Reading other{1}; other.index < 2 * robots; ++other.index) {
    int64_t order = 0;
    for (int i = 0; i < robots && order == 0; ++i) {
      order = gaps[other.Gap(i, robots)] - gaps[least.Gap(i, robots)];
    }
    if (order < 0) least = other;
  }
  return least;
}

Literal Literal::AtMost(Vector form, int64_t bound) {
  int64_t divisor = 0;
  for (const int64_t factor : form) divisor = std::gcd(divisor, factor);
  if (divisor == 0) return {std::move(form), 0, bound};
  bound = (bound - Rest(bound, divisor)) / divisor;
  const bool positive = *std::ranges::find_if(form, [](int64_t factor) {
    return factor != 0;
  }) > 0;
  for (int64_t& factor : form) factor /= positive ? divisor : -divisor;
  return {std::move(form), 0, positive ? bound : -bound - 1, positive};
}

Literal Literal::Congruent(Vector form, int64_t modulus, int64_t rest) {
  for (int64_t& factor : form) {
    // Beyond that, a negative factor's rest times a gap might overflow.
    if (modulus <= kMaxNodes) factor = Rest(factor, modulus);
  }
  rest = Rest(rest, modulus);
  if (modulus == 2) return {std::move(form), 2, 0, rest == 0};
  return {std::move(form), modulus, rest};
}

bool Literal::Holds(const Vector& gaps) const {
  const int64_t sum = Dot(form, gaps);
  return (modulus == 0 ? sum <= value : Rest(sum, modulus) == value) ==
         positive;
}

bool Literal::Implies(const Literal& other) const {
  if (modulus != other.modulus) return false;
  const bool stronger = modulus == 0 ? positive == other.positive &&
                                           (positive ? value <= other.value
                                                     : value >= other.value)
                        : value == other.value ? positive == other.positive
                                               : positive && !other.positive;
  return stronger && form == other.form;
}

Literal Literal::Negated() const { return {form, modulus, value, !positive}; }

Literal Literal::Before(const Vector& shift, Reading reading) const {
  Vector old_form = reading.Undo(form);
  const int64_t old_value = value - Dot(old_form, shift);
  const Literal old = modulus == 0
                          ? AtMost(std::move(old_form), old_value)
                          : Congruent(std::move(old_form), modulus, old_value);
  return positive ? old : old.Negated();
}

void Facts::Add(const Literal& literal) {
  if (Implies(literal)) return;
  std::erase_if(literals_,
                [&](const Literal& known) { return literal.Implies(known); });
  literals_.push_back(literal);
}

bool Facts::Holds(const Vector& gaps) const {
  return std::ranges::all_of(
      literals_, [&](const Literal& literal) { return literal.Holds(gaps); });
}

bool Facts::Implies(const Literal& literal) const {
  return std::ranges::any_of(
      literals_, [&](const Literal& known) { return known.Implies(literal); });
}

Facts Facts::Before(const Vector& shift, Reading reading) const {
  Facts old;
  for (const Literal& literal : literals_) {
    old.literals_.push_back(literal.Before(shift, reading));
  }
  return old;
}

}  // namespace ringsynth::proof
