#include "server/learn/rule_text.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "absl/strings/str_join.h"
#include "common/model/tuple.h"
#include "server/rules/printer.h"

namespace ringsynth::learn {
namespace {

struct Group {
  const char* label;
  const char* heading;
};

constexpr std::array kGroups = {
    Group{"any", "Without a tower, on any ring."},
    Group{"even", "Without a tower; only even rings need these."},
    Group{"odd", "Without a tower; only odd rings need these."},
    Group{"tower", "Once a tower stands."}};

struct Line {
  size_t group;
  int uses;
  std::string shape;
  std::vector<int> example;
};

int NodesOf(const std::vector<int>& view) {
  return std::reduce(view.begin(), view.end(), static_cast<int>(view.size()));
}

// Parities come last, where they join no chain of comparisons, and that of all
// gaps reads better as that of n.
std::string ShapeOf(Guard guard, int length) {
  using enum rules::Expr::Kind;
  using rules::Expr;
  std::optional<int> odd_ring;
  std::erase_if(guard, [&](const Atom& atom) {
    const bool about_n = atom.test == Atom::Test::kEven &&
                         std::ranges::count(atom.weights, 1) == length;
    if (about_n) odd_ring = (atom.constant + length) % 2;
    return about_n;
  });
  rules::Rule rule = Spell(std::move(guard), length);
  if (rule.guard && rule.guard->kind == kAnd) {
    std::ranges::stable_partition(rule.guard->operands, [](const Expr& test) {
      return test.operands[0].kind != kModulo;
    });
  }
  std::string shape = rules::PrintShape(rule);
  if (odd_ring) {
    absl::StrAppend(&shape, rule.guard ? " and" : " if",
                    " n % 2 = ", *odd_ring);
  }
  return shape;
}

// `others` is where the other rules move.
Line Describe(const Regions& regions, const Cube& cube, const Bits& others,
              const Bits& at_rest) {
  Line line{.shape = ShapeOf(regions.GuardOf(cube), cube.length)};
  std::array<bool, 2> tower_free_on{};  // Even and odd rings.
  regions.Extent(cube).ForEach([&](size_t id) {
    const Region& region = regions[static_cast<RegionId>(id)];
    if (std::ranges::none_of(region.menus, [&](MenuId menu) {
          return at_rest.Has(menu) && !regions.Serves(others, menu);
        })) {
      return;
    }
    if (line.uses++ == 0) line.example = region.sample;
    if (cube.length == regions.robots() &&
        std::ranges::min(region.sample) >= 0) {
      tower_free_on[NodesOf(region.sample) % 2] = true;
    }
  });
  const auto [even, odd] = tower_free_on;
  line.group = even && odd ? 0 : even ? 1 : odd ? 2 : 3;
  return line;
}

}  // namespace

std::string TowerFreeStartLines(int robots) {
  const auto name = [](int gap) {
    return std::string(1, static_cast<char>('a' + gap));
  };
  const auto pattern = [&](auto same_as) {
    std::vector<std::string> items(robots);
    for (int gap = 0; gap < robots; ++gap) items[gap] = name(same_as(gap));
    return absl::StrCat("(", absl::StrJoin(items, ", "), ")");
  };
  std::string text = "start " + pattern(std::identity());
  for (int gap = 0; gap < robots; ++gap) {
    absl::StrAppend(&text, gap == 0 ? " if" : " and", " 0 <= ", name(gap));
  }
  text += "\n";
  for (const int prime : {2, 3, 5, 7}) {
    static_assert(kMaxGeneralizeRobots < 11);
    if (robots % prime != 0) continue;
    absl::StrAppend(&text, "start not ",
                    pattern([&](int gap) { return gap % (robots / prime); }),
                    "  # periodic\n");
  }
  if (robots % 2 == 0) {
    absl::StrAppend(
        &text, "start not ",
        pattern([&](int gap) { return std::min(gap, robots - gap); }),
        " if a % 2 = 0 and ", name(robots / 2), " % 2 = 0  # edge-edge\n");
  }
  return text;
}

std::string RuleLines(const Regions& regions, const std::vector<Cube>& cubes,
                      const Bits& at_rest) {
  std::vector<Bits> extents;
  extents.reserve(cubes.size());
  for (const Cube& cube : cubes) extents.push_back(regions.Extent(cube));
  std::vector<Line> lines;
  for (size_t i = 0; i < cubes.size(); ++i) {
    Bits others(regions.size());
    for (size_t j = 0; j < cubes.size(); ++j) {
      if (j != i) others |= extents[j];
    }
    lines.push_back(Describe(regions, cubes[i], others, at_rest));
  }
  std::ranges::stable_sort(lines, {}, [](const Line& line) {
    return std::pair(line.group, -line.uses);
  });

  std::string text;
  std::array<int, kGroups.size()> counts{};
  for (const Line& line : lines) {
    const Group& group = kGroups[line.group];
    const int number = ++counts[line.group];
    if (number == 1) absl::StrAppend(&text, "\n# ", group.heading, "\n");
    absl::StrAppend(&text, group.label, "_", number, ": ", line.shape,
                    " -> forward");
    if (line.uses > 0) {
      absl::StrAppend(&text, "  # as in ", FormatTuple(line.example));
    }
    text += "\n";
  }
  return text;
}

}  // namespace ringsynth::learn
