// Linear facts about the k gaps. Regions are made of them.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "absl/container/inlined_vector.h"

namespace ringsynth::proof {

// A number for each gap: the gaps themselves, a change to them, or weights.
using Vector = absl::InlinedVector<int64_t, 6>;

int64_t Dot(const Vector& left, const Vector& right);
// left + factor * right.
Vector Plus(Vector left, const Vector& right, int64_t factor = 1);
// The weights that pick out one gap.
Vector Unit(int robots, int gap);

// One of the 2k ways to number the robots, in the order of Readings().
struct Reading {
  // The old number of what is now robot or gap `i`.
  int Robot(int i, int robots) const;
  int Gap(int i, int robots) const;
  Vector Of(const Vector& gaps) const;
  Vector Undo(const Vector& read) const;
  bool mirrored() const { return index % 2 == 1; }

  friend auto operator<=>(const Reading&, const Reading&) = default;

  int index = 0;
};

// The first reading that gives the name of the class.
Reading LeastReading(const Vector& gaps);

// "form . gaps <= value", or with a modulus "form . gaps % modulus = value";
// unless `positive`, its negation. A fact has one spelling.
struct Literal {
  static Literal AtMost(Vector form, int64_t bound);
  static Literal Congruent(Vector form, int64_t modulus, int64_t rest);

  bool Holds(const Vector& gaps) const;
  bool Implies(const Literal& other) const;
  Literal Negated() const;
  // What this asks of gaps that are then shifted and read.
  Literal Before(const Vector& shift, Reading reading) const;

  friend bool operator==(const Literal&, const Literal&) = default;

  Vector form;
  int64_t modulus = 0;
  int64_t value = 0;
  bool positive = true;
};

// A conjunction, in which no literal implies another.
class Facts {
 public:
  void Add(const Literal& literal);
  bool Holds(const Vector& gaps) const;
  // By one literal alone, so "no" is no proof of the contrary.
  bool Implies(const Literal& literal) const;
  Facts Before(const Vector& shift, Reading reading) const;

  const std::vector<Literal>& literals() const { return literals_; }

 private:
  std::vector<Literal> literals_;
};

// Never negative.
int64_t Rest(int64_t value, int64_t modulus);

}  // namespace ringsynth::proof
