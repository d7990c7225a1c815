// SMT-LIB as text. Z3 reads the very scripts that are exported, so what another
// solver checks is what was proved.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace ringsynth::proof {

using Term = std::string;
using Terms = std::vector<Term>;

Term Call(absl::string_view function, const Terms& arguments);

// Unlike Call, these take any number of operands, none too.
Term And(const Terms& operands);
Term Or(const Terms& operands);
Term Sum(const Terms& operands);

Term Number(int64_t value);
Term Not(const Term& condition);
Term Implies(const Term& premise, const Term& conclusion);
Term Equal(const Term& left, const Term& right);
Term Equal(const Terms& left, const Terms& right);
Term If(const Term& condition, const Term& then, const Term& otherwise);

// "g0", "g1", ...
Terms Numbered(absl::string_view stem, int count);
// From terms[first] on, once round.
Terms Rotated(Terms terms, int first);
Terms Reversed(Terms terms);
// All rotations, both ways.
std::vector<Terms> Readings(const Terms& gaps);

// Commands, each with its line's end. All parameters are integers.
std::string Comment(absl::string_view text);
std::string Declare(const Terms& names, absl::string_view sort);
std::string Define(absl::string_view name, const Terms& parameters,
                   absl::string_view sort, const Term& body);
// A constant that equals `value`. Z3 4.8 takes exponential time to expand
// nested `ite`s in definitions, so chains of them go through this.
std::string Bind(const Term& name, absl::string_view sort, const Term& value);
std::string Assert(const Term& condition);

}  // namespace ringsynth::proof
