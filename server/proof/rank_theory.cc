#include "server/proof/rank_theory.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "server/proof/ring_theory.h"
#include "server/proof/rule_theory.h"

namespace ringsynth::proof {
namespace {

Term LexicographicallyLess(const Terms& left, const Terms& right) {
  Term less = Call("<", {left.back(), right.back()});
  for (int i = static_cast<int>(left.size()) - 2; i >= 0; --i) {
    less = Or({Call("<", {left[i], right[i]}),
               And({Equal(left[i], right[i]), less})});
  }
  return less;
}

// The name of a part of a line's rank. Part 0 is the line's own number, so that
// the least candidate comes from the first line that matches.
std::string PartName(int line, int part) {
  return absl::StrCat("rank", line + 1, "_part", part);
}

// Adds to `text` the constants that keep the least candidate so far.
Terms RankOf(const Terms& gaps, absl::string_view stem, int lines, int parts,
             std::string& text) {
  Terms best(parts + 1, "0");
  best[0] = Number(lines);
  int candidates = 0;
  for (int line = 0; line < lines; ++line) {
    for (const Terms& reading : Readings(gaps)) {
      Terms candidate = {Number(line)};
      for (int part = 1; part <= parts; ++part) {
        candidate.push_back(Call(PartName(line, part), reading));
      }
      const Term wins = absl::StrCat(stem, ++candidates);
      text += Bind(wins, "Bool",
                   And({Call(absl::StrCat("rank", line + 1), reading),
                        LexicographicallyLess(candidate, best)}));
      for (int part = 0; part <= parts; ++part) {
        const Term name = absl::StrCat(wins, "_part", part);
        text += Bind(name, "Int", If(wins, candidate[part], best[part]));
        best[part] = name;
      }
    }
  }
  best.erase(best.begin());
  return best;
}

}  // namespace

std::string RankTheory(const rules::RuleSet::Header& header) {
  const int robots = header.robots;
  const int lines = static_cast<int>(header.ranks.size());
  int parts = 0;
  for (const rules::ClassPattern& line : header.ranks) {
    parts = std::max(parts, static_cast<int>(line.rank.size()));
  }
  const Terms x = Numbered("x", robots);
  std::string text = Comment(
      "The rank: the least that the first matching line gives in any reading,\n"
      "else zeros; then the Weber bound.");
  for (int line = 0; line < lines; ++line) {
    const auto& [shape, rank, lights] = header.ranks[line];
    text += Define(absl::StrCat("rank", line + 1), x, "Bool",
                   Matches(shape, robots, x));
    for (int i = 0; i < parts; ++i) {
      text += Define(PartName(line, i + 1), x, "Int",
                     i < rank.size() ? Translate(rank[i], robots, x) : "0");
    }
  }
  Terms now = RankOf(GapsNow(robots), "now", lines, parts, text);
  Terms next = RankOf(GapsNext(robots), "next", lines, parts, text);
  now.emplace_back("weber");
  next.emplace_back("weber_next");
  return text +
         Define("rank_falls", {}, "Bool", LexicographicallyLess(next, now));
}

}  // namespace ringsynth::proof
