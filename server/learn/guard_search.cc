#include "server/learn/guard_search.h"

#include <algorithm>
#include <cmath>

namespace ringsynth::learn {
namespace {

constexpr int kSeeds = 12;
constexpr size_t kBeamWidth = 12;
constexpr int kMostAtoms = 12;

int GuardLength(const Guard& guard) {
  int length = 0;
  for (const Atom& atom : guard) length += 2 + atom.Length();
  return length;
}

class GuardSearch {
 public:
  GuardSearch(const Examples& examples, const std::vector<Atom>& atoms,
              absl::FunctionRef<Yield(const Bits&)> weigh,
              const StopCheck& stop)
      : atoms_(atoms),
        weigh_(weigh),
        stop_(stop),
        all_(examples.tuples.size()),
        wanted_(all_),
        forbidden_(all_),
        holds_(atoms.size(), all_) {
    for (size_t i = 0; i < examples.tuples.size(); ++i) {
      if (i % 256 == 0 && stop_()) return;
      all_.Add(i);
      if (examples.kinds[i] == Examples::Kind::kWanted) wanted_.Add(i);
      if (examples.kinds[i] == Examples::Kind::kForbidden) forbidden_.Add(i);
      for (size_t atom = 0; atom < atoms.size(); ++atom) {
        if (atoms[atom].Holds(examples.tuples[i])) holds_[atom].Add(i);
      }
    }
  }

  std::optional<FoundGuard> Run() && {
    std::vector<size_t> wanted;
    wanted_.ForEach([&](size_t example) { wanted.push_back(example); });
    const size_t seeds = std::min<size_t>(kSeeds, wanted.size());
    for (size_t i = 0; i < seeds && !stop_(); ++i) {
      // The last examples come from the largest rings, with fewest accidents.
      GrowFrom(wanted[wanted.size() - 1 - i * wanted.size() / seeds]);
    }
    while (best_ && !stop_() && ImproveBest()) continue;
    return stop_() ? std::nullopt : std::move(best_);
  }

 private:
  struct Draft {
    double LogPrecision() const {
      return std::log(wanted) - std::log(wanted + faults);
    }

    std::vector<int> atoms;
    Bits taken;
    int wanted = 0;
    int faults = 0;
  };

  // Counts what the draft takes, and keeps it if it is the best guard yet.
  // False if no narrower draft can be.
  bool Assess(Draft& draft) {
    draft.wanted = draft.taken.CountShared(wanted_);
    if (draft.wanted < (best_ ? best_->gain : 1)) return false;
    draft.faults = draft.taken.CountShared(forbidden_);
    if (draft.faults > 0) return true;
    const Yield yield = weigh_(draft.taken);
    draft.faults = yield.clashes;
    if (draft.faults > 0) return !best_ || yield.gain >= best_->gain;
    FoundGuard found{.gain = yield.gain};
    for (const int atom : draft.atoms) found.guard.push_back(atoms_[atom]);
    if (found.Beats(best_)) {
      best_ = std::move(found);
      best_atoms_ = draft.atoms;
    }
    return false;
  }

  Draft With(const Draft& draft, int atom) const {
    Draft narrower{draft.atoms, draft.taken & holds_[atom]};
    narrower.atoms.push_back(atom);
    return narrower;
  }

  // The most promising drafts with one more atom. It is true of the seed, so a
  // draft never runs empty.
  std::vector<Draft> Narrowed(const std::vector<Draft>& beam, size_t seed,
                              double prior) {
    struct Option {
      const Draft* parent;
      int atom;
      int faults;
      double promise;  // Quinlan's information gain.
    };
    std::vector<Option> options;
    for (const Draft& draft : beam) {
      for (int atom = 0; atom < atoms_.size(); ++atom) {
        if (!holds_[atom].Has(seed)) continue;
        Draft next = With(draft, atom);
        if (next.taken == draft.taken || !Assess(next)) continue;
        options.push_back({&draft, atom, next.faults,
                           next.wanted * (next.LogPrecision() - prior)});
      }
    }
    std::vector<Draft> narrower;
    const auto keep = [&](const Option& option) {
      Draft next = With(*option.parent, option.atom);
      if (narrower.size() < kBeamWidth &&
          std::ranges::count(narrower, next.taken, &Draft::taken) == 0) {
        narrower.push_back(std::move(next));
      }
    };
    if (options.empty()) return narrower;
    std::ranges::stable_sort(options, std::greater(), &Option::promise);
    // The others may creep toward a guard too slowly to reach one.
    keep(std::ranges::min(options, {}, &Option::faults));
    std::ranges::for_each(options, keep);
    return narrower;
  }

  void GrowFrom(size_t seed) {
    std::vector<Draft> beam = {{.taken = all_}};
    if (!Assess(beam[0])) return;
    const double prior = beam[0].LogPrecision();
    for (int depth = 0; depth < kMostAtoms && !stop_(); ++depth) {
      beam = Narrowed(beam, seed, prior);
    }
  }

  // Tries dropping one or two atoms, and putting one other in their place.
  bool ImproveBest() {
    const std::vector<int> before = best_atoms_;
    for (size_t first = 0; first < before.size(); ++first) {
      for (size_t second = first; second < before.size(); ++second) {
        Draft rest{.taken = all_};
        for (size_t i = 0; i < before.size(); ++i) {
          if (i != first && i != second) rest = With(rest, before[i]);
        }
        if (!Assess(rest)) continue;
        for (int atom = 0; atom < atoms_.size(); ++atom) {
          Draft swapped = With(rest, atom);
          Assess(swapped);
        }
      }
    }
    return best_atoms_ != before;
  }

  const std::vector<Atom>& atoms_;
  const absl::FunctionRef<Yield(const Bits&)> weigh_;
  const StopCheck& stop_;
  Bits all_;
  Bits wanted_;
  Bits forbidden_;
  std::vector<Bits> holds_;  // For each atom.
  std::optional<FoundGuard> best_;
  std::vector<int> best_atoms_;
};

}  // namespace

bool FoundGuard::Beats(const std::optional<FoundGuard>& other) const {
  return !other || std::pair(gain, GuardLength(other->guard)) >
                       std::pair(other->gain, GuardLength(guard));
}

std::optional<FoundGuard> FindGuard(const Examples& examples,
                                    const std::vector<Atom>& atoms,
                                    absl::FunctionRef<Yield(const Bits&)> weigh,
                                    const StopCheck& stop) {
  if (std::ranges::count(examples.kinds, Examples::Kind::kWanted) == 0) {
    return std::nullopt;
  }
  return GuardSearch(examples, atoms, weigh, stop).Run();
}

}  // namespace ringsynth::learn
