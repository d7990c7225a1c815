#include "common/model/placement.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/tuple.h"

namespace ringsynth {
namespace {

bool AllFirst(absl::Span<const Colour> lights) {
  return std::ranges::all_of(lights, [](Colour light) { return light == 0; });
}

// The robots of a tower stand in no order.
Placement WithTowersSorted(Placement placement) {
  const auto lights = placement.lights.begin();
  for (int first = 0, i = 0; i < std::ssize(placement.lights); ++i) {
    if (placement.gaps[i] == -1) continue;
    std::sort(lights + std::exchange(first, i + 1), lights + i + 1);
  }
  return placement;
}

}  // namespace

Placement Placement::Of(Ring ring, absl::Span<const int> positions,
                        absl::Span<const Colour> lights) {
  std::vector<std::pair<int, Colour>> robots;
  robots.reserve(positions.size());
  for (size_t i = 0; i < positions.size(); ++i) {
    robots.emplace_back(positions[i], lights.empty() ? 0 : lights[i]);
  }
  std::ranges::sort(robots);
  Placement placement;
  for (size_t i = 0; i < robots.size(); ++i) {
    const int next = i + 1 < robots.size() ? robots[i + 1].first
                                           : robots[0].first + ring.nodes;
    placement.gaps.push_back(next - robots[i].first - 1);
    placement.lights.push_back(robots[i].second);
  }
  if (AllFirst(lights)) placement.lights.clear();
  return placement;
}

Placement Placement::Mirrored() const {
  Placement mirrored = *this;
  std::ranges::reverse(mirrored.gaps);
  if (!lights.empty())
    std::reverse(mirrored.lights.begin() + 1, mirrored.lights.end());
  return mirrored;
}

Placement Placement::Name(bool chirality) const {
  Placement reading = *this;
  if (AllFirst(lights)) reading.lights.clear();
  std::optional<Placement> least;
  for (int way = 0; way < (chirality ? 1 : 2); ++way) {
    for (size_t turn = 0; turn < gaps.size(); ++turn) {
      if (reading.gaps.back() != -1 &&
          (!least || reading.gaps <= least->gaps)) {
        Placement sorted = WithTowersSorted(reading);
        if (!least || sorted < *least) least = std::move(sorted);
      }
      std::ranges::rotate(reading.gaps, reading.gaps.begin() + 1);
      if (!reading.lights.empty())
        std::ranges::rotate(reading.lights, reading.lights.begin() + 1);
    }
    reading = reading.Mirrored();
  }
  return *std::move(least);
}

std::string Placement::Text() const {
  return absl::StrCat(FormatTuple(gaps), lights.empty() ? "" : ":",
                      Letters(lights));
}

std::string Letters(absl::Span<const Colour> lights) {
  std::string letters;
  for (const Colour light : lights) letters += Letter(light);
  return letters;
}

absl::StatusOr<std::vector<Colour>> ParseLights(absl::string_view text,
                                                int robots, int colours) {
  std::vector<Colour> lights;
  for (const char letter : absl::AsciiStrToLower(text)) {
    if (letter < 'a' || letter >= Letter(colours)) {
      return BadInput(
          "the lights ", Quoted(text), " are not all ",
          colours == 1
              ? "a"
              : absl::StrCat("from a to ", Letters({Colour(colours - 1)})),
          "; the model has ", Counted(colours, "colour"));
    }
    lights.push_back(letter - 'a');
  }
  if (!text.empty() && lights.size() != robots) {
    return BadInput("the lights ", Quoted(text), " are for ",
                    Counted(lights.size(), "robot"), "; k = ", robots,
                    " needs a letter for each");
  }
  if (AllFirst(lights)) lights.clear();
  return lights;
}

}  // namespace ringsynth
