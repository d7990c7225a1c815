#include "server/proof/certificate.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/model/names.h"

namespace ringsynth::proof {
namespace {

std::string Word(const Vector& vector) { return absl::StrJoin(vector, ","); }

std::string Word(const Ways& ways) {
  std::string word;
  for (const uint8_t way : ways) word += ".+-*"[way];
  return word;
}

std::string Word(const Literal& literal) {
  const auto& [form, modulus, value, positive] = literal;
  if (modulus == 0)
    return absl::StrCat(Word(form), positive ? "<=" : ">", value);
  return absl::StrCat(Word(form), "%", modulus, positive ? "=" : "!=", value);
}

}  // namespace

bool Breaks(Claim claim, const Cell& cell, const std::vector<Step>& steps) {
  const size_t robots = cell.moves.size();
  switch (claim) {
    case Claim::kGathers:
      return (cell.Towers().size() == 1) !=
             (std::ranges::count(cell.moves, 0) == robots);
    case Claim::kCollisionFree:
      break;
  }
  return cell.Towers().size() < robots ||
         std::ranges::any_of(steps, &Step::swaps);
}

std::string Certificate::Text() const {
  std::string text = absl::StrCat(
      "ringsynth-certificate 1\nscheduler ", Name(model.scheduler), "\nclaim ",
      claim == Claim::kGathers ? "gathers" : "collision-free", "\n");
  for (size_t i = 0; i < cells.size(); ++i) {
    absl::StrAppend(&text, "cell ", i, " ", Word(cells[i].moves));
    for (const Literal& literal : cells[i].facts.literals()) {
      absl::StrAppend(&text, " ", Word(literal));
    }
    text += "\n";
  }
  for (const int cell : starts) absl::StrAppend(&text, "start ", cell, "\n");
  for (const auto& [from, targets] : steps) {
    absl::StrAppend(&text, "step ", from.first, " ", Word(from.second));
    for (const auto [cell, reading] : targets) {
      absl::StrAppend(&text, " ", cell, "/", reading.index);
    }
    text += "\n";
  }
  for (const Region& region : regions) {
    absl::StrAppend(&text, "region ", region.cell, " ", Word(region.ways));
    for (const auto& [weights, constant] : region.rank) {
      const bool plain = std::ranges::count(weights, 0) == robots;
      absl::StrAppend(&text, " ", plain ? "" : Word(weights) + ":", constant);
    }
    text += "\n";
  }
  return text;
}

}  // namespace ringsynth::proof
