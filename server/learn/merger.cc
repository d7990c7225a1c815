#include "server/learn/merger.h"

#include <algorithm>
#include <random>
#include <tuple>

#include "server/rules/parser.h"

namespace ringsynth::learn {
namespace {

// In atoms: how far chance may move a region in the order of likeness.
constexpr size_t kNoise = 8;
constexpr size_t kMostTakenOut = 3;

// Rules in the making, and an algorithm that moves wherever they do.
struct Cover {
  struct Part {
    Cube cube;
    Bits extent;
  };

  std::vector<Part> parts;
  Fit fit;
};

class Merger {
 public:
  Merger(RegionSearch& search, Budget& budget)
      : search_(search), regions_(search.regions()), budget_(budget) {}

  absl::StatusOr<Merged> Run(const Fit& fit, const std::vector<Cube>& earlier,
                             int64_t merging_work) {
    Cover current{.fit = fit};
    RETURN_IF_ERROR(Resume(earlier, current));
    ASSIGN_OR_RETURN(const bool fits, Complete(current, rules::kMaxRules));
    if (!fits) {
      return OverLimit("the algorithm needs more than ", rules::kMaxRules,
                       " rules");
    }
    Cover best = current;
    for (int64_t since = budget_.work();
         budget_.work() - since < merging_work && best.parts.size() > 1;) {
      RETURN_IF_ERROR(budget_.Check());
      Cover trial = current;
      Loosen(trial);
      ASSIGN_OR_RETURN(const bool as_short,
                       Complete(trial, current.parts.size()));
      if (!as_short) continue;
      current = std::move(trial);
      if (current.parts.size() < best.parts.size()) since = budget_.work();
      if (Score(current) < Score(best)) best = current;
    }
    std::vector<Cube> cubes;
    for (Cover::Part& part : best.parts) {
      RETURN_IF_ERROR(Shorten(part, best));
      cubes.push_back(part.cube);
    }
    return Merged{std::move(cubes), std::move(best.fit.at_rest)};
  }

 private:
  static std::pair<size_t, int64_t> Score(const Cover& cover) {
    return {cover.parts.size(), cover.fit.cost};
  }

  // The same on every platform, unlike the standard distributions.
  size_t Below(size_t bound) { return random_() % bound; }

  Bits Forced(const Cover& cover) const {
    Bits forced(regions_.size());
    for (const Cover::Part& part : cover.parts) forced |= part.extent;
    return forced;
  }

  // The menus that the fit needs and no rule serves yet.
  std::vector<MenuId> Unserved(const Cover& cover, const Bits& forced) const {
    std::vector<MenuId> unserved;
    cover.fit.at_rest.ForEach([&](size_t index) {
      const auto menu = static_cast<MenuId>(index);
      if (!regions_.Serves(forced, menu)) unserved.push_back(menu);
    });
    return unserved;
  }

  // Whether `extent` can move too. If so, the cover's fit then has it.
  absl::StatusOr<bool> Admit(const Bits& extent, Bits forced, Cover& cover) {
    if (extent.Within(cover.fit.moving)) return true;
    if (search_.Clashes(forced, extent)) return false;
    forced |= extent;
    ASSIGN_OR_RETURN(std::optional<Fit> fit,
                     search_.Repair(forced, cover.fit.moving));
    if (!fit) return false;
    cover.fit = *std::move(fit);
    return true;
  }

  absl::Status Resume(const std::vector<Cube>& earlier, Cover& cover) {
    for (const Cube& cube : earlier) {
      Bits extent = regions_.Extent(cube);
      ASSIGN_OR_RETURN(const bool works, Admit(extent, Forced(cover), cover));
      if (works) cover.parts.push_back({cube, std::move(extent)});
    }
    Tighten(cover);
    return absl::OkStatus();
  }

  // Merges into the part one region of each unserved menu that it can take,
  // the most similar first, by dropping the atoms that fail there.
  absl::Status Widen(Cover::Part& part, Cover& cover) {
    Bits forced = Forced(cover);
    std::vector<std::tuple<int, RegionId, MenuId>> offers;
    for (const MenuId menu : Unserved(cover, forced)) {
      for (const RegionId id : regions_.menus()[menu]) {
        const Cube& cube = regions_[id].cube;
        if (cube.length != part.cube.length) continue;
        const int kept = cube.atoms.CountShared(part.cube.atoms);
        offers.emplace_back(static_cast<int>(Below(kNoise)) - kept, id, menu);
      }
    }
    if (offers.empty()) return absl::OkStatus();
    std::ranges::sort(offers);
    const Bits out = search_.RuledOut(forced);
    std::vector<Bits> too_few;
    for (const auto& [order, id, menu] : offers) {
      if (out.Has(id) || regions_.Serves(forced, menu)) continue;
      Cube wider{part.cube.length, part.cube.atoms & regions_[id].cube.atoms};
      if (std::ranges::any_of(too_few, [&](const Bits& atoms) {
            return wider.atoms.Within(atoms);
          })) {
        continue;
      }
      budget_.Spend(regions_.size() / 8);
      Bits extent = regions_.Extent(wider);
      bool works = extent.CountShared(out) == 0;
      if (works) {
        ASSIGN_OR_RETURN(works, Admit(extent, forced, cover));
      }
      if (works) {
        forced |= extent;
        part = {std::move(wider), std::move(extent)};
      } else {
        too_few.push_back(std::move(wider.atoms));
      }
    }
    return budget_.Check();
  }

