#include "server/proof/smt.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"

namespace ringsynth::proof {
namespace {

Term Fold(absl::string_view function, const Term& neutral,
          const Terms& operands) {
  if (operands.empty()) return neutral;
  return operands.size() == 1 ? operands[0] : Call(function, operands);
}

}  // namespace

Term Call(absl::string_view function, const Terms& arguments) {
  return absl::StrCat("(", function, " ", absl::StrJoin(arguments, " "), ")");
}

Term And(const Terms& operands) { return Fold("and", "true", operands); }
Term Or(const Terms& operands) { return Fold("or", "false", operands); }
Term Sum(const Terms& operands) { return Fold("+", "0", operands); }

Term Number(int64_t value) {
  return value < 0 ? absl::StrCat("(- ", -value, ")") : absl::StrCat(value);
}

Term Not(const Term& condition) { return Call("not", {condition}); }

Term Implies(const Term& premise, const Term& conclusion) {
  return Call("=>", {premise, conclusion});
}

Term Equal(const Term& left, const Term& right) {
  return Call("=", {left, right});
}

Term Equal(const Terms& left, const Terms& right) {
  Terms pairs;
  for (size_t i = 0; i < left.size(); ++i) {
    if (left[i] != right[i]) pairs.push_back(Equal(left[i], right[i]));
  }
  return And(pairs);
}

Term If(const Term& condition, const Term& then, const Term& otherwise) {
  return Call("ite", {condition, then, otherwise});
}

Terms Numbered(absl::string_view stem, int count) {
  Terms names(count);
  for (int i = 0; i < count; ++i) names[i] = absl::StrCat(stem, i);
  return names;
}

Terms Rotated(Terms terms, int first) {
  std::ranges::rotate(terms, terms.begin() + first % std::ssize(terms));
  return terms;
}

Terms Reversed(Terms terms) {
  std::ranges::reverse(terms);
  return terms;
}

std::vector<Terms> Readings(const Terms& gaps) {
  std::vector<Terms> readings;
  for (int first = 0; first < gaps.size(); ++first) {
    readings.push_back(Rotated(gaps, first));
    readings.push_back(Reversed(readings.back()));
  }
  return readings;
}

std::string Comment(absl::string_view text) {
  return absl::StrCat(
      "\n; ", absl::StrReplaceAll(text, {{"\n", "\n; "}, {"\r", " "}}), "\n");
}

std::string Declare(const Terms& names, absl::string_view sort) {
  std::string text;
  for (const Term& name : names) {
    absl::StrAppend(&text, "(declare-const ", name, " ", sort, ")\n");
  }
  return text;
}

std::string Define(absl::string_view name, const Terms& parameters,
                   absl::string_view sort, const Term& body) {
  Terms typed;
  for (const Term& parameter : parameters) {
    typed.push_back(Call(parameter, {"Int"}));
  }
  return absl::StrCat("(define-fun ", name, " (", absl::StrJoin(typed, " "),
                      ") ", sort, parameters.empty() ? " " : "\n  ", body,
                      ")\n");
}

std::string Bind(const Term& name, absl::string_view sort, const Term& value) {
  return Declare({name}, sort) + Assert(Equal(name, value));
}

std::string Assert(const Term& condition) {
  return Call("assert", {condition}) + "\n";
}

}  // namespace ringsynth::proof
