#include "server/learn/region_search.h"

#include <algorithm>
#include <climits>

namespace ringsynth::learn {
namespace {

using search::Literal;
using search::Result;
using search::Sat;

constexpr int kMostGuessesInARepair = 12;
constexpr int64_t kMostWorkInAGuess = 300'000;
constexpr int64_t kBytesOfARegion = 1000;

}  // namespace

absl::Status RegionSearch::AddRing(Ring ring, const Teacher& teacher) {
  const RegionId known = regions_.size();
  ASSIGN_OR_RETURN(RingGraph graph,
                   RingGraph::Of(ring, teacher, regions_, budget_));
  rings_.push_back(std::move(graph));
  for (Bits* bits : {&found_, &doubted_, &preferred_}) {
    bits->Grow(regions_.size());
  }
  fatal_with_.resize(regions_.size());
  for (RegionId id = known; id < regions_.size(); ++id) {
    budget_.Hold(kBytesOfARegion);
    RINGSYNTH_CHECK(sat_.NewVariable() == VariableOf(id));
    if (regions_[id].favoured) found_.Add(id);
    // A robot has to name one direction.
    const RegionId reverse = regions_[id].reverse;
    if (reverse < id) Forbid({.moving = {reverse, id}});
  }
  // Once they all exist, so that the solver grows its tables once.
  for (RegionId id = known; id < regions_.size(); ++id) {
    sat_.Prefer(-VariableOf(id));
  }
  return absl::OkStatus();
}

void RegionSearch::Forbid(Flaw flaw) {
  std::vector<Literal> clause;
  clause.reserve(flaw.moving.size());
  for (const RegionId id : flaw.moving) clause.push_back(-VariableOf(id));
  if (flaw.stuck) {
    for (const RegionId id : regions_.menus()[*flaw.stuck]) {
      clause.push_back(VariableOf(id));
    }
  } else {
    for (const RegionId id : flaw.moving) {
      fatal_with_[id].push_back(static_cast<int>(fatal_.size()));
    }
    budget_.Hold(64 + 12 * std::ssize(clause));
    fatal_.push_back(std::move(flaw.moving));
  }
  sat_.Add(clause);
}

std::optional<Fit> RegionSearch::Check(const Bits& moving) {
  Fit fit{moving, Bits(regions_.menus().size())};
  for (RingGraph& graph : rings_) {
    const std::optional<int> worst = graph.WorstCost(moving, fit.at_rest);
    if (!worst) {
      for (Flaw& flaw : graph.Flaws(moving)) Forbid(std::move(flaw));
      return std::nullopt;
    }
    fit.cost += *worst;
  }
  return fit;
}

void RegionSearch::Prefer(const Bits& moving) {
  moving.ForEach([&](size_t id) {
    if (!preferred_.Has(id)) sat_.Prefer(VariableOf(id));
  });
  preferred_.ForEach([&](size_t id) {
    if (!moving.Has(id)) sat_.Prefer(-VariableOf(id));
  });
  preferred_ = moving;
}

// Fewer moves only take runs away, so long as every menu keeps one.
Bits RegionSearch::ReadModel(const Bits& forced) const {
  Bits moving(regions_.size());
  for (RegionId id = 0; id < regions_.size(); ++id) {
    if (sat_.Holds(VariableOf(id))) moving.Add(id);
  }
  Bits(moving).ForEach([&](size_t id) {
    if (forced.Has(id)) return;
    moving.Remove(id);
    if (!std::ranges::all_of(
            regions_[static_cast<RegionId>(id)].menus,
            [&](MenuId menu) { return regions_.Serves(moving, menu); })) {
      moving.Add(id);
    }
  });
  return moving;
}

std::vector<Literal> RegionSearch::Guesses() const {
  std::vector<Literal> guesses;
  for (RegionId id = 0; id < regions_.size(); ++id) {
    if (doubted_.Has(id)) continue;
    guesses.push_back(regions_[id].favoured ? VariableOf(id) : -VariableOf(id));
  }
  return guesses;
}

// Of those that the refutation used, the least confident and their rivals.
bool RegionSearch::DoubtBlamedGuesses() {
  std::vector<const Region*> blamed;
  int least = INT_MAX;
  for (const Literal guess : Guesses()) {
    if (!sat_.InCore(guess)) continue;
    blamed.push_back(&regions_[std::abs(guess) - 1]);
    least = std::min(least, blamed.back()->confidence);
  }
  for (const Region* region : blamed) {
    if (region->confidence > least) continue;
    for (const RegionId id : regions_.menus()[region->menus[0]]) {
      doubted_.Add(id);
    }
  }
  return !blamed.empty();
}

absl::StatusOr<std::optional<Fit>> RegionSearch::Find() {
  while (true) {
    if (std::optional<Fit> fit = Check(found_)) return fit;
    Prefer(found_);
    Result result = Result::kUnknown;
    while (result != Result::kSat) {
      RETURN_IF_ERROR(budget_.Check());
      result = sat_.Solve(Guesses(), kUnlimited);
      if (result == Result::kUnsat && !DoubtBlamedGuesses()) {
        return std::nullopt;
      }
    }
    found_ = ReadModel(Bits(regions_.size()));
  }
}

absl::StatusOr<std::optional<Fit>> RegionSearch::Repair(const Bits& forced,
                                                        const Bits& near) {
  std::vector<Literal> assumptions;
  forced.ForEach([&](size_t id) { assumptions.push_back(VariableOf(id)); });
  Prefer(near);
  for (int guess = 0; guess < kMostGuessesInARepair; ++guess) {
    RETURN_IF_ERROR(budget_.Check());
    if (sat_.Solve(assumptions, budget_.work() + kMostWorkInAGuess) !=
        Result::kSat) {
      break;
    }
    if (std::optional<Fit> fit = Check(ReadModel(forced))) return fit;
  }
  return std::nullopt;
}

Bits RegionSearch::RuledOut(const Bits& forced) const {
  budget_.Spend(std::ssize(fatal_));
  Bits out(regions_.size());
  const auto is_free = [&](RegionId id) { return !forced.Has(id); };
  for (const std::vector<RegionId>& flaw : fatal_) {
    const auto last = std::ranges::find_if(flaw, is_free);
    if (last != flaw.end() && std::none_of(last + 1, flaw.end(), is_free)) {
      out.Add(*last);
    }
  }
  return out;
}

bool RegionSearch::Clashes(const Bits& forced, const Bits& more) const {
  const auto moves = [&](RegionId id) {
    return forced.Has(id) || more.Has(id);
  };
  bool clashes = false;
  more.ForEach([&](size_t id) {
    if (clashes || forced.Has(id)) return;
    budget_.Spend(std::ssize(fatal_with_[id]));
    clashes = std::ranges::any_of(fatal_with_[id], [&](int flaw) {
      return std::ranges::all_of(fatal_[flaw], moves);
    });
  });
  return clashes;
}

}  // namespace ringsynth::learn