  absl::Status AddRule(MenuId unserved, Cover& cover) {
    const RegionId seed = *std::ranges::find_if(
        regions_.menus()[unserved],
        [&](RegionId id) { return cover.fit.moving.Has(id); });
    const Cube& cube = regions_[seed].cube;
    cover.parts.push_back({cube, regions_.Extent(cube)});
    return Widen(cover.parts.back(), cover);
  }

  // Widens the rules and adds new ones, until they are an algorithm by
  // themselves. False if that takes more than `most`.
  absl::StatusOr<bool> Complete(Cover& cover, size_t most) {
    for (Cover::Part& part : cover.parts) RETURN_IF_ERROR(Widen(part, cover));
    while (true) {
      const std::vector<MenuId> unserved = Unserved(cover, Forced(cover));
      if (unserved.empty()) break;
      if (cover.parts.size() == most) return false;
      RETURN_IF_ERROR(AddRule(unserved[Below(unserved.size())], cover));
    }
    Tighten(cover);
    // Its runs are among those of the fit, and none gets stuck.
    std::optional<Fit> own = search_.Check(Forced(cover));
    RINGSYNTH_CHECK(own.has_value());
    cover.fit = *std::move(own);
    return true;
  }

  // Shrinks each rule around the menus that it alone serves, which leaves the
  // others more room, and drops it if there are none.
  void Tighten(Cover& cover) {
    for (size_t i = cover.parts.size(); i-- > 0;) {
      Cover::Part& part = cover.parts[i];
      const Bits extent = std::exchange(part.extent, Bits(regions_.size()));
      Bits served = Forced(cover);
      std::optional<Bits> shared;
      extent.ForEach([&](size_t id) {
        const Region& region = regions_[static_cast<RegionId>(id)];
        if (std::ranges::none_of(region.menus, [&](MenuId menu) {
              return cover.fit.at_rest.Has(menu) &&
                     !regions_.Serves(served, menu);
            })) {
          return;
        }
        served.Add(id);
        if (!shared) shared = region.cube.atoms;
        *shared &= region.cube.atoms;
      });
      if (shared) {
        part.cube.atoms = *std::move(shared);
        part.extent = regions_.Extent(part.cube);
      } else {
        cover.parts.erase(cover.parts.begin() + static_cast<ptrdiff_t>(i));
      }
    }
  }

  // Takes out a few rules, and shuffles the rest.
  void Loosen(Cover& cover) {
    std::vector<Cover::Part>& parts = cover.parts;
    for (size_t i = 1; i < parts.size(); ++i) {
      std::swap(parts[i], parts[Below(i + 1)]);
    }
    Tighten(cover);
    parts.resize(parts.size() -
                 std::min(parts.size(), 1 + Below(kMostTakenOut)));
  }

  // Drops the atoms that the finished cover can do without, the longest first.
  absl::Status Shorten(Cover::Part& part, Cover& cover) {
    std::vector<size_t> atoms;
    part.cube.atoms.ForEach([&](size_t atom) { atoms.push_back(atom); });
    std::ranges::reverse(atoms);
    for (const size_t atom : atoms) {
      RETURN_IF_ERROR(budget_.Poll());
      part.cube.atoms.Remove(atom);
      const Bits extent = regions_.Extent(part.cube);
      if (extent.Within(cover.fit.moving)) continue;
      std::optional<Fit> fit;
      if (!search_.Clashes(cover.fit.moving, extent)) {
        Bits moving = cover.fit.moving;
        fit = search_.Check(moving |= extent);
      }
      if (fit && fit->cost <= cover.fit.cost) {
        cover.fit = *std::move(fit);
      } else {
        part.cube.atoms.Add(atom);
      }
    }
    return absl::OkStatus();
  }

  RegionSearch& search_;
  const Regions& regions_;
  Budget& budget_;
  std::mt19937_64 random_{1};
};

}  // namespace

absl::StatusOr<Merged> Merge(RegionSearch& search, const Fit& fit,
                             const std::vector<Cube>& earlier,
                             int64_t merging_work, Budget& budget) {
  return Merger(search, budget).Run(fit, earlier, merging_work);
}

}  // namespace ringsynth::learn
