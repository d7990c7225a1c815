#include "server/proof/region_theory.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "server/proof/probe.h"
#include "server/proof/ring_theory.h"
#include "server/proof/rule_theory.h"

namespace ringsynth::proof {
namespace {

// Part of the certificate's format.
constexpr int kCellsInPart = 500;

Term TermOf(const Literal& literal) {
  Terms products;
  for (size_t i = 0; i < literal.form.size(); ++i) {
    const Term gap = absl::StrCat("g", i);
    if (literal.form[i] == 0) continue;
    products.push_back(
        literal.form[i] == 1 ? gap : Call("*", {Number(literal.form[i]), gap}));
  }
  const Term atom =
      literal.modulus == 0
          ? Call("<=", {Sum(products), Number(literal.value)})
          : Equal(Call("mod", {Sum(products), Number(literal.modulus)}),
                  Number(literal.value));
  return literal.positive ? atom : Not(atom);
}

// Less what is `known`.
Term TermOf(const Facts& facts, const Facts& known = {}) {
  Terms terms;
  for (const Literal& literal : facts.literals()) {
    if (!known.Implies(literal)) terms.push_back(TermOf(literal));
  }
  return And(terms);
}

// "", "-b", ... "-z", "-ba": an obligation's name has no digits.
std::string PartSuffix(size_t part) {
  std::string letters;
  for (; part > 0; part /= 26) {
    letters.insert(letters.begin(), static_cast<char>('a' + part % 26));
  }
  return letters.empty() ? "" : "-" + letters;
}

// Defines what the rules say to a robot, the first time that it is asked.
class Decisions {
 public:
  Decisions(const rules::RuleSet& set, std::string& text)
      : set_(set), text_(text) {}

  Term Forward(const ViewShape& sight) {
    const std::string view = "forward_" + absl::StrJoin(sight.counts, "_");
    if (defined_.insert(view).second) {
      const Terms x = Numbered("x", static_cast<int>(sight.counts.size()));
      text_ += Define(view, x, "Bool", ForwardInSight(set_, sight.counts, x));
    }
    const Term name =
        absl::StrCat(view, "_at_", absl::StrJoin(sight.gaps, "_"));
    if (defined_.insert(name).second) {
      text_ += Bind(name, "Bool", Call(view, GapsIn(sight)));
    }
    return name;
  }

  static Terms GapsIn(const ViewShape& sight) {
    Terms gaps;
    for (const int gap : sight.gaps) gaps.push_back(absl::StrCat("g", gap));
    return gaps;
  }

 private:
  const rules::RuleSet& set_;
  std::string& text_;
  std::set<std::string> defined_;
};

Term DecidesAsSaid(const Cell& cell, const Sensor& sensor,
                   Decisions& decisions) {
  const std::vector<int> towers = cell.Towers();
  Terms terms;
  for (int tower = 0, first = 0; tower < towers.size();
       first += towers[tower++]) {
    const ViewShape ahead = ViewShape::Of(towers, sensor, tower, false);
    const ViewShape behind = ViewShape::Of(towers, sensor, tower, true);
    const uint8_t ways = cell.moves[first];
    for (const uint8_t way : {kAhead, kBehind}) {
      const Term says = decisions.Forward(way == kAhead ? ahead : behind);
      terms.push_back((ways & way) != 0 ? says : Not(says));
    }
    if (ways != (kAhead | kBehind)) continue;
    terms.push_back(
        ahead.counts == behind.counts
            ? Equal(Decisions::GapsIn(ahead), Decisions::GapsIn(behind))
            : "false");
  }
  return And(terms);
}

Term IsName(const Terms& gaps) {
  Terms no_less;
  for (const Terms& other : Readings(gaps)) {
    Term ordered = "true";
    for (size_t i = gaps.size(); i-- > 0;) {
      if (gaps[i] == other[i]) continue;
      ordered = And({Call("<=", {gaps[i], other[i]}),
                     Or({Call("<", {gaps[i], other[i]}), ordered})});
    }
    no_less.push_back(ordered);
  }
  return And(no_less);
}

// A command a line and no comments, byte for byte as the checker writes it.
std::string PlainLayout(absl::string_view script) {
  std::string plain;
  int depth = 0;
  for (const absl::string_view line : absl::StrSplit(script, '\n')) {
    if (absl::StartsWith(line, ";")) continue;
    for (const absl::string_view word :
         absl::StrSplit(line, ' ', absl::SkipEmpty())) {
      const bool joined = depth == 0 || word[0] == ')' || plain.back() == '(';
      depth += static_cast<int>(std::ranges::count(word, '(') -
                                std::ranges::count(word, ')'));
      absl::StrAppend(&plain, joined ? "" : " ", word, depth == 0 ? "\n" : "");
    }
  }
  return plain;
}

}  // namespace

Obligation CaseList::Whole() const {
  return {
      name, claim,
      absl::StrCat("; Obligation ", name, ", of a certificate.\n",
                   PlainLayout(absl::StrCat(given, "(assert (or false false ",
                                            absl::StrJoin(cases, " "), "))")))};
}

std::vector<CaseList> RegionTheory(const rules::RuleSet& set,
                                   const Certificate& certificate) {
  const std::vector<Cell>& cells = certificate.cells;
  const Terms gaps = GapsNow(certificate.robots);
  const std::string any =
      absl::StrCat("(set-logic QF_LIA)\n", AnyConfiguration(certificate.robots),
                   ClaimedRings(set.header));

  CaseList starts{"region-starts", "every start lies in a region",
                  any + SymmetryTheory(certificate.robots) +
                      StartTheory(set.header, certificate.model.in_paper())};
  starts.given += Assert(IsName(gaps));
  for (const int cell : certificate.starts) {
    starts.given += Assert(Not(TermOf(cells[cell].facts)));
  }
  starts.cases = {Call("start", gaps)};
  std::vector<CaseList> all = {std::move(starts)};

  std::vector<CaseList> move_parts;
  for (int first = 0; first < cells.size(); first += kCellsInPart) {
    const std::string suffix = PartSuffix(first / kCellsInPart);
    CaseList moves{"region-moves" + suffix,
                   "in each region, the rules say what it lists",
                   any + RuleShapes(set)};
    CaseList steps{"region-steps" + suffix,
                   "every step from a region leads to one that it lists", any};
    Decisions decisions(set, moves.given);
    for (int i = first; i < first + kCellsInPart && i < cells.size(); ++i) {
      const Term decides =
          DecidesAsSaid(cells[i], certificate.model.sensor, decisions);
      moves.cases.push_back(And({TermOf(cells[i].facts), Not(decides)}));
      Terms escapes;
      for (auto step = certificate.steps.lower_bound({i, {}});
           step != certificate.steps.end() && step->first.first == i; ++step) {
        Terms landings;
        for (const auto [cell, reading] : step->second) {
          landings.push_back(
              TermOf(cells[cell].facts.Before(step->first.second, reading),
                     cells[i].facts));
        }
        escapes.push_back(Not(Or(landings)));
      }
      steps.cases.push_back(And({TermOf(cells[i].facts), Or(escapes)}));
    }
    all.push_back(std::move(steps));
    move_parts.push_back(std::move(moves));
  }
  std::ranges::move(move_parts, std::back_inserter(all));
  return all;
}

}  // namespace ringsynth::proof
